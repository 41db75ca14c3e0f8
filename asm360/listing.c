#include "asm360/listing.h"

#include "asm360/assembly.h"

/* Columns count from 0. */
enum {
    TEXT_COLUMN = 7,
    ADDRESS_COLUMN = 21,
    ADDRESS_WIDTH = 6,
    NUMBER_COLUMN = 33,
    NUMBER_WIDTH = 6,
    SOURCE_COLUMN = 40,
    LITERAL_COLUMN = SOURCE_COLUMN + STATEMENT_CONTINUE_COLUMN - 1,
    BYTES_PER_LINE = 8,
    ADDRESS_MASK = OBJECT_ADDRESS_LIMIT - 1,
};

void s360_listing_start(Assembly *assembly, Listing *listing) {
    assembly->listed = (StatementListing){.listing = listing, .text = buffer_make(assembly->arena)};
    if (listing != NULL) {
        listing->captions = "  LOC  OBJECT CODE    ADDR1 ADDR2  STMT   SOURCE STATEMENT";
        listing_eject(listing);
    }
}

void s360_listing_set_location(Assembly *assembly, const Value *value) {
    ListingEntry *entry = &assembly->listed.entry;
    if (assembly->listed.listing != NULL) {
        entry->has_location = true;
        entry->location = (uint32_t)sections_address(&assembly->sections, value) & ADDRESS_MASK;
    }
}

void s360_listing_set_address(Assembly *assembly, size_t column, int64_t address) {
    assembly->listed.entry.has_address[column] = true;
    assembly->listed.entry.addresses[column] = (uint32_t)address & ADDRESS_MASK;
}

void s360_listing_set_text(Assembly *assembly, const uint8_t *bytes, size_t size) {
    StatementListing *listed = &assembly->listed;
    buffer_append(&listed->text, bytes,
                  listed->print.all_data ? size : MINIMUM(size, BYTES_PER_LINE));
}

static void put_text(const StatementListing *listed, size_t offset) {
    Buffer *line = &listed->listing->line;
    if (listed->entry.has_location) {
        buffer_append_digits(line, listed->entry.location + offset, 16, ADDRESS_WIDTH, '0');
    }
    listing_tab(listed->listing, TEXT_COLUMN);
    for (size_t i = offset; i < MINIMUM(listed->text.size, offset + BYTES_PER_LINE); i++) {
        if (listed->entry.instruction && i > 0 && i % HALFWORD == 0) {
            buffer_append_byte(line, ' ');
        }
        buffer_append_digits(line, listed->text.data[i], 16, 2, '0');
    }
}

static void start_line(const Assembly *assembly) {
    const StatementListing *listed = &assembly->listed;
    Listing *listing = listed->listing;
    put_text(listed, 0);
    for (size_t i = 0; i < COUNT_OF(listed->entry.addresses); i++) {
        if (listed->entry.has_address[i]) {
            listing_tab(listing, ADDRESS_COLUMN + i * ADDRESS_WIDTH);
            buffer_append_byte(&listing->line, ' ');
            buffer_append_digits(&listing->line, listed->entry.addresses[i], 16, ADDRESS_WIDTH - 1,
                                 '0');
        }
    }
    listing_tab(listing, NUMBER_COLUMN);
    buffer_append_digits(&listing->line, assembly->number, 10, NUMBER_WIDTH, ' ');
    buffer_append_byte(&listing->line, listed->generated && assembly->literal == NULL ? '+' : ' ');
}

static void list_remaining_text(const StatementListing *listed) {
    for (size_t offset = BYTES_PER_LINE; offset < listed->text.size; offset += BYTES_PER_LINE) {
        put_text(listed, offset);
        listing_end_line(listed->listing);
    }
    listing_messages(listed->listing);
}

static bool is_hidden(const StatementListing *listed) {
    return listed->print.off || (listed->in_macro && listed->print.hides_generated);
}

/* A statement with a message is listed whatever PRINT says. */
static bool is_shown(const StatementListing *listed) {
    return listed->listing != NULL &&
           (listed->listing->messages.size > 0 || !(is_hidden(listed) || listed->entry.done));
}

static void clear_entry(StatementListing *listed) {
    listed->entry = (ListingEntry){.done = true};
    listed->text.size = 0;
}

void s360_listing_list_statement(Assembly *assembly) {
    StatementListing *listed = &assembly->listed;
    if (is_shown(listed)) {
        start_line(assembly);
        const Card first = statement_card(assembly->statement);
        for (const Card *card = &first; card != NULL; card = card->next) {
            listing_tab(listed->listing, SOURCE_COLUMN);
            buffer_append_text(&listed->listing->line, card->image);
            listing_end_line(listed->listing);
        }
        list_remaining_text(listed);
    }
    clear_entry(listed);
}

void s360_listing_list_literal(Assembly *assembly, Span constant) {
    StatementListing *listed = &assembly->listed;
    listed->entry.done = false;
    if (is_shown(listed)) {
        start_line(assembly);
        listing_tab(listed->listing, LITERAL_COLUMN);
        buffer_printf(&listed->listing->line, "=%.*s", SPAN_PRINTF(constant));
        listing_end_line(listed->listing);
        list_remaining_text(listed);
    }
    clear_entry(listed);
}

/* TITLE, EJECT and SPACE are obeyed, not listed. NULL if there is nothing to obey them on. */
static Listing *controlled_listing(Assembly *assembly) {
    assembly->listed.entry.done = true;
    return is_hidden(&assembly->listed) ? NULL : assembly->listed.listing;
}

void s360_listing_eject(Assembly *assembly) {
    Listing *listing = controlled_listing(assembly);
    if (listing != NULL) {
        listing_eject(listing);
    }
}

/* Its name is not a symbol: the first one identifies the deck. */
void s360_listing_title(Assembly *assembly) {
    const Span name = assembly_name(assembly);
    const Span operand = assembly_operands(assembly);
    if (name.length > 0 && assembly->object->title[0] == '\0') {
        assembly->object->title = arena_copy(assembly->arena, name.text, name.length);
    }
    if (assembly_read_quoted(assembly, operand) && assembly->listed.listing != NULL) {
        const Span title = buffer_span(&assembly->value);
        assembly->listed.listing->title = arena_copy(assembly->arena, title.text, title.length);
    }
    s360_listing_eject(assembly);
}

void s360_listing_space(Assembly *assembly) {
    static const Range counts = {"the number of lines", 0, INT32_MAX};
    const Span operand = assembly_operands(assembly);
    Listing *listing = controlled_listing(assembly);
    int32_t count = 1;
    if (operand.length > 0 && !span_equals(operand, ",")) {
        const bool muted = assembly->diag->muted;
        assembly->diag->muted = true;
        const bool good = expression_number(assembly, operand, SCOPE_ALL, &counts, &count);
        assembly->diag->muted = muted;
        if (!good) {
            assembly_warning(assembly, operand,
                             "this is no number of lines; put a comma before a remark");
        }
    }
    for (; listing != NULL && count > 0 && listing->lines_left > 0; count--) {
        listing_end_line(listing);
    }
}

void s360_listing_set_print(Assembly *assembly, PrintOptions print) {
    StatementListing *listed = &assembly->listed;
    const bool off = listed->print.off && print.off;
    listed->print = print;
    listed->print.off = off;
    s360_listing_list_statement(assembly);
    listed->print = print;
}

void s360_listing_print(Assembly *assembly) {
    OperandList list = {assembly_operands(assembly), false};
    PrintOptions print = assembly->listed.print;
    if (list.rest.length == 0 || span_equals(list.rest, ",")) {
        assembly_error(assembly, assembly_operation(assembly),
                       "PRINT needs an operand, such as NOGEN");
        return;
    }
    for (Span option; statement_next_operand(&list, &option);) {
        if (span_equals(option, "ON") || span_equals(option, "OFF")) {
            print.off = span_equals(option, "OFF");
        } else if (span_equals(option, "DATA") || span_equals(option, "NODATA")) {
            print.all_data = span_equals(option, "DATA");
        } else if (span_equals(option, "GEN") || span_equals(option, "NOGEN")) {
            print.hides_generated = span_equals(option, "NOGEN");
        } else {
            assembly_warning(assembly, option, "PRINT takes ON, OFF, DATA, NODATA, GEN and NOGEN");
        }
    }
    s360_listing_set_print(assembly, print);
}
