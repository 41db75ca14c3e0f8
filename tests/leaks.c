/* Linked into each program of a sanitizer build. The search for leaks reads megabytes of the
 * sanitizer's own variables, which is half the time of a short run. So it is made only if a block
 * is still allocated at the end: without one, none can have been lost. */
#include <stdatomic.h>
#include <stdlib.h>

#ifdef __GLIBC__

static atomic_size_t blocks_taken;
static atomic_size_t blocks_freed;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __libc_freeres(void);

/* The sanitizer calls these three. */
void __sanitizer_malloc_hook(const volatile void *block, size_t size);
void __sanitizer_free_hook(const volatile void *block);
int __lsan_is_turned_off(void);

void __sanitizer_malloc_hook(const volatile void *block, size_t size) {
    (void)block;
    (void)size;
    blocks_taken++;
}

void __sanitizer_free_hook(const volatile void *block) {
    (void)block;
    blocks_freed++;
}

/* The C library first frees its own buffers. A sanitizer that calls no hooks always searches. */
int __lsan_is_turned_off(void) {
    __libc_freeres();
    return blocks_taken > 0 && blocks_freed == blocks_taken;
}
/* NOLINTEND(bugprone-reserved-identifier) */

#endif
