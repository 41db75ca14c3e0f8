/* The expressions of conditional assembly. Each function stops where its expression ends, and
 * reports why it fails. */
#ifndef ISERE_ASM360_MACRO_EVALUATE_H
#define ISERE_ASM360_MACRO_EVALUATE_H

#include "asm360/macro/variables.h"

/* An arithmetic expression; or a logical one, which gives 0 or 1. */
bool evaluate_number(Cursor *cursor, int32_t *number);

/* A logical expression in its parentheses. */
bool evaluate_condition(Cursor *cursor, bool *holds);

/* Appends a character expression's value to the expander's text. */
bool evaluate_string(Cursor *cursor);

/* Decimal, X'..', B'..' or C'..'. It reports nothing. */
bool evaluate_self_defining_term(const CodePage *page, Span text, int32_t *number);

#endif
