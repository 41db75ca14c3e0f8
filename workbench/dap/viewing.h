/* Values as the editor is shown them. A function that fails has refused. */
#ifndef ISERE_WORKBENCH_DAP_VIEWING_H
#define ISERE_WORKBENCH_DAP_VIEWING_H

#include "sim/debug/formula.h"
#include "workbench/dap/session.h"

bool viewing_evaluate(Session *session, const Target *target, Span expression, Value *value);

/* The same, for one that must be a register or lie in storage. */
bool viewing_find_cell(Session *session, const Target *target, Span expression, Value *value);

/* NULL for storage. */
const char *viewing_register_name(Session *session, const Target *target, Cell cell);

/* Sets the "value" of a variable, with its type and where it leads in storage. As far as can be, it
 * is written so that it can be typed in again. */
void viewing_as_variable(Session *session, const Target *target, const Value *value, json_t *into);

/* The same for the "result" of an expression, where a whole number is in decimal too. */
void viewing_as_result(Session *session, const Target *target, const Value *value, json_t *into);

void viewing_note_frame(Session *session, const Target *target, size_t depth, uint32_t address);

/* As naming_expression, in the arguments' frame; without one, where the machine stands. */
Span viewing_meant(Session *session, const Target *target, const json_t *arguments, Span expression,
                   bool labels_first);

#endif
