#include "lib/base/crc.h"

#define POLYNOMIAL UINT32_C(0xEDB88320)
#define POLYNOMIAL_16 0xA001

uint16_t crc16_continue(uint16_t crc, uint8_t byte) {
    crc ^= byte;
    for (uint32_t bit = 0; bit < 8; bit++) {
        crc = (uint16_t)(crc >> 1 ^ ((crc & 1) != 0 ? POLYNOMIAL_16 : 0));
    }
    return crc;
}

enum {
    STRIDE = 8,
};

/* Table n gives what a byte comes to when n more have followed it, so that several can be taken at
 * once. A saved room is many megabytes. */
uint32_t crc32_continue(uint32_t crc, Span data) {
    uint32_t tables[STRIDE][256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (uint32_t bit = 0; bit < 8; bit++) {
            remainder = remainder >> 1 ^ ((remainder & 1) != 0 ? POLYNOMIAL : 0);
        }
        tables[0][byte] = remainder;
    }
    for (uint32_t n = 1; n < STRIDE; n++) {
        for (uint32_t byte = 0; byte < 256; byte++) {
            tables[n][byte] = tables[n - 1][byte] >> 8 ^ tables[0][tables[n - 1][byte] & 0xFF];
        }
    }
    const uint8_t *next = (const uint8_t *)data.text;
    size_t left = data.length;
    crc = ~crc;
    for (; left >= STRIDE; left -= STRIDE, next += STRIDE) {
        crc = tables[7][(next[0] ^ crc) & 0xFF] ^ tables[6][(next[1] ^ crc >> 8) & 0xFF] ^
              tables[5][(next[2] ^ crc >> 16) & 0xFF] ^ tables[4][next[3] ^ crc >> 24] ^
              tables[3][next[4]] ^ tables[2][next[5]] ^ tables[1][next[6]] ^ tables[0][next[7]];
    }
    for (; left > 0; left--, next++) {
        crc = crc >> 8 ^ tables[0][(*next ^ crc) & 0xFF];
    }
    return ~crc;
}
