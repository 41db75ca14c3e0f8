/* The names that a file defines, in their order, under their sections and macros. */
#ifndef ISERE_WORKBENCH_LSP_OUTLINE_H
#define ISERE_WORKBENCH_LSP_OUTLINE_H

#include "workbench/lsp/query.h"

json_t *outline_answer(Query *query);

#endif
