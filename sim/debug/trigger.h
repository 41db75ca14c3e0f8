/* What a breakpoint or a watch does when it is met: it may look at a condition, count its hits, and
 * write a message in place of stopping the room. */
#ifndef ISERE_SIM_DEBUG_TRIGGER_H
#define ISERE_SIM_DEBUG_TRIGGER_H

#include "sim/debug/desk.h"
#include "sim/debug/formula.h"

enum {
    KEPT_HITS =
        4096, /* the times of so many, by which they are uncounted when the room goes back */
};

/* As the user has written them, in UTF-8. Each may be NULL or empty. */
typedef struct Terms {
    const char *condition; /* an expression */
    const char *hits;      /* those at which it acts: 5 or ==5, >=5, >5, <=5, <5, or %5 */
    const char *log;       /* with {expressions} */
} Terms;

typedef struct LogPart {
    Span text;
    const Formula *expression; /* behind it, or NULL */
} LogPart;

typedef struct Trigger {
    uint32_t id; /* from 1, and never used again */
    Terms terms;
    uint64_t hits; /* at which its condition held */

    const Formula *condition;
    uint64_t first_hit;
    uint64_t last_hit;
    uint64_t period;
    VECTOR(LogPart) log;
    VECTOR(Time) times; /* a ring */
    uint64_t timed;     /* how many of the last hits are in it */
} Trigger;

/* Returns the problem, or NULL. All that it makes lives in the arena. */
const char *trigger_read(Trigger *trigger, Arena *arena, const Target *target, const Terms *terms);

/* A condition that cannot be worked out holds, so that the user sees why. */
bool trigger_holds(const Trigger *trigger, const Machine *machine);

/* Counts a hit, and may write the log as an answer. Returns whether the room is to stop. */
bool trigger_hit(Trigger *trigger, Desk *desk, const Machine *machine);

/* Whether a hit at that time in the past is one to stop at. */
bool trigger_stopped_at(const Trigger *trigger, Time time);

/* Forgets the hits that lie in the machine's future. */
void trigger_go_back(Trigger *trigger, const Machine *machine);

#endif
