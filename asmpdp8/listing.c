#include "asmpdp8/listing.h"

enum {
    NUMBER_WIDTH = 5,
    ADDRESS_COLUMN = 6,
    WORD_COLUMN = 13,
    POOL_COLUMN = 19,
    SOURCE_COLUMN = 24, /* at a tab stop */
};

static bool is_on(const Assembly *assembly) {
    return assembly->listing != NULL && !assembly->listing_off;
}

static void start_line(const Assembly *assembly) {
    if (!assembly->line_listed) {
        buffer_append_digits(&assembly->listing->line, assembly->number, 10, NUMBER_WIDTH, ' ');
        buffer_append_byte(&assembly->listing->line, assembly->generated ? '+' : ' ');
    }
}

static void finish_line(Assembly *assembly) {
    if (!assembly->line_listed) {
        listing_tab(assembly->listing, SOURCE_COLUMN);
        buffer_append_text(&assembly->listing->line, assembly->place.text);
    }
    assembly->line_listed = true;
    listing_end_line(assembly->listing);
}

static void put_number(Listing *listing, size_t column, uint32_t number, size_t digits) {
    listing_tab(listing, column);
    buffer_append_digits(&listing->line, number, 8, digits, '0');
}

INLINES_ITS_CALLS void pdp8_listing_word(Assembly *assembly, uint32_t location, uint32_t word) {
    Listing *listing = assembly->listing;
    const PoolUse use = assembly->pool_use;
    assembly->pool_use.present = false;
    if (is_on(assembly)) {
        start_line(assembly);
        put_number(listing, ADDRESS_COLUMN, assembly->field | location, 5);
        buffer_append_byte(&listing->line, assembly->offset != 0 ? '*' : ' ');
        put_number(listing, WORD_COLUMN, word, 4);
        if (use.present) {
            buffer_append_byte(&listing->line, use.word.link ? '\'' : ' ');
            put_number(listing, POOL_COLUMN, use.word.value, 4);
        }
        finish_line(assembly);
    }
}

void pdp8_listing_literal(Assembly *assembly, uint32_t location, uint32_t word) {
    const bool line_listed = assembly->line_listed;
    assembly->line_listed = true;
    assembly->pool_use.present = false;
    pdp8_listing_word(assembly, location, word);
    assembly->line_listed = line_listed;
}

void pdp8_listing_value(Assembly *assembly, uint32_t value) {
    assembly->pool_use.present = false;
    if (is_on(assembly)) {
        start_line(assembly);
        put_number(assembly->listing, WORD_COLUMN, value, 4);
        finish_line(assembly);
    }
}

/* A line with a message is listed whatever XLIST says. */
void pdp8_listing_end_line(Assembly *assembly) {
    Listing *listing = assembly->listing;
    if (listing == NULL) {
        return;
    }
    if (!assembly->line_listed && (is_on(assembly) || listing->messages.size > 0)) {
        start_line(assembly);
        finish_line(assembly);
    }
    listing_messages(listing);
}

void pdp8_listing_eject(const Assembly *assembly) {
    if (is_on(assembly)) {
        listing_eject(assembly->listing);
    }
}

void pdp8_listing_space(const Assembly *assembly, uint32_t lines) {
    for (; is_on(assembly) && lines > 0 && assembly->listing->lines_left > 0; lines--) {
        listing_end_line(assembly->listing);
    }
}

void pdp8_listing_start(Assembly *assembly, Listing *listing) {
    assembly->listing = listing;
    if (listing != NULL) {
        listing->title = assembly->object->title;
        listing->captions = " LINE ADDR   WORD  POOL SOURCE";
        listing_eject(listing);
    }
}

static void describe_symbol(const void *context, const Symbol *symbol, Buffer *line) {
    const bool label = (symbol->flags & SYMBOL_FLAG_LABEL) != 0;
    (void)context;
    if ((symbol->flags & SYMBOL_FLAG_MACRO) != 0) {
        buffer_append_text(line, " macro");
    } else {
        buffer_append_text(line, label ? " " : "  ");
        buffer_append_digits(line, (uint32_t)symbol->value.number, 8, label ? 5 : 4, '0');
    }
}

void pdp8_listing_finish(const Assembly *assembly, bool with_cross_reference) {
    static const CrossReferenceStyle style = {
        .captions = "SYMBOL  VALUE  DEFN  REFERENCES",
        .name_width = SYMBOL_SIGNIFICANT,
        .describe = describe_symbol,
    };
    if (assembly->listing == NULL) {
        return;
    }
    listing_messages(assembly->listing);
    occupancy_list(&assembly->occupancy, assembly->listing);
    if (with_cross_reference) {
        listing_cross_reference(assembly->listing, &assembly->symbols, &style);
    }
}
