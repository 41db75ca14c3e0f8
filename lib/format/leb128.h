/* DWARF's numbers of any length: seven bits to a byte, the lowest first, with the top bit set in
 * all but the last. */
#ifndef ISERE_FORMAT_LEB128_H
#define ISERE_FORMAT_LEB128_H

#include "lib/base/buffer.h"

enum {
    LEB128_BITS = 7,
    LEB128_MORE = 0x80,
    LEB128_SIGN = 0x40,
    LEB128_DIGIT = 0x7F,
};

static inline void leb128_append(Buffer *buffer, uint64_t number) {
    for (; number > LEB128_DIGIT; number >>= LEB128_BITS) {
        buffer_append_byte(buffer, (uint8_t)(number | LEB128_MORE));
    }
    buffer_append_byte(buffer, (uint8_t)number);
}

static inline void leb128_append_signed(Buffer *buffer, int64_t number) {
    while (number < -LEB128_SIGN || number >= LEB128_SIGN) {
        const int64_t digit = (int64_t)((uint64_t)number & LEB128_DIGIT);
        buffer_append_byte(buffer, (uint8_t)(digit | LEB128_MORE));
        number = (number - digit) / LEB128_MORE;
    }
    buffer_append_byte(buffer, (uint8_t)((uint64_t)number & LEB128_DIGIT));
}

/* Takes a number off the front. Fails if it is cut short, or needs more than 32 bits. */
static inline bool leb128_take(Span *bytes, uint32_t *number) {
    uint64_t sum = 0;
    for (size_t i = 0; i < bytes->length && i * LEB128_BITS < 32; i++) {
        const uint8_t byte = (uint8_t)bytes->text[i];
        sum |= (uint64_t)(byte & LEB128_DIGIT) << (i * LEB128_BITS);
        if ((byte & LEB128_MORE) == 0) {
            *bytes = span_slice(*bytes, i + 1, SIZE_MAX);
            *number = (uint32_t)sum;
            return sum <= UINT32_MAX;
        }
    }
    return false;
}

#endif
