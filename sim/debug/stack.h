/* A machine's call stack, from the calls that it was seen to make.
 *
 * A run keeps none. It is worked out when it is wanted, by playing the room's past, and what was
 * open at each checkpoint is kept there for the next time. */
#ifndef ISERE_SIM_DEBUG_STACK_H
#define ISERE_SIM_DEBUG_STACK_H

#include "sim/debug/calls.h"
#include "sim/debug/desk.h"

typedef struct Frame {
    uint32_t address;    /* of the next instruction; in an outer frame, of the call */
    Place place;         /* of that address; nowhere if it is not known */
    const char *routine; /* its name, or else an address; in UTF-8 */
    bool is_named;       /* else it is the outermost, and that is only its address */
    const char *cause;   /* the interruption by which it was entered, or NULL */
} Frame;

typedef struct Stack {
    VECTOR(Frame) frames; /* the innermost first; there is at least one */
    bool cut_short;       /* there may be more outside them */
    Time since;           /* if so, the calls before this time were not looked at, */
    bool can_grow;        /* though they could be */
    bool too_deep;        /* or else some are missing, as they were too many to keep */
} Stack;

/* It looks as far back as is quick, and further until it has `wanted` calls: SIZE_MAX is for the
 * whole past. Fails if the user breaks in, which it reports. */
bool stack_find(Desk *desk, const Target *target, size_t wanted, Arena *arena, Stack *stack);

/* `since` is 0 if it has looked at all the past that is kept. */
bool stack_find_calls(Desk *desk, const Target *target, size_t wanted, Calls *calls, Time *since);

/* What was open at the start of that span; NULL unless one of those has just come by it. */
const Calls *stack_calls_at(const Monitor *monitor, size_t span, size_t machine);

#endif
