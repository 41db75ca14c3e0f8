/* The names that could stand where the cursor is. */
#ifndef ISERE_WORKBENCH_LSP_COMPLETION_H
#define ISERE_WORKBENCH_LSP_COMPLETION_H

#include "workbench/lsp/query.h"

json_t *completion_answer(Query *query);

#endif
