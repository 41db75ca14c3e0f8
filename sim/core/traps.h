/* The places at which a processor calls the debugger: before a marked instruction, and before the
 * one that follows a store into a marked word or a change of a marked register.
 *
 * A trap only looks. Unless `spring` halts the room, the processor goes on exactly as it would have
 * without it, so a trap that is not reached costs a test in the processor's loop and nothing else.
 * A trap may spring when there is nothing to see; it is for `spring` to compare. */
#ifndef ISERE_SIM_CORE_TRAPS_H
#define ISERE_SIM_CORE_TRAPS_H

#include "lib/base/vector.h"
#include "sim/core/clock.h"

typedef struct Machine Machine;

enum {
    TRAP_REACH = 256, /* the longest store that is told exactly from those that miss */
};

/* A part of a register, of the size in which its machine keeps them, and what it last held. */
typedef struct Sentry {
    const void *home;
    uint32_t value;
} Sentry;

typedef struct Traps {
    /* The machine stands before an instruction, with its registers and its time written back.
     * Returns whether the room is to halt there. */
    bool (*spring)(void *owner, Machine *machine);
    void *owner;

    bool armed;      /* else the rest need not be looked at */
    bool everywhere; /* before every instruction */
    bool on_stores;
    bool alerted;    /* a marked word may have changed */
    uint64_t alerts; /* how often that has sprung a trap */
    uint8_t *marked; /* for each address: whether its instruction is */
    uint16_t *reach; /* for each address: TRAP_REACH less the way to the next marked word, or 0 */
    uint32_t low;    /* both are clear outside these bounds */
    uint32_t high;
    VECTOR(Sentry) sentries;
    Time passed; /* the instruction that starts at this time has sprung its trap */
} Traps;

/* A set of traps is made anew by traps_clear, any of the next five, and traps_arm. */
void traps_clear(Machine *machine);
void traps_mark_instructions(Machine *machine, uint32_t from, uint32_t to);
void traps_unmark_instruction(Machine *machine, uint32_t address);
void traps_mark_words(Machine *machine, uint32_t from, uint32_t count);
void traps_mark_register(Machine *machine, size_t index, uint32_t bits);
void traps_mark_everywhere(Machine *machine);
void traps_arm(Machine *machine, bool (*spring)(void *owner, Machine *machine), void *owner);

/* The rest is for the processors. `size` is their type's register_size, as a constant. */

/* Returns whether the room has halted, so that the instruction must not be run. */
bool traps_spring(Machine *machine);

static ALWAYS_INLINE uint32_t traps_read_sentry(const Sentry *sentry, uint32_t size) {
    return size == 1 ? *(const uint8_t *)sentry->home : *(const uint32_t *)sentry->home;
}

static ALWAYS_INLINE bool traps_see_change(const Traps *traps, uint32_t size) {
    for (size_t i = 0; i < traps->sentries.count; i++) {
        const Sentry *sentry = &traps->sentries.items[i];
        if (UNLIKELY(traps_read_sentry(sentry, size) != sentry->value)) {
            return true;
        }
    }
    return false;
}

/* Of traps that are armed, and an address within storage. */
static ALWAYS_INLINE bool traps_are_due(const Traps *traps, uint32_t address, uint32_t size) {
    return UNLIKELY((traps->everywhere | traps->alerted | traps->marked[address]) != 0) ||
           traps_see_change(traps, size);
}

/* Of traps that are on stores. */
static ALWAYS_INLINE bool traps_cover(const Traps *traps, uint32_t address, uint32_t count) {
    return traps->reach[address] + count > TRAP_REACH;
}

static inline void traps_note_store(Traps *traps, uint32_t address, uint32_t count) {
    if (UNLIKELY(traps->on_stores) && traps_cover(traps, address, count)) {
        traps->alerted = true;
    }
}

#endif
