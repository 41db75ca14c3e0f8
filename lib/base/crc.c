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

uint32_t crc32_continue(uint32_t crc, Span data) {
    uint32_t nibbles[16];
    for (uint32_t i = 0; i < 16; i++) {
        nibbles[i] = i;
        for (uint32_t bit = 0; bit < 4; bit++) {
            nibbles[i] = nibbles[i] >> 1 ^ ((nibbles[i] & 1) != 0 ? POLYNOMIAL : 0);
        }
    }
    crc = ~crc;
    for (size_t i = 0; i < data.length; i++) {
        crc ^= (uint8_t)data.text[i];
        crc = crc >> 4 ^ nibbles[crc & 0xF];
        crc = crc >> 4 ^ nibbles[crc & 0xF];
    }
    return ~crc;
}
