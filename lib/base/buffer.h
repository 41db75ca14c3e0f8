/* A growable run of bytes or text in an arena. Appending may move the data. */
#ifndef ISERE_BASE_BUFFER_H
#define ISERE_BASE_BUFFER_H

#include <stdarg.h>
#include <stdint.h>

#include "lib/base/arena.h"
#include "lib/base/span.h"

typedef struct Buffer {
    Arena *arena;
    uint8_t *data;
    size_t size; /* may be lowered, to drop the end */
    size_t capacity;
} Buffer;

Buffer buffer_make(Arena *arena);

/* Makes room for `count` more bytes, and for the NUL of buffer_text. */
void buffer_grow(Buffer *buffer, size_t count);

/* Appends `count` bytes for the caller to fill, and returns the first. */
static inline uint8_t *buffer_extend(Buffer *buffer, size_t count) {
    if (UNLIKELY(buffer->data == NULL || count >= buffer->capacity - buffer->size)) {
        buffer_grow(buffer, count);
    }
    buffer->size += count;
    return buffer->data + buffer->size - count;
}

static inline void buffer_append(Buffer *buffer, const void *data, size_t size) {
    if (size > 0) {
        memcpy(buffer_extend(buffer, size), data, size);
    }
}

static inline void buffer_append_byte(Buffer *buffer, uint8_t byte) {
    *buffer_extend(buffer, 1) = byte;
}

void buffer_append_text(Buffer *buffer, const char *text);
void buffer_append_fill(Buffer *buffer, uint8_t byte, size_t count);
void buffer_append_big_endian(Buffer *buffer, size_t size, uint64_t value);

/* At least `width` upper-case digits, padded on the left with `pad`. Much faster than printf, as
 * the radix is mostly a constant. */
static inline void buffer_append_digits(Buffer *buffer, uint64_t value, uint32_t radix,
                                        size_t width, char pad) {
    size_t count = 1;
    for (uint64_t rest = value / radix; rest != 0; rest /= radix) {
        count++;
    }
    width = MAXIMUM(width, count);
    uint8_t *digits = buffer_extend(buffer, width);
    for (size_t i = 1; i <= width; i++, value /= radix) {
        digits[width - i] = (uint8_t)(i <= count ? "0123456789ABCDEF"[value % radix] : pad);
    }
}

void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* The contents as a string or a span, good until the next change. */
const char *buffer_text(Buffer *buffer);

static inline Span buffer_span(const Buffer *buffer) {
    return (Span){buffer->data == NULL ? "" : (const char *)buffer->data, buffer->size};
}

#endif
