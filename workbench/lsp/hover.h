/* What a name is, and what its line has made. */
#ifndef ISERE_WORKBENCH_LSP_HOVER_H
#define ISERE_WORKBENCH_LSP_HOVER_H

#include "workbench/lsp/query.h"

json_t *hover_answer(Query *query);

#endif
