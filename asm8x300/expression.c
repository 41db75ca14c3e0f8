#include "asm8x300/expression.h"

#include <stdlib.h>
#include <string.h>

#include "asm8x300/grammar.tab.h"
#include "asm8x300/sections.h"
#include "asm8x300/words.h"
#include "lib/text/latin1.h"
#include "lib/text/repertoire.h"

enum {
    PARSER_STACK_FULL = 2, /* what bison's parser returns */
};

static bool is_one_of(Span text, size_t at, const char *marks) {
    return at < text.length && words_is_mark(text.text[at], marks);
}

static size_t past_blanks(Span text, size_t at, bool allowed) {
    return allowed ? at + words_blanks(span_slice(text, at, SIZE_MAX)) : at;
}

size_t x300_expression_length(Assembly *assembly, Span text) {
    const bool blanks = gage_has(assembly->gage, GAGE_BLANKS);
    size_t end = 0;
    size_t depth = 0;
    for (size_t at = 0;;) {
        while (is_one_of(text, at, "(+-~")) {
            depth += text.text[at] == '(';
            at = past_blanks(text, at + 1, blanks || depth > 0);
        }
        const Span term =
            span_slice(text, at, words_term(assembly->gage, span_slice(text, at, SIZE_MAX)));
        if (term.length == 0 || x300_assembly_names_operand(assembly, term)) {
            return end;
        }
        for (end = at + term.length;
             depth > 0 && is_one_of(text, past_blanks(text, end, true), ")"); depth--) {
            end = past_blanks(text, end, true) + 1;
        }
        at = past_blanks(text, end, blanks || depth > 0);
        const Operator *sign = words_operator(span_slice(text, at, SIZE_MAX));
        if (sign == NULL) {
            return end;
        }
        at = past_blanks(text, at + strlen(sign->text), blanks || depth > 0);
    }
}

static Term fail(Scan *scan, Span text, const char *message) {
    if (!scan->failed) {
        x300_assembly_error(scan->assembly, text, "%s", message);
    }
    scan->failed = true;
    return (Term){.text = text};
}

static Term read_symbol(Scan *scan, Span text) {
    Assembly *assembly = scan->assembly;
    Symbol *symbol = x300_assembly_symbol(assembly, text);
    x300_assembly_refer(assembly, symbol);
    if (symbol->defined && (symbol->flags & SYMBOL_FLAG_ALIAS) == 0) {
        return (Term){symbol->value, text};
    }
    if (x300_assembly_names_operand(assembly, text)) {
        x300_assembly_error(assembly, text, "%s names an operand that cannot stand here",
                            symbol->name);
    } else {
        assembly->failures++;
        symbols_report_undefined(&assembly->symbols, assembly->diag,
                                 place_of_part(assembly->place, text), span_of(symbol->name));
    }
    scan->failed = true;
    return (Term){.text = text};
}

/* Leaves the digits in `text`. */
static uint32_t take_radix(const Gage *gage, Span *text) {
    const char first = ascii_upper(text->text[0]);
    const GageName *mark = words_prefix(gage, *text);
    if (ascii_is_letter(first)) {
        *text = span_slice(
            *text, 2,
            text->text[text->length - 1] == gage->quote && text->length > 2 ? text->length - 3 : 0);
        return first == 'H' ? 16 : first == 'O' ? 8 : first == 'B' ? 2 : 10;
    }
    if (mark != NULL) {
        *text = span_slice(*text, strlen(mark->name), SIZE_MAX);
    } else if ((mark = gage_member(&gage->suffixes, span_slice(*text, text->length - 1, 1))) !=
               NULL) {
        text->length--;
    }
    return mark == NULL ? 10 : (uint32_t)mark->value;
}

static void describe_marks(Buffer *text, const GageGroup *marks, bool before) {
    for (size_t i = 0; i < marks->members.count; i++) {
        const GageName *mark = &marks->members.items[i];
        buffer_printf(text, ", %s..%s in radix %d", before ? mark->name : "",
                      before ? "" : mark->name, (int)mark->value);
    }
}

static Term read_number(Scan *scan, Span text) {
    const Gage *gage = scan->assembly->gage;
    Span digits = text;
    const uint32_t radix = take_radix(gage, &digits);
    uint64_t number = 0;
    if (span_to_number(digits, radix, UINT64_MAX, &number)) {
        return (Term){value_absolute((int64_t)number), text};
    }
    Buffer message = buffer_make(&scan->assembly->scratch);
    buffer_printf(&message, "this is no number of radix %u and up to 64 bits; a number is decimal",
                  radix);
    describe_marks(&message, &gage->prefixes, true);
    describe_marks(&message, &gage->suffixes, false);
    buffer_append_text(&message, ", or H'..', O'..' or B'..' in hexadecimal, octal or binary");
    return fail(scan, text, buffer_text(&message));
}

/* An open quote at the end of the operands has lost the blank that it stood for. */
static Term read_character(Scan *scan, Span text) {
    const Gage *gage = scan->assembly->gage;
    const bool open = text.text[0] == gage->quote && gage_has(gage, GAGE_OPEN_QUOTE);
    const bool doubled = text.length == 4 && text.text[1] == text.text[0];
    const uint8_t c = text.length > 1 ? (uint8_t)text.text[1] : ' ';
    if (c > INT8_MAX || c == LATIN1_SUBSTITUTE) {
        /* After an open quote, the token has only the first byte of a wide character. */
        const Span lack =
            repertoire_first_lack(REPERTOIRE_ASCII, latin1_slice(span_of(text.text), 1, 1));
        if (lack.length > 0) {
            return fail(scan, lack,
                        repertoire_explain(scan->assembly->arena, REPERTOIRE_ASCII, lack));
        }
    }
    if (!open && !doubled && (text.length != 3 || text.text[2] != text.text[0])) {
        return fail(scan, text, "a character term is one ASCII character");
    }
    return (Term){value_absolute(c), text};
}

static Term read_term(Scan *scan, Span text) {
    const Gage *gage = scan->assembly->gage;
    if (words_name(text) == text.length) {
        return read_symbol(scan, text);
    }
    if (text.length == 1 && text.text[0] == gage->location) {
        return (Term){x300_sections_here(scan->assembly), text};
    }
    return text.text[0] == gage->quote || text.text[0] == '"' ? read_character(scan, text)
                                                              : read_number(scan, text);
}

int x300_expression_lex(Term *token, Scan *scan) {
    const Span rest = span_slice(scan->unread, words_blanks(scan->unread), SIZE_MAX);
    const Operator *sign = scan->after_term ? words_operator(rest) : NULL;
    const size_t term = scan->after_term ? 0 : words_term(scan->assembly->gage, rest);
    scan->token = span_slice(rest, 0, sign != NULL ? strlen(sign->text) : MAXIMUM(term, 1));
    scan->unread = span_slice(rest, scan->token.length, SIZE_MAX);
    scan->after_term = term > 0 || is_one_of(rest, 0, ")");
    if (term > 0) {
        *token = read_term(scan, scan->token);
        return TOKEN_TERM;
    }
    *token = (Term){.text = scan->token};
    return sign != NULL                ? sign->token
           : rest.length == 0          ? TOKEN_YYEOF
           : is_one_of(rest, 0, "()")  ? rest.text[0]
           : is_one_of(rest, 0, "+-~") ? TOKEN_SIGN
                                       : TOKEN_X300_EXPRESSION_UNDEF;
}

static Term add(Scan *scan, Term left, GageOperation operation, Term right) {
    const Value addend = operation == GAGE_ADD ? right.value : value_negate(right.value);
    bool simple = value_add(&left.value, &addend);
    for (uint32_t i = 0; i < left.value.term_count; i++) {
        simple &= abs(left.value.terms[i].weight) == 1;
    }
    left.text = span_through(left.text, right.text);
    return simple ? left : fail(scan, left.text, "this has too many relocatable terms");
}

/* Two addresses of one section can be compared. */
Term x300_expression_binary(Scan *scan, Term left, Term sign, Term right) {
    const Operator *found = words_operator(sign.text);
    const Span text = span_through(left.text, right.text);
    if (found->token == TOKEN_SUM) {
        return add(scan, left, found->operation, right);
    }
    if (found->token == TOKEN_COMPARISON && !value_is_absolute(&left.value)) {
        left = add(scan, left, GAGE_SUBTRACT, right);
        right.value = value_absolute(0);
    }
    if (!value_is_absolute(&left.value) || !value_is_absolute(&right.value)) {
        return fail(scan, text, "a relocatable address can only be added and subtracted");
    }
    if ((found->operation == GAGE_DIVIDE || found->operation == GAGE_REMAINDER) &&
        right.value.number == 0) {
        return fail(scan, text, "this divides by zero");
    }
    const int64_t numbers[] = {left.value.number, right.value.number};
    return (Term){value_absolute(gage_calculate(found->operation, numbers[found->swapped],
                                                numbers[!found->swapped])),
                  text};
}

Term x300_expression_unary(Scan *scan, Term sign, Term operand) {
    sign.value = value_absolute(sign.text.text[0] == '~' ? -1 : 0);
    return add(scan, sign, sign.text.text[0] == '+' ? GAGE_ADD : GAGE_SUBTRACT, operand);
}

bool x300_expression_evaluate(Assembly *assembly, Span text, Value *value) {
    Scan scan = {.assembly = assembly, .unread = text};
    /* One term alone, as most operands are, needs no parser. */
    const bool alone = text.length > 0 && words_term(assembly->gage, text) == text.length;
    if (alone) {
        scan.result = read_term(&scan, text).value;
    }
    const int status = alone ? 0 : x300_expression_parse(&scan);
    if (status == PARSER_STACK_FULL) {
        fail(&scan, text, "the expression is nested too deeply");
    } else if (status != 0) {
        fail(&scan, scan.token,
             scan.token.length == 0 ? "a term or a closing parenthesis is missing"
             : scan.token.text > text.text && ascii_is_blank(scan.token.text[-1])
                 ? "the expression has ended before this; is the comment's mark missing?"
                 : "this is out of place in an expression");
    }
    *value = scan.failed ? value_absolute(0) : scan.result;
    return !scan.failed;
}

bool x300_expression_absolute(Assembly *assembly, Span text, int64_t *number) {
    Value value;
    const bool good =
        x300_expression_evaluate(assembly, text, &value) &&
        (value_is_absolute(&value) ||
         x300_assembly_error(assembly, text, "this must be absolute, and is relocatable"));
    *number = good ? value.number : 0;
    return good;
}
