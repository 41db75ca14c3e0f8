#include "asmpdp8/asspdp/formula.h"

#include <string.h>

#include "asmpdp8/asspdp/grammar.tab.h"
#include "asmpdp8/indexer.h"

enum {
    BINARY_DIGITS = 12,
};

bool formula_check_name(Assembly *assembly, Span name) {
    if (span_equals_any_case(name, "DECIMAL")) {
        return pdp8_assembly_error(assembly, name,
                                   "a name has at most six characters; write DECIMA");
    }
    return name.length <= SYMBOL_SIGNIFICANT ||
           pdp8_assembly_error(assembly, name, "a name has at most six characters");
}

static void report_missing(Assembly *assembly, const Symbol *symbol, Span name) {
    if ((symbol->flags & SYMBOL_FLAG_EQUATED) != 0) {
        pdp8_assembly_error(assembly, name,
                            "%s has no value: its EQU, at line %u, is circular or in error",
                            symbol->name, symbol->place.number);
    } else if (span_equals_any_case(name, "Z")) {
        pdp8_assembly_error(assembly, name, "Z is not defined; ASSPDP finds page zero by itself");
    } else {
        assembly->failed = true;
        symbols_report_undefined(&assembly->symbols, assembly->diag,
                                 place_of_part(assembly->place, name), span_of(symbol->name));
    }
}

static bool read_symbol(Reader *reader, Span name, uint32_t *value) {
    Assembly *assembly = reader->assembly;
    if (!formula_check_name(assembly, name)) {
        return false;
    }
    Symbol *symbol = pdp8_assembly_symbol(assembly, name);
    pdp8_assembly_refer(assembly, symbol);
    pdp8_indexer_symbol(assembly, name, false);
    *value = (uint32_t)symbol->value.number & PDP8_WORD_MASK;
    if (!symbol->defined) {
        reader->missing = reader->missing == NULL ? symbol : reader->missing;
        report_missing(assembly, symbol, name);
    }
    return symbol->defined;
}

static bool read_element(Reader *reader, uint32_t *value) {
    Card *card = &reader->card;
    const bool binary = card_accept(card, "B:");
    const Span word = card_take(card, card_peek_word(card).length);
    uint64_t bits = 0;
    if (binary) {
        const bool good =
            word.length <= BINARY_DIGITS && span_to_number(word, 2, UINT32_MAX, &bits);
        *value = (uint32_t)bits;
        return good ||
               pdp8_assembly_error(reader->assembly, word, "B: takes from 1 to 12 binary digits");
    }
    if (ascii_is_letter(word.text[0])) {
        return read_symbol(reader, word, value);
    }
    if (strspn(word.text, "0123456789") < word.length) {
        return pdp8_assembly_error(reader->assembly, word, "a number has only digits");
    }
    return pdp8_assembly_number(reader->assembly, word, value);
}

static int kind_of(Formula *formula, char c) {
    switch (c) {
    case '+':
    case '-':
        return FORMULA_SIGN;
    case '*':
    case '/':
        return FORMULA_PRODUCT;
    case '|':
    case ',':
        return FORMULA_OR;
    case '&':
    case '$':
        return FORMULA_AND;
    case '.':
        return FORMULA_ELEMENT;
    case '(':
        formula->open++;
        return FORMULA_OPENING;
    case ')':
        return formula->open-- > 0 ? FORMULA_CLOSING : FORMULA_YYEOF;
    case ']':
    case ' ':
    case '\0':
        return FORMULA_YYEOF;
    default:
        return FORMULA_FORMULA_UNDEF;
    }
}

int formula_lex(Factor *token, Formula *formula) {
    Card *card = &formula->reader->card;
    const Span start = span_slice(card->rest, 0, 0);
    uint32_t value = formula->reader->assembly->location;
    int kind = FORMULA_ELEMENT;
    if (card_peek_word(card).length > 0) {
        formula->failed |= !read_element(formula->reader, &value);
    } else {
        kind = kind_of(formula, card_peek(card, 0));
        card_take(card, kind != FORMULA_YYEOF);
    }
    formula->previous = formula->token;
    formula->token = span_through(start, span_slice(card->rest, 0, 0));
    *token = (Factor){(int32_t)value, formula->token};
    return kind;
}

static int64_t calculate(int64_t left, char operation, int64_t right) {
    switch (operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    case '/':
        return right == 0 ? 0 : left / right;
    case '&':
    case '$':
        return left & right;
    default:
        return left | right;
    }
}

Factor formula_combine(const Formula *formula, Factor left, Factor operation, Factor right) {
    const char c = operation.text.text[0];
    if (c == '/' && ascii_is_letter(right.text.text[0]) && right.text.text[1] != ':') {
        pdp8_assembly_warning(
            formula->reader->assembly, span_through(operation.text, right.text),
            "this slash divides; a comment needs a blank before it, and a divisor "
            "in parentheses gets no warning");
    }
    return (Factor){(int32_t)calculate(left.value, c, right.value),
                    span_through(left.text, right.text)};
}

Factor formula_sign(const Formula *formula, Factor sign, Factor right) {
    return formula_combine(formula, (Factor){0, sign.text}, sign, right);
}

static void report_syntax_error(const Formula *formula) {
    Assembly *assembly = formula->reader->assembly;
    const Span token = formula->token;
    if (token.length == 0 && span_equals(formula->previous, ",")) {
        pdp8_assembly_error(
            assembly, formula->previous,
            "a comma means OR here, and needs a term after it; a label starts in column 1");
    } else if (token.length == 0) {
        pdp8_assembly_error(assembly, token, "%s is missing here; an expression has no blanks",
                            formula->open > 0 && formula->open < CARD_TEXT_COLUMNS
                                ? "a term or a )"
                                : "a number or a symbol");
    } else if (span_equals(token, ";")) {
        pdp8_assembly_error(assembly, token, "ASSPDP takes one statement on a card");
    } else if (span_equals(token, "=")) {
        pdp8_assembly_error(assembly, token,
                            "'=' is out of place; the name that it defines starts in column 1");
    } else {
        pdp8_assembly_error(assembly, token, "'%.*s' is out of place in this expression",
                            SPAN_PRINTF(token));
    }
}

bool formula_take(Reader *reader, char closer, uint32_t *value, Span *text) {
    Card *card = &reader->card;
    Formula formula = {.reader = reader};
    *text = card_peek_field(card);
    *value = 0;
    if (formula_parse(&formula) != 0) {
        report_syntax_error(&formula);
        return false;
    }
    card_take(card, card_peek(card, 0) == closer);
    if (card_peek_field(card).length > 0) {
        return pdp8_assembly_error(reader->assembly, card_peek_field(card),
                                   closer == '\0' ? "no bracket is open for this to close"
                                                  : "the literal has ended before this");
    }
    *value = formula.failed ? 0 : (uint32_t)formula.result.value & PDP8_WORD_MASK;
    return !formula.failed;
}
