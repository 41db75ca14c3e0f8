/* Operations on one byte, which the plain instructions and the decoded ones share. */
#ifndef ISERE_SIM_S360_CHARACTER_H
#define ISERE_SIM_S360_CHARACTER_H

#include <stdint.h>

#include "lib/base/compiler.h"

typedef enum Combination {
    COMBINE_MOVE,
    COMBINE_NUMERICS,
    COMBINE_ZONES,
    COMBINE_AND, /* from here on they set the condition code */
    COMBINE_OR,
    COMBINE_XOR,
} Combination;

static ALWAYS_INLINE uint8_t combine(Combination how, uint8_t first, uint8_t second) {
    switch (how) {
    case COMBINE_NUMERICS:
        return (uint8_t)((first & 0xF0) | (second & 0x0F));
    case COMBINE_ZONES:
        return (uint8_t)((first & 0x0F) | (second & 0xF0));
    case COMBINE_AND:
        return first & second;
    case COMBINE_OR:
        return first | second;
    case COMBINE_XOR:
        return first ^ second;
    default:
        return second;
    }
}

static inline uint8_t condition_under_mask(uint8_t byte, uint8_t mask) {
    const uint8_t bits = byte & mask;
    return bits == 0 ? 0 : bits == mask ? 3 : 1;
}

#endif
