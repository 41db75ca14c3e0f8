/* Gives a register or storage the value that the user has typed, by `deposit`, so that the room's
 * past has it. */
#ifndef ISERE_WORKBENCH_DAP_ASSIGNING_H
#define ISERE_WORKBENCH_DAP_ASSIGNING_H

#include "workbench/dap/viewing.h"

/* The place has a cell. Fails with a refusal. */
bool assigning_store(Session *session, const Target *target, const Value *place, Span text);

#endif
