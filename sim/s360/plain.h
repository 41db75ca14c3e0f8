/* Running one instruction from its text, by its own function. */
#ifndef ISERE_SIM_S360_PLAIN_H
#define ISERE_SIM_S360_PLAIN_H

#include "sim/s360/instruction.h"

/* NULL for what is no instruction of the 360. */
extern const Instruction plain_instructions[256];

uint32_t plain_execute_other(Cpu *cpu, const uint8_t *text, uint32_t at);

static inline uint32_t plain_dispatch(Cpu *cpu, const uint8_t *text, uint32_t at) {
    const Instruction instruction = plain_instructions[text[0]];
    return (LIKELY(instruction != NULL) ? instruction : plain_execute_other)(cpu, text, at);
}

/* Whether the debugger is to be called before the instruction at the PSW's address. */
static inline bool plain_meets_trap(const Cpu *cpu) {
    const Traps *traps = &cpu->machine.traps;
    return traps->armed && (cpu->psw.address >= cpu->storage.size ||
                            traps_are_due(traps, cpu->psw.address, sizeof(uint32_t)));
}

/* Fetches and runs the one at the PSW's address, and leaves that of the next there. */
void plain_step(Cpu *cpu);

#endif
