/* The 8X300 has no call. By custom, a JMP follows an XMIT that puts the number of its return into a
 * register, and the subroutine ends with an XEC on that register into a table of JMPs. MCCAP's
 * return to behind their calls, and use R11; firmware may go on anywhere. These are for a
 * MachineType. */
#ifndef ISERE_SIM_X300_CUSTOM_H
#define ISERE_SIM_X300_CUSTOM_H

#include "sim/core/machine.h"

Flow custom_flow(const Machine *machine);
Flow custom_arrival(const Machine *machine);

#endif
