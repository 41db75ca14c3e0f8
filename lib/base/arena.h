/* All memory comes from arenas and is freed with them, so no other module frees anything.
 * Allocation never returns NULL: when the host has no more, the owner's handler is called. */
#ifndef ISERE_BASE_ARENA_H
#define ISERE_BASE_ARENA_H

#include <stdarg.h>
#include <stddef.h>

#include "lib/base/compiler.h"
#include "lib/base/span.h"

typedef struct ArenaBlock ArenaBlock;

typedef struct Arena {
    ArenaBlock *blocks;
    char *free_space;
    size_t free_size;
    size_t taken;            /* from the host, in all */
    void (*exhausted)(void); /* must not return */
    bool principal; /* of its program, and so likely to grow: it takes large blocks sooner */
} Arena;

Arena arena_make(void (*exhausted)(void));

/* Frees everything. The arena may be used again, unless it lay in its own memory. */
void arena_release(Arena *arena);

/* Calls the handler, for a library that has been refused memory of its own. */
_Noreturn void arena_give_up(const Arena *arena);

/* Zeroed, and aligned for any scalar that the project uses. */
void *arena_allocate(Arena *arena, size_t size);

/* Grows an allocation, which may move. The added bytes are not zeroed. */
void *arena_grow(Arena *arena, void *memory, size_t old_size, size_t new_size);

/* For an allocation that is no longer needed. Only a large one is freed before the arena is. */
void arena_give_back(Arena *arena, void *memory, size_t size);

/* Copies text and adds a NUL. */
char *arena_copy(Arena *arena, const char *text, size_t length);
char *arena_copy_upper(Arena *arena, Span text);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate((arena), sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate((arena), sizeof(Type) * (count)))

#endif
