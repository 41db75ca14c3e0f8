/* What the processor's loop makes of a word as an instruction, and keeps in its Cell. */
#ifndef ISERE_SIM_PDP8_DECODE_H
#define ISERE_SIM_PDP8_DECODE_H

#include "sim/pdp8/processor.h"

/* The bits of operate instructions. */
enum {
    GROUP_2 = 0400,
    CLA = 0200,
    CLL = 0100,
    CMA = 0040,
    CML = 0020,
    ROTATION = 0016,
    RAR = 0010,
    RAL = 0004,
    TWICE = 0002,
    IAC = 0001,
    SMA = 0100,
    SZA = 0040,
    SNL = 0020,
    REVERSE_SKIP = 0010,
    OSR = 0004,
    HLT = 0002,
    GROUP_3 = 0001,
    EAE_CODE = 0016,
};

typedef enum Mode {
    MODE_DIRECT,
    MODE_INDIRECT,
    MODE_AUTOINDEX,
    MODE_COUNT,
} Mode;

typedef enum Action {
    ACTION_DECODE,
    ACTION_CAREFUL,   /* it is trapped, or the program counter may wrap behind it */
    ACTION_REFERENCE, /* by operation code and mode; the operand is the address */
    ACTION_JUMP = ACTION_REFERENCE + PDP8_JMP * MODE_COUNT + MODE_DIRECT,
    ACTION_IOT = ACTION_REFERENCE + PDP8_IOT * MODE_COUNT,
    ACTION_GROUP_1,                    /* by rotation and IAC; the operand is what to clear */
    ACTION_SKIP = ACTION_GROUP_1 + 16, /* by conditions; likewise */
    ACTION_SELDOM = ACTION_SKIP + 16,  /* OSR, HLT and group 3 */
} Action;

static inline uint32_t direct_address(uint32_t word, uint32_t at) {
    return (word & PDP8_OFFSET_MASK) | ((word & PDP8_CURRENT_PAGE) != 0 ? at & PDP8_PAGE_MASK : 0);
}

static inline Mode mode_of(uint32_t word, uint32_t address) {
    return (word & PDP8_INDIRECT) == 0               ? MODE_DIRECT
           : (address & AUTOINDEX_MASK) == AUTOINDEX ? MODE_AUTOINDEX
                                                     : MODE_INDIRECT;
}

static ALWAYS_INLINE void decode(const Timing *timing, uint32_t word, uint32_t at, Cell *cell) {
    const uint32_t opcode = word >> PDP8_OPCODE_SHIFT;
    uint32_t operand = (word & CLA) != 0 ? LINK : LINK_AND_AC;
    uint32_t action = ACTION_IOT;
    uint32_t time = opcode == PDP8_IOT ? 0 : timing->fetch;
    if (opcode < PDP8_IOT) {
        operand = direct_address(word, at);
        const Mode mode = mode_of(word, operand);
        action = ACTION_REFERENCE + opcode * MODE_COUNT + mode;
        time += (opcode != PDP8_JMP ? timing->execute : 0) +
                (mode != MODE_DIRECT ? timing->defer : 0) +
                (mode == MODE_AUTOINDEX ? timing->autoindex : 0);
    } else if (opcode == PDP8_OPR && (word & GROUP_2) == 0) {
        operand &= (word & CLL) != 0 ? PDP8_WORD_MASK : LINK_AND_AC;
        action = ACTION_GROUP_1 + (word & (ROTATION | IAC));
    } else if (opcode == PDP8_OPR) {
        action =
            (word & (OSR | HLT | GROUP_3)) != 0 ? ACTION_SELDOM : ACTION_SKIP + (word >> 3 & 017);
    }
    cell->word = (uint16_t)word;
    cell->action = (uint16_t)action;
    cell->operand = (uint16_t)operand;
    cell->time = (uint16_t)time;
}

#endif
