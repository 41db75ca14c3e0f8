/* A stretch of text that someone else owns, and ASCII character tests that ignore the locale. */
#ifndef ISERE_BASE_SPAN_H
#define ISERE_BASE_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "lib/base/compiler.h"

typedef struct Span {
    const char *text;
    size_t length;
} Span;

/* The two arguments of "%.*s". */
#define SPAN_PRINTF(span) (int)(span).length, (span).text

static inline Span span_of(const char *text) {
    return (Span){text, strlen(text)};
}

static inline bool span_equals(Span span, const char *text) {
    return strlen(text) == span.length &&
           (span.length == 0 || memcmp(span.text, text, strlen(text)) == 0);
}

bool span_equals_any_case(Span span, const char *text);

/* Up to `length` characters from `start`; whatever lies past the end is left out. */
static inline Span span_slice(Span span, size_t start, size_t length) {
    start = MINIMUM(start, span.length);
    return (Span){span.text + start, MINIMUM(length, span.length - start)};
}

Span span_trim_end(Span span);
Span span_trim(Span span);

/* Fails if the span is empty, holds anything but digits of the radix, or exceeds `limit`. */
bool span_to_number(Span span, uint32_t radix, uint64_t limit, uint64_t *number);

/* From the start of one to the end of another, of the same text. */
static inline Span span_through(Span first, Span last) {
    return (Span){first.text, (size_t)(last.text - first.text) + last.length};
}

static inline bool ascii_is_digit(int c) {
    return c >= '0' && c <= '9';
}

static inline char ascii_upper(int c) {
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static inline bool ascii_is_letter(int c) {
    return (c | ('a' - 'A')) >= 'a' && (c | ('a' - 'A')) <= 'z';
}

static inline bool ascii_is_blank(int c) {
    return c == ' ' || c == '\t';
}

/* 0 to 35 for a digit or a letter, else 36. */
static inline uint32_t ascii_digit_value(int c) {
    if (ascii_is_digit(c)) {
        return (uint32_t)(c - '0');
    }
    return ascii_is_letter(c) ? (uint32_t)(ascii_upper(c) - 'A' + 10) : 36;
}

#endif
