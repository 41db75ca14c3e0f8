/* Takes the room back to before one of a machine's instructions. A function that fails has reported
 * why. */
#ifndef ISERE_SIM_DEBUG_RETRACE_H
#define ISERE_SIM_DEBUG_RETRACE_H

#include "sim/debug/desk.h"

/* The one that started at that time. */
bool retrace_to_instruction(Desk *desk, size_t span, size_t machine, Time time);

/* The first in the past that is kept; if any has a source line, the first of those. If the machine
 * has run none, the room stays as it is. */
bool retrace_to_beginning(Desk *desk, const Target *target);

/* Whether the machine has come into its program's source, but had not yet at that time. */
bool retrace_was_loading(Desk *desk, const Target *target, Time time);

/* Tells the user if the machine has a source, and has not yet come into it. */
void retrace_tell_if_loading(Desk *desk, const Target *target);

typedef struct Retreat {
    bool lines; /* only those that begin one count */
    bool over;  /* and none in a subroutine that has returned since */
    uint64_t count;
} Retreat;

/* If there were not so many, that is reported at `place`. */
bool retrace_steps(Desk *desk, const Target *target, Retreat retreat, Place place);

#endif
