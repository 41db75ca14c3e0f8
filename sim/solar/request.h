/* The command `request`: it lays an IOCB and its tables out in memory, as an assembler would, and
 * adds the call to a task's list. */
#ifndef ISERE_SIM_SOLAR_REQUEST_H
#define ISERE_SIM_SOLAR_REQUEST_H

#include "sim/solar/model.h"

void request_add(Solar *solar, const MachineCommand *direction);

#endif
