#include "asm8x300/expression.h"

#include <stdlib.h>
#include <string.h>

#include "asm8x300/grammar.tab.h"
#include "asm8x300/sections.h"
#include "asm8x300/terms.h"
#include "asm8x300/words.h"

enum {
    PARSER_STACK_FULL = 2, /* what bison's parser returns */
};

static const char not_for_the_linker[] =
    "a relocatable address can only be added and subtracted, and then shifted right or cut to its "
    "low bits";

static bool is_one_of(Span text, size_t at, const char *marks) {
    return at < text.length && words_is_mark(text.text[at], marks);
}

static size_t past_blanks(Span text, size_t at, bool allowed) {
    return allowed ? at + words_blanks(span_slice(text, at, SIZE_MAX)) : at;
}

/* Past the operators and parentheses that stand before a term. */
static size_t past_openings(const Gage *gage, Span text, size_t at, size_t *depth) {
    for (;;) {
        const GageOperator *unary = words_unary(gage, span_slice(text, at, SIZE_MAX));
        if (unary == NULL && !is_one_of(text, at, "(+-~")) {
            return at;
        }
        const size_t length = unary == NULL ? 1 : strlen(unary->text);
        *depth += text.text[at] == '(';
        at = past_blanks(text, at + length,
                         gage_has(gage, GAGE_BLANKS) || *depth > 0 ||
                             ascii_is_letter(text.text[at + length - 1]));
    }
}

size_t x300_expression_length(Assembly *assembly, Span text) {
    const Gage *gage = assembly->gage;
    const bool blanks = gage_has(gage, GAGE_BLANKS);
    size_t end = 0;
    size_t depth = 0;
    for (size_t at = 0;;) {
        at = past_openings(gage, text, at, &depth);
        const Span term = span_slice(text, at, words_term(gage, span_slice(text, at, SIZE_MAX)));
        if (term.length == 0 || x300_assembly_names_operand(assembly, term)) {
            return end;
        }
        for (end = at + term.length;
             depth > 0 && is_one_of(text, past_blanks(text, end, true), ")"); depth--) {
            end = past_blanks(text, end, true) + 1;
        }
        at = past_blanks(text, end, blanks || depth > 0);
        const GageOperator *sign = words_operator(gage, span_slice(text, at, SIZE_MAX));
        if (sign == NULL) {
            return end;
        }
        at = past_blanks(text, at + strlen(sign->text), blanks || depth > 0);
    }
}

static int token_of(const GageOperator *sign) {
    static const int tokens[] = {
        [GAGE_LEVEL_EITHER] = TOKEN_EITHER,
        [GAGE_LEVEL_BOTH] = TOKEN_BOTH,
        [GAGE_LEVEL_COMPARISON] = TOKEN_COMPARISON,
        [GAGE_LEVEL_OR] = TOKEN_OR,
        [GAGE_LEVEL_AND] = TOKEN_AND,
        [GAGE_LEVEL_SPARE] = TOKEN_SPARE,
        [GAGE_LEVEL_SHIFT] = TOKEN_SHIFT,
        [GAGE_LEVEL_SUM] = TOKEN_SUM,
        [GAGE_LEVEL_PRODUCT] = TOKEN_PRODUCT,
    };
    return sign->formula != NULL ? TOKEN_SIGN : tokens[sign->level];
}

int x300_expression_lex(Term *token, Scan *scan) {
    const Gage *gage = scan->assembly->gage;
    const Span rest = span_slice(scan->unread, words_blanks(scan->unread), SIZE_MAX);
    const GageOperator *sign =
        scan->after_term ? words_operator(gage, rest) : words_unary(gage, rest);
    const size_t term = scan->after_term || sign != NULL ? 0 : words_term(gage, rest);
    scan->token = span_slice(rest, 0, sign != NULL ? strlen(sign->text) : MAXIMUM(term, 1));
    scan->unread = span_slice(rest, scan->token.length, SIZE_MAX);
    scan->after_term = term > 0 || is_one_of(rest, 0, ")");
    if (term > 0) {
        *token = terms_read(scan, scan->token);
        return TOKEN_TERM;
    }
    *token = (Term){.text = scan->token, .sign = sign};
    return sign != NULL                ? token_of(sign)
           : rest.length == 0          ? TOKEN_YYEOF
           : is_one_of(rest, 0, "()")  ? rest.text[0]
           : is_one_of(rest, 0, "+-~") ? TOKEN_SIGN
                                       : TOKEN_X300_EXPRESSION_UNDEF;
}

static Term combine(Scan *scan, Term left, GageOperation operation, Term right) {
    const bool whole = gage_is_whole(left.quantity.part) && gage_is_whole(right.quantity.part);
    bool good = gage_combine(&left.quantity, operation, &right.quantity);
    for (uint32_t i = 0; i < left.quantity.value.term_count; i++) {
        good &= abs(left.quantity.value.terms[i].weight) == 1;
    }
    left.text = span_through(left.text, right.text);
    return good ? left
                : terms_fail(scan, left.text,
                             whole && (operation == GAGE_ADD || operation == GAGE_SUBTRACT)
                                 ? "this has too many relocatable terms"
                                 : not_for_the_linker);
}

static bool compares(GageOperation operation) {
    return operation >= GAGE_EQUAL && operation <= GAGE_NOT_GREATER;
}

/* Two addresses of one section can be compared. */
Term x300_expression_binary(Scan *scan, Term left, Term sign, Term right) {
    const GageOperation operation = sign.sign->operation;
    const GageQuantity zero = {0};
    if (compares(operation) && !value_is_absolute(&left.quantity.value)) {
        left = combine(scan, left, GAGE_SUBTRACT, right);
        right.quantity = zero;
    }
    if ((operation == GAGE_DIVIDE || operation == GAGE_REMAINDER) &&
        value_equal(&right.quantity.value, &zero.value)) {
        return terms_fail(scan, span_through(left.text, right.text), "this divides by zero");
    }
    if (sign.sign->swapped) {
        const GageQuantity first = left.quantity;
        left.quantity = right.quantity;
        right.quantity = first;
    }
    return combine(scan, left, operation, right);
}

Term x300_expression_unary(Scan *scan, Term sign, Term operand) {
    if (sign.sign == NULL) {
        sign.quantity.value = value_absolute(sign.text.text[0] == '~' ? -1 : 0);
        return combine(scan, sign, sign.text.text[0] == '+' ? GAGE_ADD : GAGE_SUBTRACT, operand);
    }
    GageContext context = {.counter = x300_sections_here(scan->assembly),
                           .section = x300_sections_number(scan->assembly)};
    context.operands[0] =
        (GageOperand){.value = operand.quantity.value, .part = operand.quantity.part};
    x300_sections_classify(scan->assembly, &context.operands[0]);
    operand.text = span_through(sign.text, operand.text);
    return gage_reduce(sign.sign->formula, &context, &operand.quantity)
               ? combine(scan, operand, GAGE_ADD, (Term){.text = operand.text})
               : terms_fail(scan, operand.text, not_for_the_linker);
}

static void scan_text(Scan *scan, Span text) {
    /* One term alone, as most operands are, needs no parser. */
    if (text.length > 0 && words_term(scan->assembly->gage, text) == text.length) {
        scan->result = terms_read(scan, text).quantity;
        return;
    }
    scan->unread = text;
    const int status = x300_expression_parse(scan);
    if (status == PARSER_STACK_FULL) {
        terms_fail(scan, text, "the expression is nested too deeply");
    } else if (status != 0) {
        terms_fail(scan, scan->token,
                   scan->token.length == 0 ? "a term or a closing parenthesis is missing"
                   : scan->token.text > text.text && ascii_is_blank(scan->token.text[-1])
                       ? "the expression has ended before this; is the comment's mark missing?"
                       : "this is out of place in an expression");
    }
}

INLINES_ITS_CALLS bool x300_expression_operand(Assembly *assembly, GageOperand *operand) {
    Scan scan = {.assembly = assembly};
    scan_text(&scan, operand->text);
    if (scan.failed) {
        *operand = (GageOperand){.mode = GAGE_MODE_IN_ERROR,
                                 .section = UINT32_MAX,
                                 .text = operand->text,
                                 .numbered = operand->numbered};
        return false;
    }
    operand->value = scan.result.value;
    operand->part = scan.result.part;
    operand->ahead = scan.ahead;
    operand->has_type = scan.has_type && value_is_absolute(&operand->value);
    x300_sections_classify(assembly, operand);
    if (operand->has_type) {
        /* It has failed from the start, so that it reports nothing. */
        Scan typing = {.assembly = assembly, .typing = true, .failed = true};
        scan_text(&typing, operand->text);
        operand->type = typing.result.value.number;
    }
    return true;
}

bool x300_expression_whole(Assembly *assembly, GageOperand *operand) {
    if (x300_expression_operand(assembly, operand) && !gage_is_whole(operand->part)) {
        operand->value = value_absolute(0);
        return x300_assembly_error(
            assembly, operand->text,
            "a part of a relocatable address can only stand in an instruction or in data");
    }
    return operand->mode != GAGE_MODE_IN_ERROR;
}

bool x300_expression_evaluate(Assembly *assembly, Span text, Value *value) {
    GageOperand operand = {.text = text};
    const bool good = x300_expression_whole(assembly, &operand);
    *value = operand.value;
    return good;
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
