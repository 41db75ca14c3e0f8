/* A paged listing, with messages under their statements and a cross-reference at the end. An
 * assembler composes each line in `line`, in Latin-1, and ends it with listing_end_line. */
#ifndef ISERE_ASM_LISTING_H
#define ISERE_ASM_LISTING_H

#include "lib/asm/symbols.h"
#include "lib/text/source.h"

enum {
    LISTING_MARGIN = 32,
};

typedef struct Listing {
    Buffer text;         /* the finished pages, in UTF-8 */
    Buffer line;         /* the line being composed */
    Buffer messages;     /* the diagnostics' transcript, not yet listed */
    const char *program; /* for the page heading, as are the next two */
    const char *title;
    const char *captions; /* of the columns */
    uint32_t page;
    uint32_t lines_left;
} Listing;

Listing listing_make(Arena *arena, const char *program);

/* Makes room for the lines of those sources, which spares the text the copies of growing. */
void listing_expect(Listing *listing, const Source *sources, size_t count);

/* Pads the line with blanks up to a column, counted from 0. */
static inline void listing_tab(Listing *listing, size_t column) {
    if (listing->line.size < column) {
        buffer_append_fill(&listing->line, ' ', column - listing->line.size);
    }
}

void listing_end_line(Listing *listing);

/* A quicker way, past `line`. It gives LISTING_MARGIN blanks, in which to write plain ASCII. The
 * line is then so many columns of those, and a text. */
char *listing_open_line(Listing *listing);
void listing_close_line(Listing *listing, size_t columns, Span text);

/* The next line starts a page. */
void listing_eject(Listing *listing);

/* Lists the messages reported since the last call. */
void listing_messages(Listing *listing);

typedef struct CrossReferenceStyle {
    const char *captions;
    size_t name_width;
    /* Appends the columns between the name and the defining statement, always as wide. */
    void (*describe)(const void *context, const Symbol *symbol, Buffer *line);
    const void *context;
    const CodePage *order; /* of the names, which puts letters before digits; NULL for ASCII's */
} CrossReferenceStyle;

/* On a new page: every symbol that the source defines or leaves undefined, by name. */
void listing_cross_reference(Listing *listing, const SymbolTable *symbols,
                             const CrossReferenceStyle *style);

#endif
