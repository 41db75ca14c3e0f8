/* For the noun behind a count in a message, as in "%zu card%s". */
#ifndef ISERE_TEXT_PLURAL_H
#define ISERE_TEXT_PLURAL_H

#include <stdint.h>

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
