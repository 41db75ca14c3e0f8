/* The operands of an 8X300's instruction, as the monitor's registers of its board. */
#ifndef ISERE_SIM_X300_FIELDS_H
#define ISERE_SIM_X300_FIELDS_H

#include "sim/core/machine.h"

/* For a MachineType whose banks are the arrays `left` and `right`. */
void fields_find_operands(const Machine *machine, uint32_t address, MachineOperands *operands);

/* The same, where the left bank is read from one register and written to another. They are given by
 * name, and NULL is none. */
void fields_find_with_ports(const Machine *machine, uint32_t address, const char *const ports[2],
                            MachineOperands *operands);

#endif
