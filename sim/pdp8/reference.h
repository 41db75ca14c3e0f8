/* What the PDP-8's instructions refer to, for its MachineType: operands, calls and returns. */
#ifndef ISERE_SIM_PDP8_REFERENCE_H
#define ISERE_SIM_PDP8_REFERENCE_H

#include "sim/core/machine.h"

Flow reference_flow(const Machine *machine);
Flow reference_arrival(const Machine *machine);
uint32_t reference_extend_pointer(const Machine *machine, uint32_t word);
void reference_operands(const Machine *machine, uint32_t address, MachineOperands *operands);

#endif
