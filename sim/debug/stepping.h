/* The commands that run one machine a measured way, and the rest of the room with it. */
#ifndef ISERE_SIM_DEBUG_STEPPING_H
#define ISERE_SIM_DEBUG_STEPPING_H
#include "sim/debug/desk.h"

bool stepping_step(Desk *desk, Call *call);
bool stepping_next(Desk *desk, Call *call);
bool stepping_until(Desk *desk, Call *call);
bool stepping_go(Desk *desk, Call *call);
bool stepping_cycles(Desk *desk, Call *call);

#endif
