/* Most operands have a plain shape, for which starting the scanner and the parser would be most of
 * the work: a term or a sum of two, and perhaps a term or two in parentheses. */
#ifndef ISERE_ASM360_SHORTCUT_H
#define ISERE_ASM360_SHORTCUT_H

#include "asm360/expression.h"

/* Does for scan->text just what the parser would. If it has another shape, does nothing, and
 * returns false. */
bool shortcut_parse(Scan *scan);

/* Reads the digits that open the text, up to as many as cannot overflow. Returns how many. */
static inline size_t shortcut_decimal(Span text, int32_t *number) {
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

#endif
