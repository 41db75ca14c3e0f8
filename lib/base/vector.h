/* Growable arrays in an arena. A zeroed vector is empty. Pushing may move the items. */
#ifndef ISERE_BASE_VECTOR_H
#define ISERE_BASE_VECTOR_H

#include <stddef.h>

#include "lib/base/arena.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Appends a value, such as a compound literal. `vector` is evaluated more than once, and the value
 * must not read it. */
#define VECTOR_PUSH(arena, vector, ...)                                                            \
    do {                                                                                           \
        if ((vector)->count == (vector)->capacity) {                                               \
            (vector)->items =                                                                      \
                vector_grow((arena), (vector)->items, &(vector)->capacity,                         \
                            sizeof(*(vector)->items) /* NOLINT(bugprone-sizeof-*) */);             \
        }                                                                                          \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                          \
        (vector)->count++;                                                                         \
    } while (0)

/* Makes room in a vector that is empty, which spares it the copies of growing. */
#define VECTOR_RESERVE(arena, vector, wanted)                                                      \
    ((vector)->capacity = (wanted),                                                                \
     (vector)->items = arena_allocate((arena), (vector)->capacity * sizeof(*(vector)->items)))

#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])

static inline void *vector_grow(Arena *arena, void *items, size_t *capacity, size_t item_size) {
    const size_t old_size = *capacity * item_size;
    *capacity = *capacity == 0 ? 4 : *capacity * 2;
    return arena_grow(arena, items, old_size, *capacity * item_size);
}

#endif
