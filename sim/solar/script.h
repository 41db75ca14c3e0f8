/* The commands of a room script that generate IOCS16's tables and give the tasks their requests:
 * fu, su, volume, task and request. */
#ifndef ISERE_SIM_SOLAR_SCRIPT_H
#define ISERE_SIM_SOLAR_SCRIPT_H

#include "sim/solar/model.h"

/* For the MachineType. */
void script_command(Machine *machine, const MachineCommand *command);

/* The rest is for request.c. Each reports a failure. */

Task *script_find_task(const Solar *solar, const MachineCommand *command, const Setting *name);
bool script_read_unit(const MachineCommand *command, const Setting *word, uint8_t *unit);
bool script_read_label(const MachineCommand *command, const Setting *word, uint8_t *label);

#endif
