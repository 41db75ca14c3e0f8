/* The commands that furnish a room, and the catalogue of what it can hold. */
#ifndef ISERE_SIM_MONITOR_BUILDING_H
#define ISERE_SIM_MONITOR_BUILDING_H

#include "sim/monitor/call.h"

bool building_machine(Call *call);
bool building_unit(Call *call);

/* Any of the commands that are a machine's own. */
bool building_command(Call *call);
bool building_fault(Call *call);

#endif
