/* Operand expressions, evaluated as grammar.y parses them. Each function reports why it fails. */
#ifndef ISERE_ASM360_EXPRESSION_H
#define ISERE_ASM360_EXPRESSION_H

#include "lib/asm/value.h"
#include "lib/base/span.h"

typedef struct Assembly Assembly;

typedef struct Expression {
    Value value;     /* an address counts from the start of its section */
    Span text;       /* empty if the expression was left out */
    uint32_t length; /* the length attribute of its leftmost term */
} Expression;

/* MAIN, MAIN(FIRST), MAIN(FIRST,SECOND) or MAIN(,SECOND). */
typedef struct Operand {
    Expression main;
    Expression first;
    Expression second;
} Operand;

typedef enum Scope {
    SCOPE_ALL,
    SCOPE_EARLIER, /* only the symbols of earlier statements */
    SCOPE_EQUATE,  /* all, for an EQU, which must say so if one of them never gets its value */
} Scope;

/* What an absolute operand is called in messages, and the values that it may take. */
typedef struct Range {
    const char *name;
    int32_t lowest;
    int32_t highest;
} Range;

bool expression_evaluate(Assembly *assembly, Span text, Scope scope, Expression *result);

/* A storage operand, which may start with a literal. */
bool expression_operand(Assembly *assembly, Span text, Operand *result);

bool expression_in_range(Assembly *assembly, const Expression *expression, const Range *range,
                         int32_t *number);

/* Reads the digits that open the text, up to as many as cannot overflow. Returns how many. */
static inline size_t expression_leading_digits(Span text, int32_t *number) {
    enum {
        SAFE_DIGITS = 9,
    };
    const size_t most = MINIMUM(text.length, (size_t)SAFE_DIGITS);
    size_t length = 0;
    int32_t total = 0;
    for (; length < most && ascii_is_digit(text.text[length]); length++) {
        total = total * 10 + (text.text[length] - '0');
    }
    *number = total;
    return length;
}

bool expression_evaluate_number(Assembly *assembly, Span text, Scope scope, const Range *range,
                                int32_t *number);

/* Evaluates an absolute expression, and checks its range. Very often it is one decimal term. */
static inline bool expression_number(Assembly *assembly, Span text, Scope scope, const Range *range,
                                     int32_t *number) {
    int32_t decimal = 0;
    if (text.length > 0 && expression_leading_digits(text, &decimal) == text.length &&
        decimal >= range->lowest && decimal <= range->highest) {
        *number = decimal;
        return true;
    }
    return expression_evaluate_number(assembly, text, scope, range, number);
}

/* The rest is for the scanner and the grammar. */

typedef struct Scan {
    Assembly *assembly;
    void *scanner;
    Span text;
    Span unread;
    Span token;         /* the last one */
    bool literal_first; /* result->main is a literal, to be given as the first token */
    Scope scope;
    bool failed;
    Operand *result;
} Scan;

void expression_start(Assembly *assembly);

size_t expression_read(Scan *scan, char *buffer, size_t size);

/* Terms. Each is given its text, and fills in the rest. */
void expression_symbol(Scan *scan, Expression *term);
void expression_location(Scan *scan, Expression *term);
void expression_length_attribute(Scan *scan, Expression *term);
void expression_decimal(Scan *scan, Expression *term);
void expression_digits(Scan *scan, Expression *term, uint32_t radix);
void expression_characters(Scan *scan, Expression *term);

/* Each leaves its result in its first expression. */
void expression_binary(Scan *scan, Expression *left, char operation, const Expression *right);
void expression_unary(Scan *scan, Expression *sign, const Expression *operand);
void expression_enclose(Expression *opening, const Expression *inner, const Expression *closing);

void expression_finish(Scan *scan, const Expression *main, const Expression *first,
                       const Expression *second);

#endif
