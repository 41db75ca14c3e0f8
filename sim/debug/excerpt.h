/* The command that shows some lines of a program's source. */
#ifndef ISERE_SIM_DEBUG_EXCERPT_H
#define ISERE_SIM_DEBUG_EXCERPT_H

#include "sim/debug/desk.h"

bool excerpt_list(Desk *desk, Call *call);

#endif
