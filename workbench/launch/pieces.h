/* The user's files: what each one is, and the objects that it gives. */
#ifndef ISERE_WORKBENCH_LAUNCH_PIECES_H
#define ISERE_WORKBENCH_LAUNCH_PIECES_H

#include "workbench/launch/plan.h"

/* Sorts the operands into the plan's parameters and pieces. */
bool pieces_read(Plan *plan);

/* Every piece must have its architecture by now. It goes on after a source that fails. */
bool pieces_assemble(const Plan *plan);

/* Whether it is a room's script, or a saved room; and what it is if not. */
bool pieces_is_room(const Input *input);
PieceKind pieces_kind_of(const Input *input, const CodePage *page);

#endif
