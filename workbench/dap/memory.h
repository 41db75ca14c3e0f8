/* Storage as bytes and as instructions. */
#ifndef ISERE_WORKBENCH_DAP_MEMORY_H
#define ISERE_WORKBENCH_DAP_MEMORY_H

#include "workbench/dap/session.h"

Handler memory_read;
Handler memory_write;
Handler memory_disassemble;

#endif
