/* SVC IOCS: the way from an IOCB to its unit, and the special functions. */
#ifndef ISERE_SIM_SOLAR_IOCS_H
#define ISERE_SIM_SOLAR_IOCS_H

#include "sim/solar/model.h"

/* The address is as the task sees it. Sets the task's A, and what it has to wait for. */
void iocs_call(Task *task, uint32_t iocb);

/* Makes A '6000. */
void iocs_refuse(Task *task, const char *reason);

#endif
