/* The firmware's words, decoded once: each operand as the byte in which the board keeps it, and
 * the extension as a set of effects. What is seldom run is left to wiring_execute, which also
 * defines what the rest must do. */
#ifndef ISERE_SIM_UCB_DECODING_H
#define ISERE_SIM_UCB_DECODING_H

#include "sim/ucb/wiring.h"

typedef enum Effect {
    /* Before the instruction. */
    EFFECT_RELEASES = 1 << 0,
    EFFECT_STROBES_TAGS = 1 << 1,
    EFFECT_CLEARS_BUS_IN = 1 << 2,
    EFFECT_READS_RIGHT = 1 << 3, /* into the board's `staged` */
    EFFECT_READS_TAGS = 1 << 4,  /* but any NZT may */
    EFFECT_READS_BUS_OUT = 1 << 5,
    EFFECT_USES_DATA = 1 << 6,

    /* With its result. */
    EFFECT_MERGES = 1 << 7,        /* a field into its latch */
    EFFECT_WRITES_RIGHT = 1 << 8,  /* from `staged` */
    EFFECT_WRITES_STATES = 1 << 9, /* likewise */
    EFFECT_WRITES_BUS_IN = 1 << 10,
    EFFECTS_OF_RESULT =
        EFFECT_MERGES | EFFECT_WRITES_RIGHT | EFFECT_WRITES_STATES | EFFECT_WRITES_BUS_IN,

    /* After it. */
    EFFECT_REQUESTS = 1 << 11,
} Effect;

/* Words are sorted by the effects that they may have, so that most need test for few. */
typedef enum Kind {
    KIND_INNER,
    KIND_RIGHT,
    KIND_LINES,
    KIND_BUSES,
    KIND_MEMORY,
    KIND_ANY,
    KIND_COUNT,
} Kind;

static inline uint32_t decoding_effects_of(Kind kind) {
    static const uint32_t effects[] = {
        [KIND_RIGHT] = EFFECT_READS_RIGHT | EFFECT_MERGES | EFFECT_WRITES_RIGHT,
        [KIND_LINES] = EFFECT_STROBES_TAGS | EFFECT_MERGES | EFFECT_WRITES_STATES,
        [KIND_BUSES] =
            EFFECT_CLEARS_BUS_IN | EFFECT_READS_RIGHT | EFFECT_READS_BUS_OUT | EFFECT_WRITES_BUS_IN,
        [KIND_MEMORY] = EFFECT_RELEASES | EFFECT_USES_DATA | EFFECT_REQUESTS,
        [KIND_ANY] = UINT32_MAX,
    };
    return effects[kind];
}

typedef enum Action {
    ACTION_DECODE,  /* nothing is known of it yet */
    ACTION_PLAIN,   /* it is for wiring_execute, and may be trapped */
    ACTION_PERFORM, /* by operation code and kind */
} Action;

struct Decoded {
    const uint8_t *source;
    const uint8_t *latch; /* into which the result is merged */
    uint8_t *destination;
    uint16_t effects;
    uint16_t target; /* of a jump; an XEC's page */
    uint8_t action;
    uint8_t opcode;
    uint8_t rotation;
    uint8_t mask;    /* of the source once it is rotated, but an NZT's is in place */
    uint8_t shift;   /* of the result */
    uint8_t field;   /* the bits that the result replaces, in the latch or an XEC's address */
    uint8_t literal; /* an XMIT's is in place */
    uint8_t tags_read;
    uint8_t tags_kept; /* by the strobe */
    uint8_t tags_raised;
};

/* Of the word that is next, which has been inspected. */
void decoding_learn(Ucb *ucb);

static inline void decoding_forget(Ucb *ucb, uint32_t address) {
    ucb->decoded[address].action = ACTION_DECODE;
}

/* For the MachineType. */
void decoding_review_traps(Machine *machine);

#endif
