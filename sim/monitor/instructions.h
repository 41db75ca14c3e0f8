/* One instruction, from the text that `deposit` is given. */
#ifndef ISERE_SIM_MONITOR_INSTRUCTIONS_H
#define ISERE_SIM_MONITOR_INSTRUCTIONS_H
#include "sim/monitor/script.h"
#include "sim/monitor/target.h"

enum {
    INSTRUCTION_WORDS = 6,
};

/* Assembles one that is written as the disassembler shows it. Returns its length, or 0 after an
 * error. */
uint32_t instructions_assemble(const Target *target, const Word *text, uint32_t address,
                               uint64_t words[INSTRUCTION_WORDS]);

#endif
