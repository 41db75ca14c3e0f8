/* The addresses and words that lines have made. */
#ifndef ISERE_WORKBENCH_LSP_WORDS_H
#define ISERE_WORKBENCH_LSP_WORDS_H

#include "workbench/lsp/analysis.h"

/* As a listing has them. They stop once they have filled `width`, unless that is SIZE_MAX. */
void words_append(Buffer *out, const Analysis *analysis, const IndexLine *line, size_t width);

/* The request isere/words: the document's language, and the first words of each of its lines. */
json_t *words_answer(Query *query);

#endif
