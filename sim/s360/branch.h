/* What the plain branches and the decoded ones share. */
#ifndef ISERE_SIM_S360_BRANCH_H
#define ISERE_SIM_S360_BRANCH_H

#include "sim/s360/cpu.h"

/* What BAL and BALR leave in R1. `length` is that of the instruction, or of its EX. */
static inline uint32_t link_word(const Cpu *cpu, uint32_t length, uint32_t next) {
    return length / 2 << 30 | (uint32_t)cpu->psw.condition << 28 |
           (uint32_t)cpu->psw.program_mask << 24 | (next & ADDRESS_MASK);
}

/* Of BXH and BXLE: adds the increment, and returns whether the sum is high. */
static inline bool step_index(Cpu *cpu, uint32_t r1, uint32_t r3) {
    const int32_t limit = (int32_t)cpu->general[r3 | 1];
    cpu->general[r1] += cpu->general[r3];
    return (int32_t)cpu->general[r1] > limit;
}

#endif
