/* Registers, instructions with their source, and assertions. */
#ifndef ISERE_SIM_DEBUG_INSPECT_H
#define ISERE_SIM_DEBUG_INSPECT_H
#include "sim/debug/desk.h"

bool inspect_registers(Desk *desk, Call *call);
bool inspect_disassemble(Desk *desk, Call *call);
bool inspect_assert(Desk *desk, Call *call);

/* Appends the address, the words and the text of an instruction, and returns its length. */
uint32_t inspect_append_instruction(Buffer *text, const Target *target, uint32_t address);

/* Appends its source line; and its operands, below that, or else on the line that is in hand. */
void inspect_append_source(Buffer *text, const Target *target, uint32_t address, bool operands);

/* The first as an answer, with its source line. */
uint32_t inspect_show_instruction(Desk *desk, const Target *target, uint32_t address);

#endif
