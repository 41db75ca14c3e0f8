/* Code points: UTF-8, and the accents that make letters of Latin-1. */
#ifndef ISERE_TEXT_UNICODE_H
#define ISERE_TEXT_UNICODE_H

#include "lib/base/buffer.h"

enum {
    UNICODE_NEXT_LINE = 0x85,
    UNICODE_LINE_SEPARATOR = 0x2028,
    UNICODE_PARAGRAPH_SEPARATOR = 0x2029,
    UNICODE_BYTE_ORDER_MARK = 0xFEFF,
    UNICODE_REPLACEMENT = 0xFFFD,
    UNICODE_LAST = 0x10FFFF,
    UTF8_LONGEST = 4,
};

void unicode_append(Buffer *utf8, uint32_t code);

/* Of the sequence that a byte starts; 0 if it starts none. */
size_t unicode_sequence_length(uint8_t lead);

/* Takes the first character. Fails, taking nothing, at the end or if it is not well formed. */
bool unicode_take(Span *utf8, uint32_t *code);

bool unicode_is_utf8(Span bytes);

/* Whether it stands over the character before, and so has no column of its own. */
static inline bool unicode_is_accent(uint32_t code) {
    return code >= 0x300 && code <= 0x36F;
}

static inline bool unicode_ends_line(uint32_t code) {
    return code == UNICODE_NEXT_LINE || code == UNICODE_LINE_SEPARATOR ||
           code == UNICODE_PARAGRAPH_SEPARATOR;
}

/* The cells that a terminal gives it: 0, 1 or 2. */
uint32_t unicode_cells(uint32_t code);

/* The letter of Latin-1 that the two make, or 0. */
uint8_t unicode_compose(uint32_t letter, uint32_t accent);

/* Appends the text with those letters taken apart again. */
void unicode_decompose(Buffer *out, Span utf8);

#endif
