#include "asmpdp8/asspdp/statement.h"

#include "asmpdp8/asspdp/instruction.h"
#include "asmpdp8/indexer.h"
#include "asmpdp8/listing.h"
#include "lib/text/latin1.h"

typedef struct Directive {
    const char *name;
    void (*assemble)(Asspdp *asspdp, Reader *reader);
    bool takes_label;
} Directive;

/* A value that moves the location counter must be the same in both passes. */
static bool take_origin(Asspdp *asspdp, Reader *reader, uint32_t *value, Span *text) {
    Assembly *assembly = asspdp->assembly;
    card_skip_blanks(&reader->card);
    const bool good = formula_take(reader, '\0', value, text);
    if (!assembly->final_pass) {
        VECTOR_PUSH(assembly->arena, &asspdp->origins, good);
        return good;
    }
    const bool known = asspdp->origins.items[asspdp->next_origin++];
    return good && (known || pdp8_assembly_error(
                                 assembly, *text,
                                 "the symbols of an origin must have their values above it"));
}

static void origin(Asspdp *asspdp, Reader *reader) {
    uint32_t location = 0;
    Span text;
    if (take_origin(asspdp, reader, &location, &text)) {
        pdp8_assembly_set_origin(asspdp->assembly, location);
        pdp8_listing_value(asspdp->assembly, location);
    }
}

static void page(Asspdp *asspdp, Reader *reader) {
    uint32_t number = 0;
    Span text;
    if (card_at_comment(&reader->card)) {
        pdp8_assembly_next_page(asspdp->assembly);
    } else if (take_origin(asspdp, reader, &number, &text)) {
        pdp8_assembly_set_page(asspdp->assembly, number, text);
    }
    pdp8_listing_value(asspdp->assembly, asspdp->assembly->location);
}

static void field(Asspdp *asspdp, Reader *reader) {
    uint32_t number = 0;
    Span text = reader->card.rest;
    if (card_at_comment(&reader->card) || take_origin(asspdp, reader, &number, &text)) {
        pdp8_assembly_set_field(asspdp->assembly, number, text);
        pdp8_listing_value(asspdp->assembly, number);
    }
}

static void octal(Asspdp *asspdp, Reader *reader) {
    (void)reader;
    asspdp->assembly->radix = 8;
}

static void decimal(Asspdp *asspdp, Reader *reader) {
    (void)reader;
    asspdp->assembly->radix = 10;
}

static void constant(Asspdp *asspdp, Reader *reader) {
    uint32_t word = 0;
    Span text;
    card_skip_blanks(&reader->card);
    formula_take(reader, '\0', &word, &text);
    pdp8_assembly_emit(asspdp->assembly, word);
}

/* One or two decimal digits. */
static bool take_count(Card *card, Span *digits, uint32_t *count) {
    uint64_t number = 0;
    card_skip_blanks(card);
    *digits = card_take(card, card_peek_word(card).length);
    const bool good = digits->length <= 2 && span_to_number(*digits, 10, UINT8_MAX, &number);
    *count = (uint32_t)number;
    return good;
}

static void counted_text(Asspdp *asspdp, Reader *reader) {
    Assembly *assembly = asspdp->assembly;
    Card *card = &reader->card;
    uint32_t count = 0;
    Span digits;
    if (!take_count(card, &digits, &count) || !(card_accept(card, ",") || card_accept(card, " "))) {
        pdp8_assembly_error(assembly, digits,
                            "TEXT takes a count and its characters, as in TEXT 4,JOJO");
        pdp8_assembly_emit(assembly, 0);
        return;
    }
    const Span characters = card_take(card, latin1_offset(card->rest, count));
    if (latin1_columns(characters) < count) {
        pdp8_assembly_error(assembly, digits, "the card has only %zu of these %u characters",
                            latin1_columns(characters), count);
        pdp8_assembly_pack(assembly, characters, (count + 2) / 2 * 2);
        return;
    }
    if (card_peek_field(card).length > 0 && card_peek(card, 0) != '/') {
        pdp8_assembly_warning(assembly, card_peek_field(card),
                              "this is past the count, and so a comment");
    }
    pdp8_assembly_text(assembly, characters);
}

static void end(Asspdp *asspdp, Reader *reader) {
    Assembly *assembly = asspdp->assembly;
    Card *card = &reader->card;
    uint32_t address = 0;
    Span operand;
    if (card_at_comment(card)) {
        return;
    }
    card_skip_blanks(card);
    const Span name = card_peek_word(card);
    if (formula_take(reader, '\0', &address, &operand)) {
        const Symbol *label = name.length > 0 ? pdp8_assembly_symbol(assembly, name) : NULL;
        const uint32_t its_field = label != NULL && (label->flags & SYMBOL_FLAG_LABEL) != 0
                                       ? (uint32_t)label->value.number & ~(uint32_t)PDP8_WORD_MASK
                                       : assembly->field;
        assembly->object->entry = (ObjectEntry){true, OBJECT_NO_SECTION, its_field | address, NULL};
        pdp8_listing_value(assembly, address);
    }
}

static void switch_listing(Asspdp *asspdp, bool off) {
    asspdp->assembly->listing_off = off;
    asspdp->assembly->line_listed = !asspdp->assembly->failed;
}

static void list(Asspdp *asspdp, Reader *reader) {
    (void)reader;
    switch_listing(asspdp, false);
}

static void unlist(Asspdp *asspdp, Reader *reader) {
    (void)reader;
    switch_listing(asspdp, true);
}

static void xlist(Asspdp *asspdp, Reader *reader) {
    (void)reader;
    switch_listing(asspdp, !asspdp->assembly->listing_off);
}

static void eject(Asspdp *asspdp, Reader *reader) {
    (void)reader;
    pdp8_listing_eject(asspdp->assembly);
    asspdp->assembly->line_listed = !asspdp->assembly->failed;
}

static void space(Asspdp *asspdp, Reader *reader) {
    uint32_t lines = 1;
    Span digits;
    if (!card_at_comment(&reader->card) && !take_count(&reader->card, &digits, &lines)) {
        pdp8_assembly_error(asspdp->assembly, digits, "SPACE takes a number of lines, up to 99");
    }
    pdp8_listing_space(asspdp->assembly, lines);
    asspdp->assembly->line_listed = !asspdp->assembly->failed;
}

static const Directive directives[] = {
    {"DC", constant, true},       {"DECIMA", decimal, false}, {"EJECT", eject, false},
    {"END", end, false},          {"FIELD", field, false},    {"LIST", list, false},
    {"OCTAL", octal, false},      {"PAGE", page, false},      {"SPACE", space, false},
    {"TEXT", counted_text, true}, {"UNLIST", unlist, false},  {"XLIST", xlist, false},
};

static const Directive *find_directive(Span name) {
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        if (span_equals_any_case(name, directives[i].name)) {
            return &directives[i];
        }
    }
    return NULL;
}

static const Directive *take_directive(Card *card) {
    static const Directive star = {"*", origin, false};
    const Span name = card_peek_word(card);
    const char next = card_peek(card, name.length);
    const Directive *directive =
        next == ' ' || next == '/' || next == '\0' ? find_directive(name) : NULL;
    card_take(card, directive != NULL ? name.length : 0);
    return directive == NULL && card_accept(card, "*") ? &star : directive;
}

/* What stands in column 1, with its comma, and the blanks after it. */
static Span take_label(Card *card) {
    size_t length = 0;
    for (char c; (c = card_peek(card, length)) != '\0' && c != ' ' && c != '/'; length++) {
        if (length == 0 ? c == '*' : c == ',' || c == '=') {
            break;
        }
    }
    const Span label = card_take(card, length);
    card_accept(card, ",");
    card_skip_blanks(card);
    return label;
}

static bool take_equation(Card *card) {
    const bool equation = card_accept(card, "=") || card_accept_word(card, "EQU");
    card_skip_blanks(card);
    return equation;
}

static bool is_name(Span label) {
    const Card card = {.rest = label};
    return label.length > 0 && ascii_is_letter(label.text[0]) &&
           card_peek_word(&card).length == label.length;
}

void statement_index_directives(const Assembly *assembly) {
    Pdp8Indexer *indexer = assembly->indexer;
    for (size_t i = 0; i <= COUNT_OF(directives); i++) {
        const Span text = span_of(i < COUNT_OF(directives) ? directives[i].name : "EQU");
        IndexName *name = index_intern(indexer->index, &indexer->operations, text, INDEX_DIRECTIVE);
        name->kind = INDEX_DIRECTIVE; /* its mentions have taken it for an instruction */
    }
}

bool statement_is_end(Card card) {
    take_label(&card);
    const Directive *directive = take_directive(&card);
    return directive != NULL && directive->assemble == end;
}

void statement_declare(Asspdp *asspdp, Card card) {
    Assembly *assembly = asspdp->assembly;
    const Span label = take_label(&card);
    Symbol *symbol = is_name(label) && label.length <= SYMBOL_SIGNIFICANT
                         ? pdp8_assembly_symbol(assembly, label)
                         : NULL;
    if (symbol != NULL && symbol->statement == 0) {
        *symbol = (Symbol){
            .name = symbol->name,
            .flags = take_equation(&card) ? SYMBOL_FLAG_EQUATED : SYMBOL_FLAG_LABEL,
            .statement = assembly->number,
            .place = place_of_part(assembly->place, label),
        };
    }
}

/* NULL if there is none, or after an error. */
static Symbol *check_label(Assembly *assembly, Span label) {
    if (label.length == 0) {
        return NULL;
    }
    if (!is_name(label)) {
        pdp8_assembly_error(
            assembly, label,
            span_equals(label, "$")
                ? "a program ends with END, after a blank"
                : "what starts in column 1 is a label: a letter, then letters and digits");
        return NULL;
    }
    Symbol *symbol =
        formula_check_name(assembly, label) ? pdp8_assembly_symbol(assembly, label) : NULL;
    if (symbol != NULL && symbol->statement != assembly->number) {
        assembly->failed = true;
        symbols_report_duplicate(symbol, assembly->diag, place_of_part(assembly->place, label));
        return NULL;
    }
    return symbol;
}

static void equate(Asspdp *asspdp, Reader *reader, Symbol *symbol) {
    uint32_t value = 0;
    reader->unpooled = true;
    if (!asspdp->assembly->final_pass && symbol != NULL) {
        equates_add(&asspdp->equates, symbol, reader->card);
    } else if (instruction_take(reader, &value)) {
        pdp8_listing_value(asspdp->assembly, value);
    }
}

static void define_label(Asspdp *asspdp, Symbol *symbol, Span label) {
    Assembly *assembly = asspdp->assembly;
    if (!assembly->final_pass) {
        symbol->defined = true;
        symbol->value.number = assembly->field | assembly->location;
        equates_wake(&asspdp->equates, symbol);
    } else if (instruction_is_permanent(label) ||
               (label.text[label.length] != ',' && find_directive(label) != NULL)) {
        pdp8_assembly_warning(assembly, label, "%s is a label here, as it starts in column 1",
                              symbol->name);
    }
}

/* A field that runs on into column 73 has lost its end. */
static void check_margin(Assembly *assembly, const Card *card) {
    const Span margin = latin1_slice(span_of(card->place.text), CARD_TEXT_COLUMNS - 1, 2);
    const Span beyond = latin1_slice(margin, 1, 1);
    if (card->rest.length == 0 && beyond.length > 0 && !ascii_is_blank(margin.text[0]) &&
        !ascii_is_blank(beyond.text[0])) {
        pdp8_assembly_warning(assembly, beyond,
                              "a statement ends in column 72; the rest is a sequence number");
    }
}

void statement_assemble(Asspdp *asspdp, Card card) {
    Assembly *assembly = asspdp->assembly;
    Reader reader = {.assembly = assembly, .card = card};
    const Span label = take_label(&reader.card);
    Symbol *symbol = check_label(assembly, label);
    if (is_name(label)) {
        pdp8_indexer_symbol(assembly, label, true);
    }
    const Span operation = card_peek_word(&reader.card);
    if (label.length > 0 && take_equation(&reader.card)) {
        pdp8_indexer_operation(assembly, operation);
        equate(asspdp, &reader, symbol);
        check_margin(assembly, &reader.card);
        return;
    }
    if (symbol != NULL) {
        define_label(asspdp, symbol, label);
    }
    if (card_at_comment(&reader.card)) {
        return;
    }
    const Directive *directive = take_directive(&reader.card);
    uint32_t word = 0;
    if (directive != NULL) {
        if (label.length > 0 && !directive->takes_label) {
            pdp8_assembly_error(assembly, label, "%s takes no label", directive->name);
        }
        pdp8_indexer_operation(assembly, operation);
        directive->assemble(asspdp, &reader);
    } else {
        if (assembly->final_pass) {
            instruction_take(&reader, &word);
        }
        assembly->kind = LINE_CODE;
        pdp8_assembly_emit(assembly, word);
    }
    check_margin(assembly, &reader.card);
}
