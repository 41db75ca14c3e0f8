/* A model of the SOLAR 16's input and output: memory, the channel, IOCS16 and four drivers. It has
 * no processor. Its tasks are lists of requests, which the room's script gives. */
#ifndef ISERE_SIM_SOLAR_SOLAR_H
#define ISERE_SIM_SOLAR_SOLAR_H

#include "sim/core/unit.h"

extern const MachineType solar_machine_type;
extern const UnitType solar_teletype_type;
extern const UnitType solar_tape_type;
extern const UnitType solar_disk_type;
extern const UnitType solar_coupler_type;

#endif
