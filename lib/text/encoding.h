/* Tells from its contents how a text file is encoded, and turns it into Latin-1. */
#ifndef ISERE_TEXT_ENCODING_H
#define ISERE_TEXT_ENCODING_H

#include "lib/text/ebcdic.h"
#include "lib/text/input.h"

typedef enum Encoding {
    ENCODING_BINARY, /* not text */
    ENCODING_BYTES,  /* ASCII, UTF-8, or else Latin-1 */
    ENCODING_UTF16,
    ENCODING_PAPER_TAPE, /* ASCII with mark or parity in the eighth bit */
    ENCODING_EBCDIC,     /* 80-byte card images */
} Encoding;

Encoding encoding_detect(const Input *input, const CodePage *page);

/* Appends the text. Line ends stay as they are; card images have none. */
void encoding_decode(Buffer *text, const Input *input, Encoding encoding, const CodePage *page);

#endif
