/* Where a step, or a run to some place, is to end. */
#ifndef ISERE_SIM_DEBUG_GOAL_H
#define ISERE_SIM_DEBUG_GOAL_H

#include "sim/debug/calls.h"
#include "sim/debug/sieve.h"
#include "sim/monitor/sources.h"

typedef enum GoalKind {
    GOAL_NONE,
    GOAL_STEPS, /* which the machine's observer counts */
    GOAL_ADDRESS,
    GOAL_CALL,   /* the return from the subroutine that is about to be called */
    GOAL_RETURN, /* from the innermost of `calls` */
    GOAL_LINES,
    GOAL_LINES_OVER, /* but those of what is called */
} GoalKind;

/* Follows a machine from one source line to the next. */
typedef struct LineWalk {
    SourceSpot spot;
    uint32_t address; /* of the last instruction that had a line */
    bool over; /* a macro's call is one line, unless the walk has set out inside that macro */
    SourceSpot start;
} LineWalk;

typedef struct Goal {
    GoalKind kind;
    uint64_t steps; /* or lines */
    uint32_t from;  /* of a call: where it may return to */
    uint32_t to;
    const uint32_t *others; /* further addresses, where a line has been assembled again */
    size_t other_count;
    bool entered;
    Calls calls;
    uint64_t depth; /* of those, at first */
    LineWalk walk;
    Sieve sieve;
    bool sieving; /* as it does within a subroutine */
    bool stale;   /* its traps are to be set anew */
} Goal;

void goal_reset(Goal *goal, Arena *arena, GoalKind kind);

/* Takes in the instruction at which the machine stands, as that will spring no trap. */
void goal_set_out(Goal *goal, const Target *target);

void goal_mark(Goal *goal, Target *target);

/* To be called before each marked instruction. */
bool goal_is_reached(Goal *goal, Target *target);

bool goal_has_lines(const Target *target);
void goal_mark_lines(const Target *source, Machine *machine);

/* A walk that has been nowhere yet, for a machine as it now stands. */
LineWalk goal_plan_walk(const Target *source, bool over);

/* Whether a line begins, or begins again, with the instruction at that address. */
bool goal_walk(LineWalk *walk, const Target *source, uint32_t address);

#endif
