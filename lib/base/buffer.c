#include "lib/base/buffer.h"

#include <stdio.h>
#include <string.h>

#include "lib/base/bytes.h"

enum {
    FIRST_CAPACITY = 64,
};

Buffer buffer_make(Arena *arena) {
    return (Buffer){.arena = arena};
}

void buffer_grow(Buffer *buffer, size_t count) {
    const size_t capacity = MAXIMUM(buffer->capacity * 2, buffer->size + count + FIRST_CAPACITY);
    buffer->data = arena_grow(buffer->arena, buffer->data, buffer->capacity, capacity);
    buffer->capacity = capacity;
}

void buffer_append_text(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_append_fill(Buffer *buffer, uint8_t byte, size_t count) {
    memset(buffer_extend(buffer, count), byte, count);
}

void buffer_append_big_endian(Buffer *buffer, size_t size, uint64_t value) {
    bytes_store(buffer_extend(buffer, size), size, value);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length > 0) {
        vsnprintf((char *)buffer_extend(buffer, (size_t)length), (size_t)length + 1, format,
                  arguments);
    }
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_text(Buffer *buffer) {
    *buffer_extend(buffer, 0) = '\0';
    return (const char *)buffer->data;
}
