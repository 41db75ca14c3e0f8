/* The expressions of `print`, of conditions and of logs: docs/debugger.md has their rules. One is
 * read once, with a machine's symbols, and can then be worked out at any time and without side
 * effects. Nothing is reported: a problem is a text for the user. */
#ifndef ISERE_SIM_DEBUG_FORMULA_H
#define ISERE_SIM_DEBUG_FORMULA_H

#include "sim/debug/values.h"

enum {
    LONGEST_EXPRESSION = 500, /* which bounds how deep it can nest */
};

typedef struct Formula Formula;

/* Of the name or number with which the text starts; or 0. */
size_t formula_word_length(Span text);

/* The text is UTF-8, and may end with `as FORM [LENGTH]`. NULL if there is a problem. Both live in
 * the arena. */
const Formula *formula_read(Arena *arena, const Target *target, Span text, const char **problem);

/* Each returns the problem, which is a constant; or NULL. */
const char *formula_value(const Formula *expression, const Machine *machine, Value *value);
/* For a condition: a floating-point number gives 1 unless it is zero. */
const char *formula_number(const Formula *expression, const Machine *machine, int64_t *number);

/* Reads one and works it out. */
const char *formula_evaluate(Arena *arena, const Target *target, Span text, Value *value);

/* The rest is between its reader and its arithmetic. */

typedef enum Operation {
    OPERATION_VALUE,
    OPERATION_TEXT,    /* a constant of characters; a short one is also its `value` */
    OPERATION_STORAGE, /* at `left`, with the type and the length of `value` */
    OPERATION_FORM,    /* `left`, likewise; a length of 0 stays */
    OPERATION_ADDRESS_OF,
    OPERATION_NEGATE,
    OPERATION_INVERT,
    OPERATION_NOT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_REMAINDER,
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_LEFT,
    OPERATION_RIGHT,
    OPERATION_AND,
    OPERATION_XOR,
    OPERATION_OR,
    OPERATION_LESS,
    OPERATION_AT_MOST,
    OPERATION_GREATER,
    OPERATION_AT_LEAST,
    OPERATION_EQUAL,
    OPERATION_UNEQUAL,
    OPERATION_BOTH,
    OPERATION_EITHER,
} Operation;

struct Formula {
    Operation operation;
    Value value;
    const Formula *left;
    const Formula *right;
    Span text; /* in the machine's code */
};

#endif
