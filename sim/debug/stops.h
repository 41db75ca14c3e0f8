/* Where the debugger stops a run: breakpoints, watches, and the goal of a step. They outlast the
 * site, so that they stay when the room goes back or is restored.
 *
 * They are set as traps, which cost next to nothing and leave the run's course as it is. Only to
 * count or trace each instruction is a machine observed. */
#ifndef ISERE_SIM_DEBUG_STOPS_H
#define ISERE_SIM_DEBUG_STOPS_H

#include "sim/debug/desk.h"
#include "sim/debug/goal.h"
#include "sim/debug/trigger.h"
#include "sim/monitor/cells.h"

typedef struct Breakpoint {
    uint32_t from;
    uint32_t to;
    const char *wording; /* of its condition; NULL if it has none */
    Condition condition;
    Trigger *trigger; /* shared by all the places of one request */
    bool astray;      /* the user has been told that storage does not hold its program */
} Breakpoint;

typedef struct Watch {
    Cell cell;
    uint64_t value;
    const char *name; /* of a register */
    Trigger *trigger;
} Watch;

typedef enum HaltCause {
    HALT_NONE, /* the run's own end says why: see RunState */
    HALT_GOAL,
    HALT_BREAKPOINT,
    HALT_WATCH,
    HALT_FAILURE,
    HALT_BEGINNING, /* going backward, of all the past that is kept */
} HaltCause;

/* Why the last run, forward or backward, has stopped. */
typedef struct Halt {
    HaltCause cause;
    size_t machine;
    uint32_t id;      /* of the breakpoint or the watch */
    const char *text; /* of a failure */
} Halt;

typedef struct MachineStops {
    const MachineType *type; /* of the machine for which they were set */
    uint32_t storage_size;
    VECTOR(Breakpoint) breakpoints;
    VECTOR(Watch) watches;
    Goal goal;
    int64_t zero_cycle; /* of the cycle counter */
} MachineStops;

/* It lives in the arena of the monitor's job. */
typedef struct Stops {
    MachineStops machines[MACHINE_LIMIT];
    uint64_t site;     /* the number of the one in which they are set, */
    size_t set;        /* on so many machines */
    uint32_t on_lines; /* a bit for each that has a line watched */
    uint32_t last_id;
    Halt halt;
    bool blames;      /* a failure is that of an instruction, */
    uint32_t blamed;  /* which the machine may have left for a handler */
    uint32_t left_at; /* where that has come to stand */
} Stops;

static inline MachineStops *stops_of(const Desk *desk, const Target *target) {
    return &desk->stops->machines[target->index];
}

/* To be called when a machine's have changed, or whether its instructions are traced. */
void stops_review(Desk *desk, Target *target);

/* To be called after a command that may have added a machine or replaced the site. */
void stops_follow_site(Desk *desk);

/* A command may have changed what is watched. */
void stops_prepare_run(const Desk *desk);

/* Tells of what is watched and has changed. Returns whether anything has. */
bool stops_check_watches(Desk *desk, const Target *target);

/* Whether the machine stands at it, and its conditions hold. Its hits are not looked at. */
bool stops_is_at(const Breakpoint *breakpoint, const Machine *machine);

/* Whether it stands at a breakpoint that has just acted. */
bool stops_is_at_hit(const Desk *desk, const Target *target);

/* Whether it still stands as the failure of an instruction has left it. */
bool stops_blames(const Desk *desk, const Target *target);

/* The instruction to show: the one that has failed, or else the next. */
uint32_t stops_location(const Desk *desk, const Target *target);

/* Sets the traps of its breakpoints and watches in that machine, which may be a replay's. */
void stops_mark(const MachineStops *stops, Machine *machine);

void stops_append_watch(Buffer *text, const Machine *machine, const Watch *watch);

#endif
