/* Operand expressions, evaluated as grammar.y parses them. What a mark means depends on the target,
 * and on whether a term is due, so words.h finds the tokens. */
#ifndef ISERE_ASM8X300_EXPRESSION_H
#define ISERE_ASM8X300_EXPRESSION_H

#include "lib/isa/gage.h"

typedef struct Assembly Assembly;

/* The length of the expression that opens the text, judged by its form alone. It stops short of an
 * operator that no term follows, which may belong to the operand's form. */
size_t x300_expression_length(Assembly *assembly, Span text);

/* The whole text. Reports why it fails, and then gives zero. */
bool x300_expression_evaluate(Assembly *assembly, Span text, Value *value);
bool x300_expression_absolute(Assembly *assembly, Span text, int64_t *number);

/* The rest is for the grammar. */

typedef struct Term {
    Value value;
    Span text;
} Term;

typedef struct Scan {
    Assembly *assembly;
    Span unread;
    Span token; /* the last one */
    bool after_term;
    bool failed;
    Value result;
} Scan;

int x300_expression_lex(Term *token, Scan *scan);
Term x300_expression_binary(Scan *scan, Term left, Term sign, Term right);

/* `sign` is +, - or ~. */
Term x300_expression_unary(Scan *scan, Term sign, Term operand);

#endif
