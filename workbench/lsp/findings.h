/* The assemblers' messages, as the protocol's diagnostics. */
#ifndef ISERE_WORKBENCH_LSP_FINDINGS_H
#define ISERE_WORKBENCH_LSP_FINDINGS_H

#include "workbench/lsp/query.h"

/* Assembles the stale documents. `changed` is an object that gets a member for the path of each
 * file whose messages are to be sent again. */
void findings_refresh(Query *query, json_t *changed);

/* Adds those that the document has messages in, and its own. */
void findings_note_files(const Document *document, json_t *changed);

/* The new parameters of publishDiagnostics, with what all documents have found in the file. */
json_t *findings_of_file(const Query *query, const char *path);

#endif
