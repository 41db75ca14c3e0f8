/* A file's text as the editor has it, in UTF-8, and the way from an assembler's places to the
 * editor's positions, whose columns count the units of UTF-16.
 *
 * The two differ on where lines end, so a row is an assembler's line, and knows where the editor
 * has it. An assembler also expands tabs, drops padding and joins accents to their letters, so a
 * place is found by counting the characters that show. */
#ifndef ISERE_WORKBENCH_LSP_TEXT_H
#define ISERE_WORKBENCH_LSP_TEXT_H

#include <jansson.h>

#include "lib/base/vector.h"
#include "lib/text/diag.h"

typedef struct Row {
    Span text; /* without its end */
    uint32_t line;
    uint32_t character;
} Row;

typedef struct Text {
    const char *path;
    Span whole;
    VECTOR(Row) rows; /* at least one, once it has been read */
    size_t sure_rows; /* below these is a CR alone, which only some editors take for a line's end */
} Text;

/* Some bytes of a row. */
typedef struct Stretch {
    const Text *text;
    size_t row;
    size_t start;
    size_t end;
} Stretch;

/* An editor that ends lines at a CR alone does not send one among LFs: it makes all ends alike. */
static inline bool text_has_line_feeds(Span contents) {
    return contents.length > 0 && memchr(contents.text, '\n', contents.length) != NULL;
}

/* The contents must last. With `only_line_feeds`, a CR alone ends a row but not a line. */
void text_split(Text *text, Arena *arena, Span contents, bool only_line_feeds);

/* The bytes that so many units of UTF-16 take; at most the length. */
size_t text_offset(Span utf8, uint32_t units);

/* The columns of a card that it takes, from column `from`. Both count from 0. */
size_t text_advance(Span utf8, size_t from);

/* A place without a column is its line, less the blanks round it. So is one in a generated line,
 * unless the written line has the same word. */
Stretch text_locate(const Text *text, Place place);

/* An empty stretch. Fails if the position is malformed. */
bool text_find_position(const Text *text, const json_t *position, Stretch *stretch);

static inline Span stretch_row(Stretch stretch) {
    return stretch.text->rows.items[stretch.row].text;
}

static inline Span stretch_span(Stretch stretch) {
    return span_slice(stretch_row(stretch), stretch.start, stretch.end - stretch.start);
}

/* By path, and then by position. */
int stretch_compare(const void *first, const void *second);

/* A new range of the protocol, from the start of one to the end of the other. */
json_t *stretch_range(Stretch first, Stretch last);

#endif
