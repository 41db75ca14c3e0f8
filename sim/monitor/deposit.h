/* The command that changes registers and storage, in the form that follows `as`. */
#ifndef ISERE_SIM_MONITOR_DEPOSIT_H
#define ISERE_SIM_MONITOR_DEPOSIT_H

#include "sim/monitor/call.h"

bool deposit_values(Call *call);

#endif
