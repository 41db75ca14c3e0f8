#include "asmpdp8/pal/pal.h"

#include <string.h>

#include "asmpdp8/listing.h"
#include "asmpdp8/pal/mixtures.h"
#include "asmpdp8/pal/pald.h"
#include "asmpdp8/pal/pseudo.h"
#include "asmpdp8/pal/shortcut.h"
#include "asmpdp8/pal/slips.h"

/* The instructions of DEC's floating-point interpreter. All but the last two refer to memory. */
static const Pdp8Mnemonic interpreted[] = {
    {"FADD", 01000}, {"FSUB", 02000}, {"FMPY", 03000}, {"FDIV", 04000},
    {"FGET", 05000}, {"FPUT", 06000}, {"FEXT", 00000}, {"FNOR", 07000},
};

static bool is_pald(const Pal *pal) {
    return pal->assembly->rules.dialect == DIALECT_PALD;
}

void pal_start(Pal *pal, Assembly *assembly, Claims claimed) {
    *pal = (Pal){.assembly = assembly, .scratch = buffer_make(assembly->arena), .claimed = claimed};
    pal_expression_start(&pal->scan, assembly);
    pdp8_assembly_learn_devices(assembly, claimed.orders);
    if (is_pald(pal)) {
        pald_start(assembly);
    }
    for (size_t i = 0; i < COUNT_OF(interpreted); i++) {
        pdp8_assembly_predefine(
            assembly, interpreted[i].name, interpreted[i].word,
            SYMBOL_FLAG_OPTION |
                (i + 2 < COUNT_OF(interpreted) ? SYMBOL_FLAG_MEMORY_REFERENCE : 0));
    }
    for (uint32_t i = 0; pseudo_operations[i].name != NULL; i++) {
        const PseudoOperation *operation = &pseudo_operations[i];
        if ((claimed.operations >> i & 1) == 0 &&
            (!is_pald(pal) || operation->origin == FROM_PALD)) {
            pdp8_assembly_predefine(
                assembly, operation->name, i,
                SYMBOL_FLAG_PSEUDO | (operation->origin == FROM_MACRO8 ? SYMBOL_FLAG_OPTION : 0));
        }
    }
    pdp8_assembly_predefine(assembly, "I", PDP8_INDIRECT, SYMBOL_FLAG_ADDRESS_MODE);
    pdp8_assembly_predefine(assembly, "Z", 0, SYMBOL_FLAG_ADDRESS_MODE);
}

void pal_start_pass(Pal *pal) {
    pal->open = 0;
    pal->skipped = 0;
    pal->ended = false;
    pal->constants = CONSTANTS_NONE;
    pal->macros = (Macros){.defined = table_make(pal->assembly->arena)};
}

void pal_end_pass(const Pal *pal) {
    if (pal->macros.abandoned) {
        return;
    }
    pal_macros_end_pass(pal);
    if (pal->skipped > 0) {
        diag_error(pal->assembly->diag, pal->skip_place,
                   "no > closes this condition; is the source cut short?");
    } else if (pal->open > 0) {
        diag_warning(pal->assembly->diag, pal->open_place, "no > closes this condition");
    }
}

Span pal_take(Pal *pal, size_t count) {
    const Span taken = {pal->rest.text, count};
    pal->rest = (Span){pal->rest.text + count, pal->rest.length - count};
    return taken;
}

void pal_skip_blanks(Pal *pal) {
    size_t count = 0;
    while (ascii_is_blank(pal->rest.text[count])) {
        count++;
    }
    pal_take(pal, count);
}

Span pal_take_word(Pal *pal) {
    return pal_take(pal, names_read(pal->rest.text).text.length);
}

bool pal_take_name(Pal *pal, Span *name) {
    pal_skip_blanks(pal);
    const bool good =
        ascii_is_letter(pal->rest.text[0]) ||
        pdp8_assembly_error(pal->assembly, span_slice(pal->rest, 0, 1), "a symbol is needed here");
    *name = pal_take_word(pal);
    return good;
}

bool pal_at_end(Pal *pal) {
    pal_skip_blanks(pal);
    const char c = pal->rest.text[0];
    return c == '\0' || c == ';' || c == '/' || c == '>';
}

/* At a name's first mention, that is all there is to undo. */
static void forget_predefinition(Assembly *assembly, Symbol *symbol) {
    Symbol **slot = assembly->symbols.all.items;
    while (*slot != symbol) {
        slot++;
    }
    for (; slot < &VECTOR_LAST(&assembly->symbols.all); slot++) {
        slot[0] = slot[1];
    }
    *slot = symbol;
    *symbol = (Symbol){.name = symbol->name};
}

void pal_claim(Pal *pal, Symbol *symbol, Span name) {
    const Claims before = pal->claimed;
    if (symbol->flags == (SYMBOL_FLAG_PSEUDO | SYMBOL_FLAG_OPTION)) {
        pal->claimed.operations |= UINT32_C(1) << symbol->value.number;
    }
    for (uint32_t i = 0;
         symbol->flags == SYMBOL_FLAG_OPTION && pdp8_device_mnemonics[i].name != NULL; i++) {
        if (strcmp(symbol->name, pdp8_device_mnemonics[i].name) == 0) {
            pal->claimed.orders |= UINT64_C(1) << i;
        }
    }
    if (pal->claimed.operations == before.operations && pal->claimed.orders == before.orders) {
        return;
    }
    if (pal->assembly->names.newest == name.text && !pal->assembly->final_pass) {
        forget_predefinition(pal->assembly, symbol);
    } else {
        pal->misled = true;
    }
}

void pal_assign(Pal *pal, Span name, uint32_t flags) {
    Assembly *assembly = pal->assembly;
    Symbol *symbol = pdp8_assembly_symbol(assembly, name);
    uint32_t value = 0;
    pal_claim(pal, symbol, name);
    pal->scan.backward_only = is_pald(pal);
    /* In the final pass a failure has been reported, and its uses need not be. */
    if (pal_expression_take(&pal->scan, &pal->rest, &value) || assembly->final_pass) {
        /* PAL-D has no FADD: the one that a source defines needs FIXTAB. */
        if (is_pald(pal) && (symbol->flags & SYMBOL_FLAG_OPTION) != 0) {
            symbol->flags &= ~(uint32_t)SYMBOL_FLAG_MEMORY_REFERENCE;
        }
        pdp8_assembly_assign(assembly, symbol, name, value, flags);
    }
    pal->scan.backward_only = false;
    pdp8_listing_value(assembly, value);
}

/* DEC's assemblers keep the instruction; palbart lets the label have the name. */
static void define_label(Pal *pal, Symbol *symbol, Span name) {
    Assembly *assembly = pal->assembly;
    pal_claim(pal, symbol, name);
    if (is_pald(pal) && (symbol->flags & SYMBOL_FLAG_PERMANENT) != 0 &&
        symbol->place.file == NULL) {
        pdp8_assembly_error(assembly, name, "%s is already defined, as an instruction",
                            symbol->name);
    } else {
        pdp8_assembly_define_label(assembly, symbol, name);
    }
}

/* Takes the text up to the > that brings the depth to 0, or else all. */
static Span take_bracketed(Pal *pal, uint32_t *depth) {
    const char *at = pal->rest.text;
    while (*depth > 0 && *(at += strcspn(at, "<>")) != '\0') {
        *depth = *at++ == '<' ? *depth + 1 : *depth - 1;
    }
    return pal_take(pal, (size_t)(at - pal->rest.text));
}

/* Angle brackets count in a comment too. */
static void skip_comment(Pal *pal) {
    take_bracketed(pal, &pal->open);
    pal_take(pal, pal->rest.length);
}

static void skip_unassembled(Pal *pal) {
    const Span skipped = take_bracketed(pal, &pal->skipped);
    if (pal->skipped == 0 && memchr(skipped.text, '/', skipped.length) != NULL) {
        skip_comment(pal);
    }
}

static void end_statement(Pal *pal) {
    if (pal_at_end(pal)) {
        return;
    }
    if (is_pald(pal) && pal->rest.text[0] == '*') {
        pdp8_assembly_warning(pal->assembly, span_slice(pal->rest, 0, 1),
                              "PAL-D does not multiply: this * sets the origin");
    } else {
        const Span stray = pal_take(pal, strcspn(pal->rest.text, ";/>"));
        pdp8_assembly_error(pal->assembly, span_trim_end(stray),
                            "the statement should have ended before this; a comment starts with /");
    }
}

void pal_expect_constant(Pal *pal) {
    if (!pal_at_end(pal) && !constants_go_on(pal->constants, pal->rest.text)) {
        pdp8_assembly_error(pal->assembly,
                            span_trim_end(pal_take(pal, strcspn(pal->rest.text, ";/>"))),
                            "DUBL and FLTG take decimal numbers, and no symbols");
    }
}

/* PAL writes data as it does instructions, so the first name decides. One that the source has
 * equated may be either. */
static LineKind kind_of_word(const Symbol *first) {
    const uint32_t orders =
        SYMBOL_FLAG_MEMORY_REFERENCE | SYMBOL_FLAG_PERMANENT | SYMBOL_FLAG_OPTION;
    return (first->flags & orders) != 0              ? LINE_CODE
           : (first->flags & SYMBOL_FLAG_LABEL) != 0 ? LINE_DATA
                                                     : LINE_UNSAID;
}

/* False if the name only starts an expression. */
static bool assemble_named(Pal *pal) {
    Assembly *assembly = pal->assembly;
    const Span before = pal->rest;
    const Name written = names_read(pal->rest.text);
    const Span name = pal_take(pal, written.text.length);
    Symbol *symbol = names_symbol(&assembly->names, written);
    const char next = pal->rest.text[0];
    const bool within_expression = is_pald(pal) && pald_radix(symbol) != 0;
    if ((symbol->flags & SYMBOL_FLAG_PSEUDO) != 0 && !within_expression &&
        ((next != ',' && next != '=') || span_equals_any_case(name, "TEXT"))) {
        const PseudoOperation *operation = &pseudo_operations[symbol->value.number];
        operation->assemble(pal);
        if (!operation->opens && !(is_pald(pal) && span_equals_any_case(name, "TEXT"))) {
            end_statement(pal);
        }
    } else if (next == ',') {
        pal_take(pal, 1);
        define_label(pal, symbol, name);
    } else if (next == '=') {
        pal_take(pal, 1);
        pal_assign(pal, name, 0);
        end_statement(pal);
    } else if ((symbol->flags & SYMBOL_FLAG_MACRO) != 0) {
        pal_macros_call(pal, symbol, name);
    } else {
        slips_check_name(assembly, symbol, name, pal->rest);
        assembly->kind = kind_of_word(symbol);
        pal->rest = before;
        return false;
    }
    return true;
}

/* The statement runs from `start` to what is left of the line. */
static void check_word(const Pal *pal, const char *start, uint32_t word) {
    if (!pal->assembly->diag->muted && !pal->scan.failed) {
        mixtures_check(pal->assembly, (Span){start, (size_t)(pal->rest.text - start)}, word);
    }
}

static void assemble_word(Pal *pal) {
    const char *start = pal->rest.text;
    const uint32_t earlier = pal->assembly->pages.uses;
    uint32_t value = 0;
    pal_expression_take(&pal->scan, &pal->rest, &value);
    check_word(pal, start, value);
    pal->pool_uses_in_words += pal->assembly->pages.uses - earlier;
    pdp8_assembly_emit(pal->assembly, value);
}

/* Most statements suit the shortcut, and so have none of the slips that a first name may show. */
static bool assemble_usual_word(Pal *pal) {
    Assembly *assembly = pal->assembly;
    Shortcut shortcut;
    if (!shortcut_divide(&shortcut, pal->rest.text)) {
        return false;
    }
    if (shortcut.terms[0].kind == SHORTCUT_NAME && shortcut.terms[0].operation == ' ') {
        const Symbol *first = names_symbol(&assembly->names, shortcut.terms[0].written);
        if ((first->flags & (SYMBOL_FLAG_PSEUDO | SYMBOL_FLAG_MACRO)) != 0 ||
            (!first->defined && !assembly->diag->muted)) {
            return false;
        }
        assembly->kind = kind_of_word(first);
    }
    const char *start = pal_take(pal, shortcut.length).text;
    const uint32_t earlier = assembly->pages.uses;
    const uint32_t value =
        pal->hasty && shortcut.simple ? 0 : shortcut_evaluate(&shortcut, &pal->scan);
    if (!assembly->diag->muted && mixtures_are_possible(&shortcut, value)) {
        check_word(pal, start, value);
    }
    pal->pool_uses_in_words += assembly->pages.uses - earlier;
    pdp8_assembly_emit(assembly, value);
    return true;
}

/* The next statement may follow at once. */
static void assemble_pald_word(Pal *pal) {
    const char *start = pal->rest.text;
    uint32_t value = 0;
    if (pal_expression_take_word(&pal->scan, &pal->rest, &value)) {
        check_word(pal, start, value);
        pdp8_assembly_emit(pal->assembly, value);
    }
    if (pal->rest.text[0] == '<') {
        end_statement(pal);
    }
}

static void assemble_statement(Pal *pal) {
    Assembly *assembly = pal->assembly;
    uint32_t value = 0;
    if (pal->constants != CONSTANTS_NONE && constants_go_on(pal->constants, pal->rest.text)) {
        constants_assemble(assembly, pal->constants,
                           pal_take(pal, strcspn(pal->rest.text, " \t;/>")));
        pal_expect_constant(pal);
        return;
    }
    pal->constants = CONSTANTS_NONE;
    if (!is_pald(pal) && assemble_usual_word(pal)) {
        return;
    }
    if (pal->rest.text[0] == '*') {
        pal_take(pal, 1);
        if (pal_expression_take(&pal->scan, &pal->rest, &value)) {
            pdp8_assembly_set_origin(assembly, value);
        }
        pdp8_listing_value(assembly, value);
    } else if (ascii_is_letter(pal->rest.text[0]) && assemble_named(pal)) {
        return;
    } else if (is_pald(pal)) {
        assemble_pald_word(pal);
        return;
    } else {
        assemble_word(pal);
    }
    end_statement(pal);
}

static void assemble_statements(Pal *pal) {
    while (!pal->ended) {
        if (pal->macros.open != NULL) {
            pal_macros_read_body(pal);
        }
        if (pal->skipped > 0) {
            skip_unassembled(pal);
        }
        pal_skip_blanks(pal);
        switch (pal->rest.text[0]) {
        case '\0':
            return;
        case '/':
            skip_comment(pal);
            return;
        case ';':
            if (!pal->assembly->diag->muted) {
                slips_check_semicolon(pal->assembly, pal->rest);
            }
            pal_take(pal, 1);
            break;
        case '>':
            if (pal->open == 0) {
                pdp8_assembly_error(pal->assembly, span_slice(pal->rest, 0, 1),
                                    "no condition is open for this > to close");
            }
            pal->open -= pal->open > 0;
            pal_take(pal, 1);
            break;
        case '$':
            pal->ended = true;
            break;
        default:
            assemble_statement(pal);
            break;
        }
    }
}

/* A slip mutes the rest of its line. */
INLINES_ITS_CALLS void pal_assemble_line(Pal *pal, Span line) {
    const bool muted = pal->assembly->diag->muted;
    pal->rest = line;
    assemble_statements(pal);
    pal->assembly->diag->muted = muted;
}
