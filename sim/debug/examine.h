/* The command that shows registers and storage, in the form that follows `as`. */
#ifndef ISERE_SIM_DEBUG_EXAMINE_H
#define ISERE_SIM_DEBUG_EXAMINE_H

#include "sim/debug/desk.h"

bool examine_values(Desk *desk, Call *call);

#endif
