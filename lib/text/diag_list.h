/* Diagnostics that are kept, for an owner that shows them later. The copies live in the arena. */
#ifndef ISERE_TEXT_DIAG_LIST_H
#define ISERE_TEXT_DIAG_LIST_H

#include "lib/base/vector.h"
#include "lib/text/diag.h"

typedef struct DiagList {
    Arena *arena;
    VECTOR(Diagnostic) messages;
} DiagList;

/* Empties the list, and gives diagnostics that add to it. The list must not move afterwards. */
Diagnostics diag_list_start(DiagList *list, Arena *arena);

/* The sink itself, whose context is the list. */
void diag_list_add(void *list, const Diagnostic *diagnostic);

#endif
