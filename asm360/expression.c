#include "asm360/expression.h"

#include <stdlib.h>
#include <string.h>

#include "asm360/assembly.h"
#include "asm360/grammar.tab.h"
#include "asm360/scanner.lex.h"
#include "asm360/shortcut.h"
#include "lib/text/ebcdic.h"

enum {
    PARSER_STACK_FULL = 2, /* what bison's parser returns */
    TERM_BYTES = 4,
    WEIGHT_LIMIT = 16,
};

void expression_start(Assembly *assembly) {
    assembly->scan.assembly = assembly;
    s360_scanner_lex_init_extra(&assembly->scan, &assembly->scan.scanner);
}

size_t expression_read(Scan *scan, char *buffer, size_t size) {
    const size_t count = MINIMUM(size, scan->unread.length);
    memcpy(buffer, scan->unread.text, count);
    scan->unread = (Span){scan->unread.text + count, scan->unread.length - count};
    return count;
}

static void fail(Scan *scan, Span part, const char *message) {
    if (!scan->failed) {
        assembly_error(scan->assembly, part, "%s", message);
    }
    scan->failed = true;
}

static void report_syntax_error(Scan *scan) {
    const Span token = scan->token;
    const Span rest = span_slice(scan->text, (size_t)(token.text - scan->text.text), SIZE_MAX);
    if (scan->text.length == 0) {
        fail(scan, token, "an operand is missing; a blank ends the operands");
    } else if (token.length == 0) {
        fail(scan, token,
             strchr("+-/(,", token.text[-1]) != NULL
                 ? "a term is missing; a blank ends the operands"
                 : "a term or a closing parenthesis is missing");
    } else if (token.text[0] == '=') {
        fail(scan, token, "a literal can only be an instruction's storage operand, on its own");
    } else if (token.text[0] == '&') {
        fail(scan, token, "an ampersand starts a variable symbol, such as &NAME");
    } else if (token.text[0] == '\'') {
        fail(scan, token,
             statement_enclosed_length(rest) == 0
                 ? "the closing quote is missing"
                 : "a quoted term is X'..', B'..' or C'..'; for a constant write a literal, "
                   "such as =F'1'");
    } else {
        assembly_error(scan->assembly, token, "'%.*s' is out of place in this operand",
                       SPAN_PRINTF(token));
    }
}

static ALWAYS_INLINE void set_term(Expression *term, Value value, uint32_t length) {
    term->value = value;
    term->length = length;
}

static const Symbol *look_up(Scan *scan, Span name) {
    Assembly *assembly = scan->assembly;
    Symbol *symbol = symbols_intern(&assembly->symbols, name);
    assembly_refer(assembly, symbol);
    if (symbol == assembly->own_symbol) {
        return symbol;
    }
    if (!symbol->defined) {
        assembly->equates.missing = symbol;
        assembly_report_undefined(assembly, name);
    } else if ((symbol->flags & SYMBOL_FLAG_PENDING) != 0) {
        assembly->equates.missing = symbol;
        if (scan->scope == SCOPE_EQUATE && !assembly->incomplete) {
            assembly_error(assembly, name,
                           "%s has no value: its EQU leads to an undefined symbol, or in a circle",
                           symbol->name);
        }
    } else if (scan->scope == SCOPE_EARLIER && symbol->settled >= assembly->number) {
        assembly_error(assembly, name,
                       "%s must have its value before this statement, but its EQU on line %u uses "
                       "a later symbol",
                       symbol->name, symbol->place.number);
    } else if (scan->scope == SCOPE_EARLIER && symbol->statement >= assembly->number) {
        assembly_error(assembly, name, "%s must be defined before this statement, not on line %u",
                       symbol->name, symbol->place.number);
    } else if ((symbol->flags & SYMBOL_FLAG_IN_ERROR) == 0) {
        return symbol;
    }
    scan->failed = true;
    return NULL;
}

/* The F of F'1' is not meant as a symbol, and the quote behind it will get the message. */
static bool precedes_quote(const Scan *scan, Span name) {
    const char *next = name.text + name.length;
    return next < scan->text.text + scan->text.length && *next == '\'';
}

void expression_symbol(Scan *scan, Expression *term) {
    const Symbol *symbol = precedes_quote(scan, term->text) ? NULL : look_up(scan, term->text);
    if (symbol == NULL) {
        set_term(term, value_absolute(0), 1);
    } else {
        set_term(term, symbol->value, symbol->length);
    }
}

void expression_location(Scan *scan, Expression *term) {
    Assembly *assembly = scan->assembly;
    const Value *here =
        assembly->literal != NULL ? &assembly->literal->user : assembly->equates.here;
    set_term(term, here != NULL ? *here : sections_here(assembly), assembly->own_length);
}

void expression_length_attribute(Scan *scan, Expression *term) {
    Expression subject = {.text = span_slice(term->text, 2, SIZE_MAX)};
    if (subject.text.text[0] == '*') {
        expression_location(scan, &subject);
    } else {
        /* A constant's length is not known while it is being sized. */
        const Symbol *own = scan->assembly->own_symbol;
        scan->assembly->own_symbol = NULL;
        expression_symbol(scan, &subject);
        scan->assembly->own_symbol = own;
    }
    set_term(term, value_absolute(subject.length), 1);
}

void expression_decimal(Scan *scan, Expression *term) {
    uint64_t number = 0;
    if (!span_to_number(term->text, 10, INT32_MAX, &number)) {
        fail(scan, term->text, "a decimal term is at most 2147483647");
    }
    set_term(term, value_absolute((int64_t)number), 1);
}

static Span inside_quotes(const Expression *term) {
    return span_slice(term->text, 2, term->text.length - 3);
}

/* The 32 bits are a signed number. */
static void set_word(Expression *term, uint64_t word) {
    term->value.number = (int64_t)word - (word > INT32_MAX ? INT64_C(1) << 32 : 0);
    term->value.term_count = 0;
    term->length = 1;
}

void expression_digits(Scan *scan, Expression *term, uint32_t radix) {
    uint64_t word = 0;
    if (!span_to_number(inside_quotes(term), radix, UINT32_MAX, &word)) {
        fail(scan, term->text,
             radix == 2 ? "a binary term has 1 to 32 digits, each 0 or 1"
                        : "a hexadecimal term has 1 to 8 digits, each 0-9 or A-F");
    }
    set_word(term, word);
}

void expression_characters(Scan *scan, Expression *term) {
    const Buffer *characters = &scan->assembly->value;
    uint64_t word = 0;
    if (!assembly_read_string(scan->assembly, inside_quotes(term))) {
        scan->failed = true;
    } else if (characters->size == 0 || characters->size > TERM_BYTES) {
        fail(scan, term->text, "a character term has 1 to 4 characters");
    } else {
        for (size_t i = 0; i < characters->size; i++) {
            word = word << 8 | scan->assembly->code_page->from_latin1[characters->data[i]];
        }
    }
    set_word(term, word);
}

static void check_size(Scan *scan, Expression *result) {
    if (result->value.number < INT32_MIN || result->value.number > INT32_MAX) {
        fail(scan, result->text, "the value does not fit in 32 bits");
    }
    if (scan->failed) {
        result->value = value_absolute(0);
    }
}

static bool add(Value *sum, Value addend) {
    bool simple_enough = value_add(sum, &addend);
    for (uint32_t i = 0; i < sum->term_count; i++) {
        simple_enough &= abs(sum->terms[i].weight) <= WEIGHT_LIMIT;
    }
    return simple_enough;
}

void expression_binary(Scan *scan, Expression *left, char operation, const Expression *right) {
    left->text = span_through(left->text, right->text);
    if (operation == '+' || operation == '-') {
        if (value_is_absolute(&right->value)) {
            left->value.number += operation == '+' ? right->value.number : -right->value.number;
        } else if (!add(&left->value,
                        operation == '+' ? right->value : value_negate(right->value))) {
            fail(scan, left->text, "the expression has too many relocatable terms");
        }
    } else if (!value_is_absolute(&left->value) || !value_is_absolute(&right->value)) {
        fail(scan, left->text,
             "a relocatable term cannot be multiplied or divided; subtract the start of its "
             "section first");
    } else if (operation == '*') {
        left->value.number *= right->value.number;
    } else {
        /* By IBM's rule, division by zero is valid and gives zero. */
        left->value.number =
            right->value.number == 0 ? 0 : left->value.number / right->value.number;
    }
    check_size(scan, left);
}

void expression_unary(Scan *scan, Expression *sign, const Expression *operand) {
    set_term(sign, sign->text.text[0] == '-' ? value_negate(operand->value) : operand->value,
             operand->length);
    sign->text = span_through(sign->text, operand->text);
    check_size(scan, sign);
}

void expression_enclose(Expression *opening, const Expression *inner, const Expression *closing) {
    set_term(opening, inner->value, inner->length);
    opening->text = span_through(opening->text, closing->text);
}

void expression_finish(Scan *scan, const Expression *main, const Expression *first,
                       const Expression *second) {
    scan->result->main = *main;
    if (first != NULL) {
        scan->result->first = *first;
    }
    if (second != NULL) {
        scan->result->second = *second;
    }
}

static NEVER_INLINE bool run_grammar(Scan *scan, size_t literal_length) {
    const Span text = scan->text;
    scan->token = (Span){text.text, literal_length};
    scan->unread = (Span){text.text + literal_length, text.length - literal_length};
    scan->literal_first = literal_length > 0;
    s360_scanner_restart(NULL, scan->scanner);
    const int status = s360_grammar_parse(scan->scanner, scan);
    if (status == PARSER_STACK_FULL) {
        fail(scan, text, "the expression is nested too deeply");
    } else if (status != 0 && !scan->failed) {
        report_syntax_error(scan);
    }
    return status == 0 && !scan->failed;
}

/* The first `literal_length` characters are a literal, whose value is in result->main. */
static ALWAYS_INLINE bool parse(Assembly *assembly, Span text, size_t literal_length, Scope scope,
                                Operand *result) {
    Scan *scan = &assembly->scan;
    scan->text = text;
    scan->scope = scope;
    scan->failed = false;
    scan->result = result;
    result->first.text.length = 0;
    result->second.text.length = 0;
    if (literal_length > 0) {
        return literal_length == text.length || run_grammar(scan, literal_length);
    }
    return shortcut_parse(scan) ? !scan->failed : run_grammar(scan, 0);
}

bool expression_evaluate(Assembly *assembly, Span text, Scope scope, Expression *result) {
    Operand operand;
    if (!parse(assembly, text, 0, scope, &operand)) {
        return false;
    }
    *result = operand.main;
    return operand.main.text.length == text.length ||
           assembly_error(assembly, span_slice(text, operand.main.text.length, SIZE_MAX),
                          "only a storage operand takes a register or a length in parentheses");
}

bool expression_operand(Assembly *assembly, Span text, Operand *result) {
    if (text.length == 0 || text.text[0] != '=') {
        return parse(assembly, text, 0, SCOPE_ALL, result);
    }
    return literals_use(assembly, text, &result->main) &&
           parse(assembly, text, result->main.text.length, SCOPE_ALL, result);
}

bool expression_in_range(Assembly *assembly, const Expression *expression, const Range *range,
                         int32_t *number) {
    const int64_t value = expression->value.number;
    if (!value_is_absolute(&expression->value)) {
        return assembly_error(assembly, expression->text,
                              "%s must be absolute, and %.*s is relocatable", range->name,
                              SPAN_PRINTF(expression->text));
    }
    if (value < range->lowest || value > range->highest) {
        return range->lowest == range->highest
                   ? assembly_error(assembly, expression->text, "%s can only be %d, not %d",
                                    range->name, range->lowest, (int32_t)value)
                   : assembly_error(assembly, expression->text, "%s must be from %d to %d, not %d",
                                    range->name, range->lowest, range->highest, (int32_t)value);
    }
    *number = (int32_t)value;
    return true;
}

bool expression_evaluate_number(Assembly *assembly, Span text, Scope scope, const Range *range,
                                int32_t *number) {
    Expression expression;
    return expression_evaluate(assembly, text, scope, &expression) &&
           expression_in_range(assembly, &expression, range, number);
}
