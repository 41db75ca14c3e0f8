/* FILE:LINE as a place to stop at, and what the user must be told of one. */
#ifndef ISERE_SIM_DEBUG_LINE_STOPS_H
#define ISERE_SIM_DEBUG_LINE_STOPS_H

#include "sim/debug/desk.h"
#include "sim/monitor/sources.h"

typedef struct StopPlace {
    uint32_t from;
    uint32_t to;
    LineSearch search; /* of a line, whose first address those are; else it has none */
    bool astray;       /* the user has been told that it will not be reached */
    bool nowhere;      /* the line has no address at all */
} StopPlace;

/* For a breakpoint on what may be a label. If that is a subroutine's link word, `*address` moves on
 * to its first instruction. `*remark` is for the user, and is NULL for VERDICT_FOUND. */
LineVerdict line_stops_at_label(Arena *arena, const Target *target, Span name, uint32_t *address,
                                const char **remark);

/* From the words MACHINE FILE:LINE, or MACHINE FROM [TO]. Unless it is `quiet`, it warns of a place
 * that has moved, is data or has no code, and of a program that was loaded elsewhere. */
bool line_stops_read(Arena *arena, const Call *call, const Target *target, bool quiet,
                     StopPlace *place);

/* After a run that has met no breakpoint: warns, once, of each that could not be met because
 * storage does not hold its program there. Unless the run has `ended`, that may yet be loaded. */
void line_stops_review(Desk *desk, bool ended);

#endif
