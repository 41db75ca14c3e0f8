/* Turns text of a known encoding into Latin-1, with wide characters for the rest. */
#ifndef ISERE_TEXT_DECODING_H
#define ISERE_TEXT_DECODING_H

#include "lib/text/encoding.h"

typedef enum Accents {
    ACCENTS_COMPOSED,
    ACCENTS_AS_WRITTEN, /* for text that names files, which the host compares byte by byte */
} Accents;

/* Appends the text. CR and LF stay as they are, and other line ends become LF; card images have
 * none. Gives the first byte that the encoding, given or guessed, has no character for, or NULL. */
const uint8_t *decoding_append(Buffer *text, const Input *input, Encoding encoding,
                               const CodePage *page, Accents accents);

/* For a word of a command, in which no character ends a line or the text. */
void decoding_append_word(Buffer *text, Span word);

#endif
