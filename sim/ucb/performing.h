/* What a decoded word does. It is for running.c alone, whose loop is compiled together with it. */
#ifndef ISERE_SIM_UCB_PERFORMING_H
#define ISERE_SIM_UCB_PERFORMING_H

#include "sim/ucb/decoding.h"
#include "sim/x300/execute.h"

typedef enum Sequel {
    SEQUEL_NEXT,
    SEQUEL_OUTSIDE, /* the word has shown outside the board, so that anything may have changed */
    SEQUEL_UNDONE,  /* it is for wiring_execute */
} Sequel;

/* What the loop keeps in the host's registers. */
typedef struct Running {
    uint32_t pc;
    uint32_t address;
    Time now;
    uint32_t steps; /* of the search for a loop */
} Running;

static ALWAYS_INLINE Running take_up(const Ucb *ucb) {
    return (Running){ucb->board.chip.pc, ucb->board.chip.address, ucb->board.machine.now,
                     ucb->cycle.steps};
}

static ALWAYS_INLINE void write_back(Ucb *ucb, const Running *run) {
    ucb->board.chip.pc = (uint16_t)run->pc;
    ucb->board.machine.now = run->now;
    ucb->board.chip.address = (uint16_t)run->address;
    ucb->cycle.steps = run->steps;
}

static ALWAYS_INLINE void go_to(Running *run, uint32_t address) {
    run->pc = address;
    run->address = address;
}

static ALWAYS_INLINE uint8_t operand_of(const Decoded *word) {
    return x300_rotate_right(*word->source, word->rotation) & word->mask;
}

/* The 8X300's part. */
static ALWAYS_INLINE void operate(X300 *chip, Running *run, const Decoded *word, X300Opcode opcode,
                                  bool may_merge) {
    if (opcode == X300_JMP || (opcode == X300_NZT && (*word->source & word->mask) != 0)) {
        go_to(run, word->target);
        return;
    }
    if (opcode == X300_XEC) {
        run->address = word->target | ((word->literal + operand_of(word)) & word->field);
        return;
    }
    if (opcode != X300_NZT) {
        uint32_t result =
            opcode == X300_XMIT ? word->literal : x300_calculate(chip, opcode, operand_of(word));
        if (may_merge) {
            result = opcode == X300_XMIT ? result : result << word->shift & word->field;
            result |= *word->latch & ~(uint32_t)word->field;
        }
        *word->destination = (uint8_t)result;
    }
    go_to(run, (run->pc + 1) % X300_PROGRAM_SIZE);
}

/* Fails unless the access is over, and nobody waits for its end. */
static ALWAYS_INLINE bool release_quietly(Ucb *ucb) {
    const Time time = ucb->reading ? READ_TIME : WRITE_TIME;
    if (!ucb->piar.held) {
        return true;
    }
    if (ucb->piar.peer_waits || ucb->board.machine.now < ucb->granted + time) {
        return false;
    }
    wiring_settle_data(ucb);
    ucb->piar.held = false;
    return true;
}

/* Returns whether that has changed it. */
static ALWAYS_INLINE bool set_latch(uint8_t *latch, uint8_t value) {
    if (*latch == value) {
        return false;
    }
    *latch = value;
    return true;
}

static ALWAYS_INLINE bool strobe_tags(Latches *latches, const Decoded *word) {
    return set_latch(&latches->tags_in, (latches->tags_in & word->tags_kept) | word->tags_raised);
}

static ALWAYS_INLINE void read_ports(Ucb *ucb, uint32_t effects) {
    if ((effects & EFFECT_READS_RIGHT) != 0) {
        ucb->staged = wiring_read_right(ucb);
    }
    if ((effects & EFFECT_USES_DATA) != 0) {
        wiring_settle_data(ucb);
    }
    if ((effects & EFFECT_READS_BUS_OUT) != 0) {
        ucb->cycle.bus_read = true;
    }
}

/* `stale` tells that a latch of the outputs has been written. */
static ALWAYS_INLINE Sequel reach_out(Ucb *ucb, Running *run, uint32_t effects, bool stale) {
    write_back(ucb, run);
    bool outside = stale && wiring_drive_in_step(ucb);
    if ((effects & EFFECT_REQUESTS) != 0 && !ucb->piar.held) {
        outside |= wiring_request_memory(ucb);
    }
    *run = take_up(ucb);
    run->now += X300_CYCLE;
    return outside ? SEQUEL_OUTSIDE : SEQUEL_NEXT;
}

/* `kind` is the word's own, or KIND_ANY. */
static ALWAYS_INLINE Sequel perform(Ucb *ucb, Running *run, const Decoded *word, X300Opcode opcode,
                                    Kind kind) {
    const bool has_result = opcode != X300_NZT && opcode != X300_XEC;
    const uint32_t possible = decoding_effects_of(kind) & ~(has_result ? 0U : EFFECTS_OF_RESULT);
    const uint32_t effects = word->effects & possible;
    if ((possible & (EFFECT_RELEASES | EFFECT_USES_DATA)) != 0) {
        ucb->board.machine.now = run->now;
    }
    if ((effects & EFFECT_RELEASES) != 0 && !release_quietly(ucb)) {
        return SEQUEL_UNDONE;
    }
    ucb->port.culprit = run->address;
    if (opcode == X300_NZT || (possible & EFFECT_READS_TAGS) != 0) {
        ucb->cycle.tags_read |= word->tags_read;
    }
    bool stale = (possible & EFFECT_STROBES_TAGS) != 0 && strobe_tags(&ucb->latches, word);
    stale |= (effects & EFFECT_CLEARS_BUS_IN) != 0 && set_latch(&ucb->latches.bus_in, INACTIVE);
    read_ports(ucb, effects);
    operate(&ucb->board.chip, run, word, opcode, (possible & EFFECT_MERGES) != 0);
    if ((effects & EFFECT_WRITES_RIGHT) != 0) {
        wiring_write_right(ucb, ucb->staged);
    }
    stale |= (effects & EFFECT_WRITES_STATES) != 0 && wiring_write_states(ucb, ucb->staged);
    stale |= (effects & EFFECT_WRITES_BUS_IN) != 0;
    if (stale || (effects & EFFECT_REQUESTS) != 0) {
        return reach_out(ucb, run, effects, stale);
    }
    run->now += X300_CYCLE;
    return SEQUEL_NEXT;
}

#endif
