#include "lib/base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/host_memory.h"

enum {
    ALIGNMENT = 8,
};

/* The contents follow it, and three words of 32 bits would leave them out of line. */
struct ArenaBlock {
    _Alignas(ALIGNMENT) size_t size; /* with this header */
    ArenaBlock *previous;
    ArenaBlock *next;
};

/* An allocation of OWN_BLOCK_SIZE or more has a block to itself, and so can grow in place. Under
 * the address sanitizer all have, so that it sees every overrun. The others share blocks, which are
 * small while the arena is. */
enum {
    FIRST_BLOCK_SIZE = 8 * 1024,
    SMALL_ARENA_SIZE = 192 * 1024,
    SMALL_PRINCIPAL_SIZE = 64 * 1024,
    LARGE_BLOCK_SIZE = 4 * HUGE_PAGE_SIZE - (int)sizeof(ArenaBlock),
#ifdef __SANITIZE_ADDRESS__
    OWN_BLOCK_SIZE = 1,
#else
    OWN_BLOCK_SIZE = HUGE_PAGE_SIZE,
#endif
};

Arena arena_make(void (*exhausted)(void)) {
    return (Arena){.exhausted = exhausted};
}

void arena_release(Arena *arena) {
    ArenaBlock *block = arena->blocks;
    *arena = arena_make(arena->exhausted);
    while (block != NULL) {
        ArenaBlock *next = block->next;
        host_memory_give_back(block, block->size);
        block = next;
    }
}

_Noreturn void arena_give_up(const Arena *arena) {
    if (arena->exhausted != NULL) {
        arena->exhausted();
    }
    abort();
}

/* Makes the block's neighbours point at it, and returns its contents. */
static void *link_block(Arena *arena, ArenaBlock *block) {
    if (block->previous != NULL) {
        block->previous->next = block;
    } else {
        arena->blocks = block;
    }
    if (block->next != NULL) {
        block->next->previous = block;
    }
    return block + 1;
}

static void *new_block(Arena *arena, size_t size) {
    ArenaBlock *block = size < SIZE_MAX / 2 ? host_memory_take(sizeof *block + size) : NULL;
    if (block == NULL) {
        arena_give_up(arena);
    }
    arena->taken += size;
    *block = (ArenaBlock){sizeof *block + size, NULL, arena->blocks};
    return link_block(arena, block);
}

void *arena_allocate(Arena *arena, size_t size) {
    if (size >= OWN_BLOCK_SIZE) {
        return new_block(arena, size);
    }
    const size_t rounded = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (arena->free_space == NULL || rounded > arena->free_size) {
        const size_t small = arena->principal ? SMALL_PRINCIPAL_SIZE : SMALL_ARENA_SIZE;
        arena->free_size = arena->taken + rounded > small
                               ? LARGE_BLOCK_SIZE
                               : MAXIMUM(rounded, MAXIMUM(arena->taken / 2, FIRST_BLOCK_SIZE));
        arena->free_space = new_block(arena, arena->free_size);
    }
    void *memory = arena->free_space;
    arena->free_space += rounded;
    arena->free_size -= rounded;
    return memory;
}

void *arena_grow(Arena *arena, void *memory, size_t old_size, size_t new_size) {
    if (old_size < OWN_BLOCK_SIZE) {
        void *moved = arena_allocate(arena, new_size);
        return old_size == 0 ? moved : memcpy(moved, memory, old_size);
    }
    ArenaBlock *old = (ArenaBlock *)memory - 1;
    ArenaBlock *block =
        new_size < SIZE_MAX / 2 ? host_memory_grow(old, old->size, sizeof *old + new_size) : NULL;
    if (block == NULL) {
        arena_give_up(arena);
    }
    block->size = sizeof *block + new_size;
    return link_block(arena, block);
}

void arena_give_back(Arena *arena, void *memory, size_t size) {
    if (size < OWN_BLOCK_SIZE) {
        return;
    }
    ArenaBlock *block = (ArenaBlock *)memory - 1;
    *(block->previous != NULL ? &block->previous->next : &arena->blocks) = block->next;
    if (block->next != NULL) {
        block->next->previous = block->previous;
    }
    host_memory_give_back(block, block->size);
}

char *arena_copy(Arena *arena, const char *text, size_t length) {
    char *copy = arena_allocate(arena, length + 1);
    return length == 0 ? copy : memcpy(copy, text, length);
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t size = (size_t)MAXIMUM(length, 0) + 1;
    char *text = arena_allocate(arena, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_copy_upper(Arena *arena, Span text) {
    char *copy = arena_copy(arena, text.text, text.length);
    for (size_t i = 0; i < text.length; i++) {
        copy[i] = ascii_upper(copy[i]);
    }
    return copy;
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}
