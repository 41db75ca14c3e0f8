#include "lib/asm/listing.h"

#include <string.h>

#include "lib/base/sort.h"
#include "lib/text/latin1.h"

enum {
    LINES_PER_PAGE = 56, /* below the heading */
    PAGE_WIDTH = 120,
    PROGRAM_WIDTH = 10,
    TITLE_WIDTH = 100,
    PAGE_NUMBER_WIDTH = 4,
    STATEMENT_WIDTH = 6,
    USUAL_ADDITION = 48, /* to a line of source, with its share of headings and references */
};

Listing listing_make(Arena *arena, const char *program) {
    return (Listing){
        .text = buffer_make(arena),
        .line = buffer_make(arena),
        .messages = buffer_make(arena),
        .program = program,
        .title = "",
        .captions = "",
    };
}

void listing_expect(Listing *listing, const Source *sources, size_t count) {
    size_t size = 0;
    for (const Source *source = sources; source < sources + count; source++) {
        for (size_t i = 0; i < source->lines.count; i++) {
            size += source->lines.items[i].length + USUAL_ADDITION;
        }
    }
    buffer_grow(&listing->text, size);
}

static void start_page(Listing *listing) {
    Buffer *text = &listing->text;
    const Span title = latin1_slice(span_of(listing->title), 0, TITLE_WIDTH);
    const size_t program = strlen(listing->program);
    buffer_append(text, "\f", listing->page > 0);
    buffer_append(text, listing->program, program);
    buffer_append_fill(text, ' ', PROGRAM_WIDTH - MINIMUM(program, PROGRAM_WIDTH));
    latin1_to_display(text, title);
    buffer_append_fill(text, ' ', TITLE_WIDTH - latin1_columns(title));
    buffer_append_text(text, " PAGE ");
    buffer_append_digits(text, ++listing->page, 10, PAGE_NUMBER_WIDTH, ' ');
    buffer_append_text(text, "\n\n");
    buffer_append_text(text, listing->captions);
    buffer_append_text(text, "\n\n");
    listing->lines_left = LINES_PER_PAGE;
}

void listing_end_line(Listing *listing) {
    if (listing->lines_left == 0) {
        start_page(listing);
    }
    latin1_to_display(&listing->text, span_trim_end(buffer_span(&listing->line)));
    buffer_append_byte(&listing->text, '\n');
    listing->line.size = 0;
    listing->lines_left--;
}

char *listing_open_line(Listing *listing) {
    if (listing->lines_left == 0) {
        start_page(listing);
    }
    return memset(buffer_extend(&listing->text, LISTING_MARGIN), ' ', LISTING_MARGIN);
}

void listing_close_line(Listing *listing, size_t columns, Span text) {
    Buffer *pages = &listing->text;
    const size_t start = pages->size - LISTING_MARGIN;
    if (text.length == 0 || ascii_is_blank(text.text[text.length - 1])) {
        text = span_trim_end(text);
    }
    pages->size =
        start + (text.length > 0
                     ? columns
                     : span_trim_end(span_slice(buffer_span(pages), start, columns)).length);
    latin1_to_display(pages, text);
    buffer_append_byte(pages, '\n');
    listing->lines_left--;
}

void listing_eject(Listing *listing) {
    listing->lines_left = 0;
}

void listing_messages(Listing *listing) {
    Span rest = buffer_span(&listing->messages);
    while (rest.length > 0) {
        const size_t length =
            (size_t)((const char *)memchr(rest.text, '\n', rest.length) - rest.text);
        buffer_append_text(&listing->line, "*** ");
        buffer_append(&listing->line, rest.text, length);
        listing_end_line(listing);
        rest = span_slice(rest, length + 1, rest.length);
    }
    listing->messages.size = 0;
}

static void list_symbol(Listing *listing, const Symbol *symbol, const CrossReferenceStyle *style) {
    buffer_append_text(&listing->line, symbol->name);
    listing_tab(listing, style->name_width);
    buffer_append_byte(&listing->line, ' ');
    const size_t description = listing->line.size;
    style->describe(style->context, symbol, &listing->line);
    const size_t references = listing->line.size + STATEMENT_WIDTH + 2;
    if (symbol->defined) {
        buffer_append_digits(&listing->line, symbol->statement, 10, STATEMENT_WIDTH, ' ');
    } else {
        listing->line.size = description;
        buffer_append_text(&listing->line, "undefined");
    }
    for (size_t i = 0; i < symbol->references.count; i++) {
        if (i > 0 && listing->line.size + STATEMENT_WIDTH >= PAGE_WIDTH) {
            listing_end_line(listing);
        }
        listing_tab(listing, references);
        buffer_append_byte(&listing->line, ' ');
        buffer_append_digits(&listing->line, symbol->references.items[i], 10, STATEMENT_WIDTH - 1,
                             ' ');
    }
    listing_end_line(listing);
}

void listing_cross_reference(Listing *listing, const SymbolTable *symbols,
                             const CrossReferenceStyle *style) {
    VECTOR(Named) listed = {0};
    VECTOR_RESERVE(listing->text.arena, &listed, symbols->all.count + 1);
    for (size_t i = 0; i < symbols->all.count; i++) {
        const Symbol *symbol = symbols->all.items[i];
        if (symbol->defined ? symbol->statement != 0 : symbol->references.count > 0) {
            VECTOR_PUSH(listing->text.arena, &listed, (Named){symbol->name, symbol});
        }
    }
    if (listed.count == 0) {
        return;
    }
    sort_by_name(listing->text.arena, listed.items, listed.count,
                 style->order == NULL ? NULL : style->order->from_latin1);
    listing->captions = style->captions;
    listing_eject(listing);
    for (size_t i = 0; i < listed.count; i++) {
        list_symbol(listing, listed.items[i].owner, style);
    }
}
