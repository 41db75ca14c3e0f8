#include "asm360/shortcut.h"

#include "asm360/statement.h"

typedef enum TermKind {
    TERM_NONE,
    TERM_DECIMAL,
    TERM_HEXADECIMAL,
    TERM_BINARY,
    TERM_LOCATION,
    TERM_SYMBOL,
} TermKind;

typedef struct Term {
    Span text;
    TermKind kind;
    int32_t decimal;
} Term;

static Term take_term(Span *rest) {
    Term term = {{rest->text, 0}, TERM_NONE, 0};
    const char first = (char)(rest->length > 0 ? rest->text[0] : '\0');
    if (ascii_is_digit(first)) {
        term.text.length = expression_leading_digits(*rest, &term.decimal);
        term.kind = TERM_DECIMAL;
    } else if (rest->length > 2 && rest->text[1] == '\'' && (first == 'X' || first == 'B')) {
        const char *closing = memchr(rest->text + 2, '\'', rest->length - 2);
        term.text.length = closing == NULL ? 0 : (size_t)(closing - rest->text) + 1;
        term.kind = closing == NULL ? TERM_NONE : first == 'X' ? TERM_HEXADECIMAL : TERM_BINARY;
    } else if (first == '*') {
        term.text.length = 1;
        term.kind = TERM_LOCATION;
    } else {
        term.text.length = statement_symbol_length(*rest);
        term.kind = term.text.length == 0 ? TERM_NONE : TERM_SYMBOL;
    }
    *rest = (Span){rest->text + term.text.length, rest->length - term.text.length};
    return term;
}

static bool take_mark(Span *rest, char mark) {
    if (rest->length == 0 || rest->text[0] != mark) {
        return false;
    }
    *rest = (Span){rest->text + 1, rest->length - 1};
    return true;
}

static void evaluate(Scan *scan, const Term *term, Expression *result) {
    result->text = term->text;
    if (term->kind == TERM_DECIMAL) {
        result->value.number = term->decimal;
        result->value.term_count = 0;
        result->length = 1;
    } else if (term->kind == TERM_SYMBOL) {
        expression_symbol(scan, result);
    } else if (term->kind == TERM_LOCATION) {
        expression_location(scan, result);
    } else if (term->kind != TERM_NONE) {
        expression_digits(scan, result, term->kind == TERM_BINARY ? 2 : 16);
    }
}

INLINES_ITS_CALLS bool shortcut_parse(Scan *scan) {
    Span rest = scan->text;
    const Term main = take_term(&rest);
    if (main.kind == TERM_NONE) {
        return false;
    }
    if (rest.length == 0) {
        evaluate(scan, &main, &scan->result->main);
        return true;
    }
    const Term none = {.text = {rest.text, 0}};
    const bool sum = take_mark(&rest, '+') || take_mark(&rest, '-');
    const Term addend = sum ? take_term(&rest) : none;
    Term first = none;
    Term second = none;
    bool plain = !sum || addend.kind != TERM_NONE;
    if (take_mark(&rest, '(')) {
        first = take_term(&rest);
        const bool two = take_mark(&rest, ',');
        second = two ? take_term(&rest) : none;
        plain &= (two ? second.kind : first.kind) != TERM_NONE && take_mark(&rest, ')');
    }
    if (!plain || rest.length > 0) {
        return false;
    }
    evaluate(scan, &main, &scan->result->main);
    if (sum) {
        Expression right;
        evaluate(scan, &addend, &right);
        expression_binary(scan, &scan->result->main, addend.text.text[-1], &right);
    }
    evaluate(scan, &first, &scan->result->first);
    evaluate(scan, &second, &scan->result->second);
    return true;
}
