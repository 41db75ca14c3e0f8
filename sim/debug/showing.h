/* The commands that show a program in its own terms: values and calls. */
#ifndef ISERE_SIM_DEBUG_SHOWING_H
#define ISERE_SIM_DEBUG_SHOWING_H

#include "sim/debug/desk.h"

bool showing_print(Desk *desk, Call *call);
bool showing_where(Desk *desk, Call *call);

#endif
