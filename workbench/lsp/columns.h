/* The rules of a line's columns, for those who work on text that may be half written. */
#ifndef ISERE_WORKBENCH_LSP_COLUMNS_H
#define ISERE_WORKBENCH_LSP_COLUMNS_H

#include "workbench/launch/project.h"
#include "workbench/lsp/text.h"

typedef struct Edit {
    Stretch old;
    const char *text;
} Edit;

typedef VECTOR(Edit) Edits;

/* For a 360's source: whether the row has a mark in column 72; and where its statement starts. */
bool columns_is_continued(const Text *text, size_t row);
size_t columns_first_card(const Text *text, size_t row);

/* Adds the edits that put `name` in the place of some words of one row, which are in order. Blanks
 * are given or taken, so that the next field stays in its column if it can. What lies in a card's
 * last columns always does: it fails, adding nothing, if there is no room for that. */
bool columns_replace(Arena *arena, SourceLanguage language, const Stretch *words, size_t count,
                     const char *name, Edits *edits);

#endif
