/* IOT instructions, the memory extension and the interrupt. */
#ifndef ISERE_SIM_PDP8_TRANSFER_H
#define ISERE_SIM_PDP8_TRANSFER_H

#include "sim/pdp8/processor.h"

/* Runs the IOT at the program counter, for a machine that has synchronised unless it is one of the
 * memory extension's. Returns whether a device's state changed. */
bool transfer_execute(Pdp8 *pdp8);

bool transfer_interrupt_is_due(const Pdp8 *pdp8);

/* Takes the interrupt, if one is due. */
bool transfer_interrupt(Pdp8 *pdp8);

/* What the START key and CAF do. */
void transfer_clear(Pdp8 *pdp8);

#endif
