#include "asmpdp8/listing.h"

enum {
    NUMBER_WIDTH = 5,
    NUMBERS_THAT_FIT = 100000,
    ADDRESS_COLUMN = 6,
    WORD_COLUMN = 13,
    POOL_COLUMN = 19,
    SOURCE_COLUMN = 24, /* at a tab stop */
};

static bool is_on(const Assembly *assembly) {
    return assembly->listing != NULL && !assembly->listing_off;
}

static void put_octal(char *columns, uint32_t word) {
    columns[0] = (char)('0' + (word >> 9 & 7));
    columns[1] = (char)('0' + (word >> 6 & 7));
    columns[2] = (char)('0' + (word >> 3 & 7));
    columns[3] = (char)('0' + (word & 7));
}

/* The columns before the source. A number that is too wide moves them along, for as long as they
 * have no blank to give up. */
typedef struct Margin {
    char *columns;
    size_t used;
} Margin;

static char *take_columns(Margin *margin, size_t column, size_t count) {
    margin->used = MAXIMUM(margin->used, column) + count;
    return margin->columns + margin->used - count;
}

static Margin start_line(const Assembly *assembly) {
    Margin margin = {listing_open_line(assembly->listing), 0};
    if (!assembly->line_listed) {
        size_t width = NUMBER_WIDTH;
        for (uint32_t rest = assembly->number / NUMBERS_THAT_FIT; rest != 0; rest /= 10) {
            width++;
        }
        char *digit = take_columns(&margin, 0, width + 1) + width;
        *digit = assembly->generated ? '+' : ' ';
        uint32_t rest = assembly->number;
        do {
            *--digit = (char)('0' + rest % 10);
        } while ((rest /= 10) != 0);
    }
    return margin;
}

static void finish_line(Assembly *assembly, Margin margin) {
    listing_close_line(assembly->listing, MAXIMUM(margin.used, SOURCE_COLUMN),
                       span_of(assembly->line_listed ? "" : assembly->place.text));
    assembly->line_listed = true;
}

INLINES_ITS_CALLS void pdp8_listing_word(Assembly *assembly, uint32_t location, uint32_t word) {
    const PoolUse use = assembly->pool_use;
    assembly->pool_use.present = false;
    if (is_on(assembly)) {
        Margin margin = start_line(assembly);
        char *address = take_columns(&margin, ADDRESS_COLUMN, 6);
        address[0] = (char)('0' + assembly->field / PDP8_FIELD_SIZE);
        put_octal(address + 1, location);
        address[5] = assembly->offset != 0 ? '*' : ' ';
        put_octal(take_columns(&margin, WORD_COLUMN, 4), word);
        if (use.present) {
            *take_columns(&margin, 0, 1) = use.word.link ? '\'' : ' ';
            put_octal(take_columns(&margin, POOL_COLUMN, 4), use.word.value);
        }
        finish_line(assembly, margin);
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
        Margin margin = start_line(assembly);
        put_octal(take_columns(&margin, WORD_COLUMN, 4), value);
        finish_line(assembly, margin);
    }
}

/* A line with a message is listed whatever XLIST says. */
void pdp8_listing_end_line(Assembly *assembly) {
    Listing *listing = assembly->listing;
    if (listing == NULL) {
        return;
    }
    if (!assembly->line_listed && (is_on(assembly) || listing->messages.size > 0)) {
        finish_line(assembly, start_line(assembly));
    }
    if (listing->messages.size > 0) {
        listing_messages(listing);
    }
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
    assembly->pool_use.present = false;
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
