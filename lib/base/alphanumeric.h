/* For scanners, to which a table is quicker than the tests of span.h. */
#ifndef ISERE_BASE_ALPHANUMERIC_H
#define ISERE_BASE_ALPHANUMERIC_H

#include <stdint.h>

/* Each letter's capital, each digit itself, and 0 for the other characters. */
extern const uint8_t alphanumeric_folded[UINT8_MAX + 1];

#endif
