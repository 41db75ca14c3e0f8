/* The types and lengths that a value can have. */
#ifndef ISERE_SIM_DEBUG_VALUE_TYPE_H
#define ISERE_SIM_DEBUG_VALUE_TYPE_H

#include "sim/monitor/target.h"

typedef enum ValueType {
    VALUE_SIGNED,
    VALUE_UNSIGNED,
    VALUE_BITS, /* in the machine's radix */
    VALUE_HEX,
    VALUE_OCTAL,
    VALUE_BINARY,
    VALUE_CHARACTERS,
    VALUE_PACKED,
    VALUE_ZONED,
    VALUE_FLOAT, /* the 360's */
    VALUE_ADDRESS,
    VALUE_SIXBIT, /* two characters to a word, as PAL's TEXT has them */
    VALUE_TYPE_COUNT,
} ValueType;

enum {
    LONGEST_VALUE = 256, /* words */
};

/* Of what is stored at an address, if nothing more is known. */
static inline uint32_t values_usual_words(const Machine *machine) {
    return machine->type->word_bits == 8 ? 4 : 1;
}

#endif
