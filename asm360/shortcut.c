#include "asm360/shortcut.h"

#include "asm360/statement.h"

/* Takes a symbol, a decimal or hexadecimal number, or an asterisk; possibly nothing. */
static Span take_term(Span *rest) {
    size_t length = 0;
    if (rest->length > 0 && ascii_is_digit(rest->text[0])) {
        while (length < rest->length && ascii_is_digit(rest->text[length])) {
            length++;
        }
    } else if (rest->length > 2 && rest->text[0] == 'X' && rest->text[1] == '\'') {
        const char *closing = memchr(rest->text + 2, '\'', rest->length - 2);
        length = closing == NULL ? 0 : (size_t)(closing - rest->text) + 1;
    } else if (rest->length > 0) {
        length = rest->text[0] == '*' ? 1 : statement_symbol_length(*rest);
    }
    const Span term = {rest->text, length};
    *rest = (Span){rest->text + length, rest->length - length};
    return term;
}

static bool take_mark(Span *rest, char mark) {
    const bool found = rest->length > 0 && rest->text[0] == mark;
    *rest = (Span){rest->text + found, rest->length - found};
    return found;
}

static void evaluate(Scan *scan, Span text, Expression *term) {
    term->text = text;
    if (text.length == 0) {
        return;
    }
    if (ascii_is_digit(text.text[0])) {
        expression_decimal(scan, term);
    } else if (text.text[0] == '*') {
        expression_location(scan, term);
    } else if (text.text[text.length - 1] == '\'') {
        expression_digits(scan, term, 16);
    } else {
        expression_symbol(scan, term);
    }
}

INLINES_ITS_CALLS bool shortcut_parse(Scan *scan) {
    Span rest = scan->text;
    const Span main = take_term(&rest);
    const bool sum = take_mark(&rest, '+') || take_mark(&rest, '-');
    const Span addend = sum ? take_term(&rest) : span_of("");
    Span first = span_of("");
    Span second = span_of("");
    bool plain = main.length > 0 && (!sum || addend.length > 0);
    if (take_mark(&rest, '(')) {
        first = take_term(&rest);
        const bool two = take_mark(&rest, ',');
        second = two ? take_term(&rest) : second;
        plain &= (two ? second : first).length > 0 && take_mark(&rest, ')');
    }
    if (!plain || rest.length > 0) {
        return false;
    }
    evaluate(scan, main, &scan->result->main);
    if (sum) {
        Expression right;
        evaluate(scan, addend, &right);
        expression_binary(scan, &scan->result->main, addend.text[-1], &right);
    }
    evaluate(scan, first, &scan->result->first);
    evaluate(scan, second, &scan->result->second);
    return true;
}
