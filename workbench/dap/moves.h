/* The requests that move the room, forward and backward. */
#ifndef ISERE_WORKBENCH_DAP_MOVES_H
#define ISERE_WORKBENCH_DAP_MOVES_H

#include "workbench/dap/session.h"

Handler moves_continue;
Handler moves_next;
Handler moves_step_in;
Handler moves_step_out;
Handler moves_step_back;
Handler moves_reverse_continue;

#endif
