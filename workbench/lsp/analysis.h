/* One run of an assembler over a program, as `isere run` would make it, but on the unsaved texts.
 * It lives in the query's arena. */
#ifndef ISERE_WORKBENCH_LSP_ANALYSIS_H
#define ISERE_WORKBENCH_LSP_ANALYSIS_H

#include "lib/text/diag_list.h"
#include "workbench/lsp/query.h"

typedef struct Analysis {
    const char *root; /* the path of the source with which it starts */
    SourceLanguage language;
    SourceOptions settings;
    DiagList list;
    Diagnostics diag;
    Table read;  /* has the path of each file that was read, or sought in vain */
    Index index; /* empty unless it was asked for */
} Analysis;

typedef VECTOR(const char *) Roots;

/* `files` is the query's table, or one over that. */
Analysis *analysis_run(Query *query, const FileTable *files, const char *root, bool indexed);

/* Of the program that the document is a part of, with no index: one that includes it, if any is
 * open or in the project; else its own. */
const Analysis *analysis_of_document(Query *query, const Document *document);

/* Of the query's document, which is not stale, with the index. */
Analysis *analysis_for_request(Query *query);

/* The roots of the open documents and of the project's programs, but for the analysis's own. */
Roots analysis_other_roots(const Query *query, const Analysis *analysis);

#endif
