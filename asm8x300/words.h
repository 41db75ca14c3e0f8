/* The terms, operators and lists of a target's source, judged by their form alone. Each function
 * gives the length of what opens the text, or 0. */
#ifndef ISERE_ASM8X300_WORDS_H
#define ISERE_ASM8X300_WORDS_H

#include "lib/base/alphanumeric.h"
#include "lib/isa/gage.h"

size_t words_name(const Gage *gage, Span text);

/* With its quotes. One that is not closed takes the rest of the text. */
size_t words_quoted(const Gage *gage, Span text);

/* One character of what stands between quotes, which is not empty. The code of an escape that does
 * not exist is -1. */
size_t words_character(const Gage *gage, Span inside, char quote, int *code);

#define WORDS_NO_SUCH_ESCAPE                                                                       \
    "the escapes are \\a \\b \\e \\f \\n \\r \\t \\v \\\\ \\' \\\", and a byte as in \\x1B or "    \
    "\\033"

/* A name, a number, a character or the location. */
size_t words_term(const Gage *gage, Span text);

/* One that stands between two terms, or NULL. */
const GageOperator *words_operator(const Gage *gage, Span text);

/* One of the description's that stands before a term, or NULL. A word such as LOW is a name where
 * no term follows it. */
const GageOperator *words_unary(const Gage *gage, Span text);

/* The prefix of a number that opens the text, or NULL. */
const GageName *words_prefix(const Gage *gage, Span text);

static inline size_t words_blanks(Span text) {
    size_t length = 0;
    while (length < text.length && ascii_is_blank(text.text[length])) {
        length++;
    }
    return length;
}

/* Up to the first of the marks that is outside quotes, and outside brackets if `nested`. */
size_t words_before(const Gage *gage, Span text, const char *marks, bool nested);

/* Takes a list's next operand. The list is left with a NULL text after the last. */
bool words_next_operand(const Gage *gage, Span *list, Span *operand);

/* Without its quotes, if it has them. */
Span words_unquoted(const Gage *gage, Span text);

static inline bool words_is_plain(char c) {
    return alphanumeric_folded[(uint8_t)c] != 0 || c == '_';
}

/* For a few marks this is faster than strchr. */
static inline bool words_is_mark(char c, const char *marks) {
    while (*marks != '\0' && *marks != c) {
        marks++;
    }
    return *marks != '\0';
}

#endif
