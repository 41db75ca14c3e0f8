/* `back MACHINE write ADDRESS`: takes the room to just before that storage last changed. */
#ifndef ISERE_SIM_DEBUG_LAST_WRITE_H
#define ISERE_SIM_DEBUG_LAST_WRITE_H

#include "sim/debug/desk.h"

bool last_write_go_back(Desk *desk, const Call *call);

#endif
