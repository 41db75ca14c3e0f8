/* Inside the suite text is Latin-1, which maps onto EBCDIC one to one. Outside, in messages,
 * listings and text files, it is UTF-8.
 *
 * Any other character is "wide": LATIN1_SUBSTITUTE, and then its code point in five of the control
 * codes 80 to 9F. No language has a use for those bytes, so a wide character passes whole through
 * scanners, macros and copies, and comes back wherever the text is shown. In text that has none a
 * byte is a column; where one may occur, columns are counted with the functions here. */
#ifndef ISERE_TEXT_LATIN1_H
#define ISERE_TEXT_LATIN1_H

#include "lib/base/buffer.h"

enum {
    LATIN1_SUBSTITUTE = 0x1A,
    LATIN1_WIDE_SIZE = 6,
    LATIN1_GUESSED = 1 << 21, /* added to a code point that was a byte of an unknown encoding */
};

void latin1_append(Buffer *text, uint32_t code);

/* The same, but an accent joins the letter before it, if Latin-1 has the two as one. */
void latin1_append_composing(Buffer *text, uint32_t code);

/* Takes the first character of a text that is not empty. */
uint32_t latin1_take(Span *text);

/* Whether it is sure to have no wide character. */
static inline bool latin1_is_narrow(Span text) {
    return text.length < LATIN1_WIDE_SIZE ||
           memchr(text.text, LATIN1_SUBSTITUTE, text.length) == NULL;
}

/* Each character has one, but for an accent that stands over the one before. */
size_t latin1_columns(Span text);

/* The bytes that the first columns take. Past the text's end, each column counts as one. */
size_t latin1_offset(Span text, size_t columns);

/* As span_slice, in columns. */
Span latin1_slice(Span text, size_t start, size_t columns);

/* Appends a byte for each column, with `stand_in` for a wide character. */
void latin1_narrow(Buffer *out, Span text, uint8_t stand_in);

void latin1_to_utf8(Buffer *utf8, Span text);

/* The same, with a dot for each control character but the tab, for display. */
void latin1_to_display(Buffer *utf8, Span text);

/* latin1_to_utf8 undoes it exactly. Fails, appending nothing, if the text is not UTF-8. */
bool latin1_from_utf8(Buffer *text, Span utf8);

static inline bool latin1_is_control(uint8_t c) {
    return (c & 0x7F) < ' ' || c == 0x7F;
}

/* The length of what comes before the first byte above 127. */
size_t latin1_ascii_prefix(Span text);

static inline bool latin1_is_ascii(Span text) {
    return latin1_ascii_prefix(text) == text.length;
}

/* ASCII with even parity, so that a carriage return is 8D. */
static inline uint8_t latin1_with_parity(uint8_t c) {
    const uint32_t folded = (c ^ (c & 0x7FU) >> 4U) & 0xFU;
    return (uint8_t)((c & 0x7FU) | (0x6996U >> folded & 1) << 7);
}

#endif
