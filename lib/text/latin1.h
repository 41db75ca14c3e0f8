/* Inside the suite text is Latin-1: one byte is one column, and maps onto EBCDIC one to one.
 * Outside, in messages, listings and text files, it is UTF-8. */
#ifndef ISERE_TEXT_LATIN1_H
#define ISERE_TEXT_LATIN1_H

#include "lib/base/buffer.h"

enum {
    LAST_LATIN1_LEAD = 0xC3,  /* a higher byte of UTF-8 starts a character that Latin-1 lacks */
    LATIN1_SUBSTITUTE = 0x1A, /* stands for a character that Latin-1, and so EBCDIC, lacks */
};

void latin1_to_utf8(Buffer *utf8, Span text);

/* The same, with a dot for each control character but the tab, for display. */
void latin1_to_display(Buffer *utf8, Span text);

/* Fails, appending nothing, if the text is not well-formed UTF-8. */
bool latin1_from_utf8(Buffer *text, Span utf8);

static inline bool latin1_is_control(uint8_t c) {
    return (c & 0x7F) < ' ' || c == 0x7F;
}

bool latin1_is_ascii(Span text);

/* ASCII with even parity, so that a carriage return is 8D. */
static inline uint8_t latin1_with_parity(uint8_t c) {
    const uint32_t folded = (c ^ (c & 0x7FU) >> 4U) & 0xFU;
    return (uint8_t)((c & 0x7FU) | (0x6996U >> folded & 1) << 7);
}

#endif
