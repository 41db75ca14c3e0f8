#include "asm360/assembly.h"

#include "lib/text/plural.h"
#include "lib/text/repertoire.h"

void assembly_predefine(Assembly *assembly, Span name, int32_t value) {
    Symbol *symbol = symbols_intern(&assembly->symbols, name);
    symbol->defined = true;
    symbol->value = value_absolute(value);
    symbol->length = 1;
}

void assembly_start(Assembly *assembly, Arena *arena, Diagnostics *diag, const CodePage *code_page,
                    const char *origin, const Asm360Definitions *definitions) {
    *assembly = (Assembly){
        .arena = arena,
        .diag = diag,
        .code_page = code_page,
        .object = object_new(arena, origin, ARCHITECTURE_S360, 8),
        .symbols = symbols_make(arena),
        .sections = {.externals = table_make(arena)},
        .equates = {.waiting = table_make(arena)},
        .literals = {.by_key = table_make(arena), .key = buffer_make(arena)},
        .text = buffer_make(arena),
        .value = buffer_make(arena),
    };
    expression_start(assembly);
    for (size_t i = 0; i < definitions->count; i++) {
        assembly_predefine(assembly, definitions->items[i].name, definitions->items[i].value);
    }
}

bool assembly_has_blamed_call(const Assembly *assembly) {
    return assembly->blamed != NULL && assembly->blamed == assembly->statement->details->asker;
}

/* Returns whether an error is to be told. */
static bool blame(Assembly *assembly) {
    const bool first = !assembly_has_blamed_call(assembly);
    assembly->blamed =
        assembly->diag->muted ? assembly->blamed : assembly->statement->details->asker;
    return first;
}

bool assembly_error(Assembly *assembly, Span part, const char *format, ...) {
    if (!blame(assembly)) {
        return false;
    }
    va_list arguments;
    va_start(arguments, format);
    diag_report(assembly->diag, SEVERITY_ERROR, statement_place(assembly->statement, part), format,
                arguments);
    va_end(arguments);
    return false;
}

void assembly_warning(Assembly *assembly, Span part, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(assembly->diag, SEVERITY_WARNING, statement_place(assembly->statement, part),
                format, arguments);
    va_end(arguments);
}

bool assembly_refuse_operands(Assembly *assembly, size_t count, const char *form) {
    const Span field = assembly_operands(assembly);
    const Span operation = assembly_operation(assembly);
    return assembly_error(assembly, field.length == 0 ? operation : field,
                          "%.*s takes %zu operand%s: %s", SPAN_PRINTF(operation), count,
                          plural(count), form);
}

bool assembly_check_symbol(Assembly *assembly, Span name) {
    if (name.length == 0) {
        return assembly_error(assembly, name, "a symbol is missing");
    }
    return statement_is_symbol(name) ||
           assembly_error(assembly, name,
                          "%.*s is not a symbol, which is a letter and then at most %d letters "
                          "and digits",
                          SPAN_PRINTF(name), SYMBOL_LENGTH_LIMIT - 1);
}

Symbol *assembly_define(Assembly *assembly, Span name, Value value, uint32_t length) {
    if (name.length == 0 || !assembly_check_symbol(assembly, name)) {
        return NULL;
    }
    Symbol *symbol = symbols_intern(&assembly->symbols, name);
    if (!symbol->defined) {
        symbol->defined = true;
        symbol->value = value;
        symbol->length = length;
        symbol->statement = assembly->number;
        symbol->place = statement_place(assembly->statement, name);
        if ((symbol->flags & SYMBOL_FLAG_AWAITED) != 0) {
            equate_wake(assembly, symbol);
        }
    }
    if (symbol->statement == assembly->number) {
        return symbol;
    }
    if (symbol->statement == 0) {
        assembly_error(assembly, name, "%s is already defined, by -D", symbol->name);
    } else if (!assembly->incomplete) {
        symbols_report_duplicate(symbol, assembly->diag,
                                 statement_place(assembly->statement, name));
    }
    return NULL;
}

void assembly_define_here(Assembly *assembly, uint32_t length) {
    const Value here = sections_here(assembly);
    assembly_define(assembly, assembly_name(assembly), here, length);
    s360_listing_set_location(assembly, &here);
}

void assembly_define_in_error(Assembly *assembly) {
    const Span name = assembly_name(assembly);
    Symbol *symbol =
        statement_is_symbol(name) ? assembly_define(assembly, name, value_absolute(0), 1) : NULL;
    if (symbol != NULL) {
        symbol->flags |= SYMBOL_FLAG_IN_ERROR;
    }
}

void assembly_refer(Assembly *assembly, Symbol *symbol) {
    if (assembly->listed.listing != NULL) {
        symbols_refer(&assembly->symbols, symbol, assembly->number);
    }
}

void assembly_report_undefined(Assembly *assembly, Span name) {
    if (!assembly->incomplete && blame(assembly)) {
        symbols_report_undefined(&assembly->symbols, assembly->diag,
                                 statement_place(assembly->statement, name), name);
    }
}

bool assembly_check_characters(Assembly *assembly, Span text) {
    const Span lack = repertoire_first_lack(REPERTOIRE_EBCDIC, text);
    return lack.length == 0 || assembly->statement->details->from_cards ||
           assembly_error(assembly, lack, "%s",
                          repertoire_explain(assembly->arena, REPERTOIRE_EBCDIC, lack));
}

static bool read_text(Assembly *assembly, Span inside) {
    assembly->value.size = 0;
    for (size_t i = 0; i < inside.length; i++) {
        const char c = inside.text[i];
        if (c == '&' && (i + 1 == inside.length || inside.text[i + 1] != '&')) {
            return assembly_error(assembly, span_slice(inside, i, 1),
                                  "write && for an ampersand; one alone starts a variable symbol");
        }
        i += c == '&' || c == '\'';
        buffer_append_byte(&assembly->value, (uint8_t)c);
    }
    return true;
}

bool assembly_read_string(Assembly *assembly, Span inside) {
    return read_text(assembly, inside) && assembly_check_characters(assembly, inside);
}

bool assembly_read_quoted(Assembly *assembly, Span operand) {
    if (operand.length == 0 || operand.text[0] != '\'' ||
        statement_enclosed_length(operand) != operand.length) {
        const Span operation = assembly_operation(assembly);
        return assembly_error(assembly, operand,
                              "%.*s takes its text in quotes, with '' for a quote",
                              SPAN_PRINTF(operation));
    }
    return read_text(assembly, span_slice(operand, 1, operand.length - 2));
}
