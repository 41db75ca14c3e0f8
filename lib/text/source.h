/* A text file as lines of Latin-1, whatever its encoding and line ends. It lives in the arena.
 * Tabs stay. NULs, rubouts, form feeds and vertical tabs are dropped; a card image keeps its 80
 * columns as they are, except that a NUL becomes a blank. For a language in which those codes may
 * be data, such a line is also kept raw. */
#ifndef ISERE_TEXT_SOURCE_H
#define ISERE_TEXT_SOURCE_H

#include "lib/base/vector.h"
#include "lib/text/input.h"
#include "lib/text/job.h"

typedef struct SourceLine {
    const char *text; /* ended by a NUL */
    const Span *raw;  /* with every byte that it had; NULL if that is the text */
    uint32_t length;
    bool new_page; /* a form feed was on it */
} SourceLine;

typedef struct Source {
    const char *name; /* for messages */
    VECTOR(SourceLine) lines;
    bool cards; /* it came as EBCDIC card images */
    bool exact; /* it came as those, or as cards in text: each byte is a column, and is meant */
    bool wide;  /* it may have wide characters, so that a byte is not a column */
    bool tabs;  /* it has some; X'05' on a card is none */
} Source;

/* Fail, with a message, on a file that is missing, empty, blank or not text. The code page is for
 * card images. */
bool source_read_in_page(Source *source, Arena *arena, Diagnostics *diag, const FileTable *files,
                         const CodePage *page, const char *path);
bool source_decode(Source *source, Arena *arena, Diagnostics *diag, const CodePage *page,
                   const Input *input);

/* For a script, whose words name files: its accents are not composed. */
bool source_decode_as_written(Source *source, const Job *job, const Input *input);

static inline bool source_read_for(Source *source, const Job *job, const char *path) {
    return source_read_in_page(source, job->arena, job->diag, job->files, job->code_page, path);
}

/* For a language of free form: cuts off columns 73-80, if nearly all lines have rising numbers
 * there. */
void source_drop_sequence_numbers(Source *source, Arena *arena);

/* The place of a line, by its index from 0. */
static inline Place source_place(const Source *source, size_t index) {
    return (Place){
        .file = source->name,
        .text = index < source->lines.count ? source->lines.items[index].text : NULL,
        .number = (uint32_t)index + 1,
    };
}

/* The same for a line that exists, and quicker, as no whole place is built aside and copied. */
static inline void source_set_place(Place *place, const Source *source, size_t index) {
    *place = (Place){0};
    place->file = source->name;
    place->text = source->lines.items[index].text;
    place->number = (uint32_t)index + 1;
}

static inline Span source_line_span(const SourceLine *line) {
    return (Span){line->text, line->length};
}

/* The line with blanks for its tabs, to stops at every eighth column; the same line if it has none.
 */
SourceLine source_expand_tabs(Arena *arena, SourceLine line);

#endif
