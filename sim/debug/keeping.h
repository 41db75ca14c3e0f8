/* The commands that keep storage, or the whole room, in a file, and take a room up again. */
#ifndef ISERE_SIM_DEBUG_KEEPING_H
#define ISERE_SIM_DEBUG_KEEPING_H

#include "sim/debug/desk.h"

bool keeping_dump(Desk *desk, Call *call);
bool keeping_save(Desk *desk, Call *call);
bool keeping_restore(Desk *desk, Call *call);

/* Like `restore`, for a file that has been read. */
bool keeping_open(Desk *desk, const Input *input);

#endif
