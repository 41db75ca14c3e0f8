/* The lines of the bus-and-tag interface and of the PDA, and the sequences that they go through. */
#ifndef ISERE_SIM_DEBUG_INTERFACES_H
#define ISERE_SIM_DEBUG_INTERFACES_H

#include "sim/debug/diagram.h"

/* A sequence starts when one of the lines rises, or falls if none is to rise, while the others are
 * so. */
typedef struct Opening {
    const char *name;
    uint32_t rising;
    uint32_t up;
    uint32_t down;
    bool renames; /* the one that is under way */
} Opening;

typedef struct Interface {
    const char *name;
    const char *title;
    TraceKind kind;
    Time pixel;
    uint32_t radix;
    uint32_t digits;
    uint32_t busy; /* a sequence ends when all these are down */
    const Row *rows;
    const Opening *openings; /* the first that suits counts */
} Interface;

/* Each gives NULL if there is none. */
const Interface *interfaces_named(Span name);
const Interface *interfaces_of_kind(TraceKind kind);

/* What a change of the lines opens, or NULL. */
const Opening *interfaces_find_opening(const Interface *interface, uint32_t before, uint32_t lines);

#endif
