#include "workbench/protocol/base64.h"

enum {
    DIGIT_BITS = 6,
    DIGITS = 1 << DIGIT_BITS,
    GROUP_DIGITS = 4,
    GROUP_BYTES = 3,
};

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_append(Buffer *text, Span bytes) {
    for (; bytes.length > 0; bytes = span_slice(bytes, GROUP_BYTES, SIZE_MAX)) {
        uint32_t group = 0;
        for (size_t i = 0; i < GROUP_BYTES; i++) {
            group = group << 8 | (i < bytes.length ? (uint8_t)bytes.text[i] : 0U);
        }
        for (size_t i = 0; i < GROUP_DIGITS; i++) {
            const uint32_t digit = (group >> DIGIT_BITS * (GROUP_DIGITS - 1 - i)) % DIGITS;
            buffer_append_byte(text, i <= bytes.length ? (uint8_t)alphabet[digit] : '=');
        }
    }
}

bool base64_decode(Buffer *bytes, Span text) {
    for (size_t i = 0; i < 2 && text.length > 0 && text.text[text.length - 1] == '='; i++) {
        text.length--;
    }
    uint32_t held = 0;
    uint32_t bits = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char *digit = memchr(alphabet, text.text[i], DIGITS);
        if (digit == NULL) {
            return false;
        }
        held = held << DIGIT_BITS | (uint32_t)(digit - alphabet);
        bits += DIGIT_BITS;
        if (bits >= 8) {
            bits -= 8;
            buffer_append_byte(bytes, (uint8_t)(held >> bits));
        }
    }
    return bits < DIGIT_BITS;
}
