/* The 360's calls and returns, for its MachineType. */
#ifndef ISERE_SIM_S360_LINKAGE_H
#define ISERE_SIM_S360_LINKAGE_H

#include "sim/core/machine.h"

Flow linkage_flow(const Machine *machine);
Flow linkage_arrival(const Machine *machine);

#endif
