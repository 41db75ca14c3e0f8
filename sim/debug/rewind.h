/* The commands that show a machine's last instructions, or take the room to before them. */
#ifndef ISERE_SIM_DEBUG_REWIND_H
#define ISERE_SIM_DEBUG_REWIND_H

#include "sim/debug/desk.h"

bool rewind_back(Desk *desk, Call *call);
bool rewind_history(Desk *desk, Call *call);

#endif
