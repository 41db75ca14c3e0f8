/* The debug console: the monitor while the room stands, and a keyboard while it runs. */
#ifndef ISERE_WORKBENCH_DAP_CONSOLE_H
#define ISERE_WORKBENCH_DAP_CONSOLE_H

#include "workbench/dap/session.h"

Handler console_evaluate;
Handler console_complete;

#endif
