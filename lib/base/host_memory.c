#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "lib/base/host_memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "lib/base/compiler.h"

/* Emscripten has the names, but cannot move or cut a mapping. */
#if HAS_GNU_EXTENSIONS && defined(MADV_HUGEPAGE) && defined(MREMAP_MAYMOVE) &&                     \
    !defined(__SANITIZE_ADDRESS__) && !defined(__EMSCRIPTEN__)

enum {
    LARGEST_SMALL_PAGE = 64 * 1024,
};

/* The end of a block lies in small pages, so that no more is cleared than was asked for. */
static size_t rounded(size_t size) {
    return (size + LARGEST_SMALL_PAGE - 1) / LARGEST_SMALL_PAGE * LARGEST_SMALL_PAGE;
}

/* A huge page lies on its own boundary, so one more is mapped and the ends are cut off. */
void *host_memory_take(size_t size) {
    if (size < HUGE_PAGE_SIZE) {
        return calloc(1, size);
    }
    char *mapped = mmap(NULL, rounded(size) + HUGE_PAGE_SIZE, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) {
        return NULL;
    }
    const size_t before = (HUGE_PAGE_SIZE - (uintptr_t)mapped % HUGE_PAGE_SIZE) % HUGE_PAGE_SIZE;
    if (before > 0) {
        munmap(mapped, before);
    }
    munmap(mapped + before + rounded(size), HUGE_PAGE_SIZE - before);
    madvise(mapped + before, rounded(size), MADV_HUGEPAGE);
    return mapped + before;
}

void *host_memory_grow(void *memory, size_t old_size, size_t new_size) {
    void *moved = mremap(memory, rounded(old_size), rounded(new_size), MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? NULL : moved;
}

void host_memory_give_back(void *memory, size_t size) {
    if (size < HUGE_PAGE_SIZE) {
        free(memory);
    } else {
        munmap(memory, rounded(size));
    }
}

#else

void *host_memory_take(size_t size) {
    return calloc(1, size);
}

void *host_memory_grow(void *memory, size_t old_size, size_t new_size) {
    (void)old_size;
    return realloc(memory, new_size);
}

void host_memory_give_back(void *memory, size_t size) {
    (void)size;
    free(memory);
}

#endif
