/* The machines as threads, and their call stacks. */
#ifndef ISERE_WORKBENCH_DAP_FRAMES_H
#define ISERE_WORKBENCH_DAP_FRAMES_H

#include "workbench/dap/session.h"

Handler frames_threads;
Handler frames_stack_trace;

#endif
