/* Gives a name another spelling wherever it is written. The edits are tried first: each program
 * that they touch is assembled with them, and must make the same words, from the same names, with
 * no new message. So whatever a macro makes of a name, a rename that would break it is refused. */
#ifndef ISERE_WORKBENCH_LSP_RENAME_H
#define ISERE_WORKBENCH_LSP_RENAME_H

#include "workbench/lsp/query.h"

json_t *rename_prepare(Query *query);
json_t *rename_answer(Query *query);

#endif
