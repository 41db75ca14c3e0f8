/* The commands that show a machine's last instructions, or take the room to before them. */
#ifndef ISERE_SIM_DEBUG_REWIND_H
#define ISERE_SIM_DEBUG_REWIND_H

#include "sim/debug/desk.h"

enum {
    MOST_INSTRUCTIONS = 1000000,
};

/* If there were not so many, that is reported at `place`. */
bool rewind_instructions(Desk *desk, const Target *target, uint64_t wanted, Place place);

/* Of the last instruction that a waiting machine has run. Fails if there was none. */
bool rewind_last_location(Desk *desk, const Target *target, uint32_t *address);

bool rewind_history(Desk *desk, Call *call);

#endif
