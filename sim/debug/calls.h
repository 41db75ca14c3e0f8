/* The calls that are open in one machine, kept up from the instructions that it is seen to run. */
#ifndef ISERE_SIM_DEBUG_CALLS_H
#define ISERE_SIM_DEBUG_CALLS_H

#include "sim/core/machine.h"

enum {
    CALL_LIMIT = 4096,  /* when so many are open, half are lost, */
    OUTER_CALLS = 1024, /* from within the first so many */
};

typedef struct Calls {
    Arena *arena;
    VECTOR(Flow) open; /* the outermost first */
    uint64_t lost;

    /* The machine's time, plus 1, when each of the next two functions last acted. */
    Time arrived;
    Time departed;
} Calls;

/* For a machine that stands before an instruction: the first notes the interruption that has led
 * there, and the second what the instruction does. Either may be called twice. */
void calls_arrive(Calls *calls, const Machine *machine);
FlowKind calls_depart(Calls *calls, const Machine *machine);

/* Where a link is a register, a subroutine that is left by a plain branch and called again looks
 * like one that calls itself. But only that has kept a return address for each time. This is slow,
 * and is for showing them. */
void calls_drop_abandoned(Calls *calls, const Machine *machine);

/* Into the arena that `to` has. */
void calls_copy(Calls *to, const Calls *from);
void calls_clear(Calls *calls);

static inline uint64_t calls_depth(const Calls *calls) {
    return calls->lost + calls->open.count;
}

#endif
