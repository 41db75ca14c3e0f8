/* Puts one of the editor's breakpoints into the room. */
#ifndef ISERE_WORKBENCH_DAP_PLACING_H
#define ISERE_WORKBENCH_DAP_PLACING_H

#include "sim/debug/points.h"
#include "workbench/dap/session.h"

/* Fills in the protocol's Breakpoint, and returns the debugger's id; or 0 if nothing was set. */
typedef uint32_t Placer(Session *session, const json_t *wish, json_t *told);

Placer placing_in_source;
Placer placing_on_function;
Placer placing_on_instruction;
Placer placing_on_data;

#endif
