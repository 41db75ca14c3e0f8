/* What `help COMMAND` says beyond the command's form. */
#ifndef ISERE_SIM_DEBUG_ADVICE_H
#define ISERE_SIM_DEBUG_ADVICE_H

#include "sim/debug/desk.h"

void advice_give(Desk *desk, const Syntax *syntax);

#endif
