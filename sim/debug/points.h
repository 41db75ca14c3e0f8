/* Sets and removes breakpoints and watches. Nothing is reported: the result says what has come of a
 * request. Those that are set are in stops.h. */
#ifndef ISERE_SIM_DEBUG_POINTS_H
#define ISERE_SIM_DEBUG_POINTS_H

#include "sim/debug/stops.h"

enum {
    WATCH_LIMIT = 4096,
};

typedef struct Point {
    uint32_t id;      /* 0 if nothing was set */
    bool verified;    /* it is set, and can be reached */
    bool moved;       /* to another line than was asked for */
    const char *why;  /* it is not verified, or has moved; else NULL */
    uint32_t address; /* the first */
    uint32_t line;    /* 0 if it is not known */
} Point;

Point points_break_at(Desk *desk, Target *target, uint32_t from, uint32_t to, const Terms *terms);
Point points_break_at_line(Desk *desk, Target *target, const char *file, uint32_t line,
                           const Terms *terms);

/* Sets the breakpoint at each address of the search; if that has none, where it says itself. */
void points_add(Desk *desk, Target *target, Breakpoint breakpoint, const LineSearch *search);

/* The cell may be a Value's, of any length. A register needs its name. */
Point points_watch(Desk *desk, Target *target, Cell cell, const char *name, const Terms *terms);

/* Whether there was one. */
bool points_remove(Desk *desk, uint32_t id);

/* With its count of hits; NULL if there is none. */
const Trigger *points_find(const Desk *desk, uint32_t id);

/* With a new id; or NULL, and the problem. */
Trigger *points_make_trigger(const Desk *desk, const Target *target, const Terms *terms,
                             const char **problem);

#endif
