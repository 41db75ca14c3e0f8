/* Steps and runs backward. A function that fails has reported why, and the room is as it was. One
 * that does not has replaced the site with all its Targets, and has left a Halt in stops.h. */
#ifndef ISERE_SIM_DEBUG_REVERSE_H
#define ISERE_SIM_DEBUG_REVERSE_H

#include "sim/debug/stepping.h"

bool reverse_step(Desk *desk, const Target *target, Stride stride, uint64_t count);

/* To the last breakpoint that any machine has met, or to just before the last change of what is
 * watched; else to the beginning of the machine that was last debugged. */
bool reverse_continue(Desk *desk);

/* To that time of the room's clock. A failure is reported at `place`. */
bool reverse_to_time(Desk *desk, Time time, Place place);

/* The command. */
bool reverse_back(Desk *desk, Call *call);

#endif
