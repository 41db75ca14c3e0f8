/* EBCDIC, to and from Latin-1. The mapping is one to one. */
#ifndef ISERE_TEXT_EBCDIC_H
#define ISERE_TEXT_EBCDIC_H

#include "lib/base/span.h"

enum {
    EBCDIC_BLANK = 0x40,
    CARD_COLUMNS = 80,
    EBCDIC_USUAL_PAGE = 37,
};

typedef struct CodePage {
    uint32_t number;
    uint8_t from_latin1[256];
    uint8_t to_latin1[256];
} CodePage;

/* NULL unless it is 37, 500, 1047 or 297. */
const CodePage *ebcdic_page(uint64_t number);

/* It also serves for letters, digits and the period, which all pages have alike. */
const CodePage *ebcdic_usual_page(void);

/* Whether the code's character depends on the page. */
bool ebcdic_varies(uint8_t code);

/* Fills a field with the text, cut short or padded with blanks. */
void ebcdic_encode(const CodePage *page, uint8_t *field, size_t width, Span text);

void ebcdic_decode(const CodePage *page, char *text, const uint8_t *field, size_t width);

#endif
