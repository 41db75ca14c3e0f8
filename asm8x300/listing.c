#include "asm8x300/listing.h"

#include "asm8x300/sections.h"

enum {
    ADDRESS_DIGITS = 4,
    MARK_COLUMN = 7,
    WORD_COLUMN = 9,
    NUMBER_WIDTH = 6,
    TAB_STOP = 8,
    WORDS_WIDTH = 12, /* as many as fit share a line */
};

static size_t word_digits(const Assembly *assembly) {
    return (assembly->object->word_bits + 3) / 4;
}

static size_t words_on_line(const Assembly *assembly) {
    return MAXIMUM(WORDS_WIDTH / (word_digits(assembly) + 1), 1);
}

static size_t source_column(const Assembly *assembly) {
    const size_t width = words_on_line(assembly) * (word_digits(assembly) + 1);
    return (WORD_COLUMN + width + NUMBER_WIDTH + TAB_STOP - 1) / TAB_STOP * TAB_STOP;
}

void x300_listing_start(Assembly *assembly, Listing *listing) {
    assembly->listing = listing;
    if (listing != NULL) {
        listing->title = assembly->gage->title;
        listing->captions = arena_printf(assembly->arena, "%-*sLINE SOURCE",
                                         (int)source_column(assembly) - 5, "ADDR     WORD");
    }
}

static void finish_line(Assembly *assembly) {
    Listing *listing = assembly->listing;
    if (!assembly->listed.done) {
        listing_tab(listing, source_column(assembly) - NUMBER_WIDTH - 1);
        buffer_append_digits(&listing->line, assembly->number, 10, NUMBER_WIDTH, ' ');
        buffer_append_byte(&listing->line, assembly->generated ? '+' : ' ');
        buffer_append_text(&listing->line, assembly->place.text);
    }
    assembly->listed.done = true;
    assembly->listed.words = 0;
    listing_end_line(listing);
}

void x300_listing_word(Assembly *assembly, uint64_t word, char mark) {
    Listing *listing = assembly->listing;
    if (listing == NULL) {
        return;
    }
    if (assembly->listed.words == words_on_line(assembly)) {
        finish_line(assembly);
    }
    if (assembly->listed.words++ == 0) {
        buffer_append_digits(&listing->line, x300_sections_current(assembly)->location, 16,
                             ADDRESS_DIGITS, '0');
        listing_tab(listing, WORD_COLUMN - 1);
    }
    if (mark != ' ') {
        listing->line.data[MARK_COLUMN] = (uint8_t)mark;
    }
    buffer_append_byte(&listing->line, ' ');
    buffer_append_digits(&listing->line, word, 16, word_digits(assembly), '0');
}

static void append_value(Buffer *line, const Value *value) {
    buffer_append_digits(line,
                         (uint64_t)value->number & (value->number < 0 ? UINT16_MAX : UINT32_MAX),
                         16, ADDRESS_DIGITS, '0');
}

void x300_listing_value(Assembly *assembly, const Value *value) {
    if (assembly->listing != NULL && !assembly->listed.done && !assembly->listed.only_with_words) {
        listing_tab(assembly->listing, WORD_COLUMN);
        append_value(&assembly->listing->line, value);
        finish_line(assembly);
    }
}

void x300_listing_end_line(Assembly *assembly) {
    const ListedLine listed = assembly->listed;
    Listing *listing = assembly->listing;
    if (listing == NULL) {
        return;
    }
    if (listed.words > 0 ||
        (!listed.done && (!listed.only_with_words || listing->messages.size > 0))) {
        finish_line(assembly);
    }
    listing_messages(listing);
}

static void describe_symbol(const void *context, const Symbol *symbol, Buffer *line) {
    const Assembly *assembly = context;
    const size_t start = line->size;
    if ((symbol->flags & SYMBOL_FLAG_ALIAS) != 0) {
        buffer_append_text(line, assembly->aliases.items[symbol->value.number]);
    } else {
        append_value(line, &symbol->value);
        buffer_append_text(line, (symbol->flags & SYMBOL_FLAG_EXTERNAL) != 0 ? " X"
                                 : value_is_absolute(&symbol->value)         ? ""
                                                                             : " R");
    }
    buffer_append_fill(line, ' ', TAB_STOP - MINIMUM(line->size - start, TAB_STOP));
}

void x300_listing_cross_reference(const Assembly *assembly) {
    const CrossReferenceStyle style = {
        .captions = "SYMBOL       VALUE     DEFN  REFERENCES",
        .name_width = 12,
        .describe = describe_symbol,
        .context = assembly,
    };
    if (assembly->listing != NULL) {
        listing_messages(assembly->listing);
        listing_cross_reference(assembly->listing, &assembly->symbols, &style);
    }
}
