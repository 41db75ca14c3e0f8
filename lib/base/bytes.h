/* Numbers in byte arrays, whatever the host's order and alignment. All but two are big-endian. */
#ifndef ISERE_BASE_BYTES_H
#define ISERE_BASE_BYTES_H

#include <stddef.h>
#include <stdint.h>

static inline uint16_t bytes_load16(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t bytes_load32(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static inline uint64_t bytes_load64(const uint8_t *bytes) {
    return (uint64_t)bytes_load32(bytes) << 32 | bytes_load32(bytes + 4);
}

static inline void bytes_store16(uint8_t *bytes, uint16_t value) {
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static inline void bytes_store32(uint8_t *bytes, uint32_t value) {
    bytes[0] = (uint8_t)(value >> 24);
    bytes[1] = (uint8_t)(value >> 16);
    bytes[2] = (uint8_t)(value >> 8);
    bytes[3] = (uint8_t)value;
}

static inline void bytes_store64(uint8_t *bytes, uint64_t value) {
    bytes_store32(bytes, (uint32_t)(value >> 32));
    bytes_store32(bytes + 4, (uint32_t)value);
}

/* Any size up to 8 bytes. */
static inline uint64_t bytes_load(const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static inline void bytes_store(uint8_t *bytes, size_t size, uint64_t value) {
    for (size_t i = size; i > 0; i--) {
        bytes[i - 1] = (uint8_t)value;
        value >>= 8;
    }
}

/* Copies them with the last first. The two do not overlap. */
static inline void bytes_reverse(uint8_t *to, const uint8_t *from, size_t size) {
    size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        const uint8_t *last = from + size - 4 - i;
        bytes_store32(to + i, (uint32_t)last[3] << 24 | (uint32_t)last[2] << 16 |
                                  (uint32_t)last[1] << 8 | last[0]);
    }
    for (; i < size; i++) {
        to[i] = from[size - 1 - i];
    }
}

/* Up to 4 bytes, the lowest first. */
static inline uint32_t bytes_load_little(const uint8_t *bytes, size_t size) {
    uint32_t value = 0;
    while (size > 0) {
        value = value << 8 | bytes[--size];
    }
    return value;
}

static inline void bytes_store_little(uint8_t *bytes, size_t size, uint64_t value) {
    for (size_t i = 0; i < size; i++, value >>= 8) {
        bytes[i] = (uint8_t)value;
    }
}

#endif
