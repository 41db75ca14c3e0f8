/* The commands that set and list breakpoints, watches and traces. */
#ifndef ISERE_SIM_DEBUG_BREAKPOINTS_H
#define ISERE_SIM_DEBUG_BREAKPOINTS_H

#include "sim/debug/desk.h"

bool breakpoints_break(Desk *desk, Call *call);
bool breakpoints_watch(Desk *desk, Call *call);
bool breakpoints_trace(Desk *desk, Call *call);

const char *breakpoints_trace_name(TraceKind kind);

#endif
