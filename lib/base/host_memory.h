/* Large stretches of zeroed memory, for arenas. Where the host has huge pages it is asked for them,
 * as faulting in small ones would take a third of an assembler's time. */
#ifndef ISERE_BASE_HOST_MEMORY_H
#define ISERE_BASE_HOST_MEMORY_H

#include <stddef.h>

enum {
    HUGE_PAGE_SIZE = 2 << 20,
};

/* Both give NULL if the host has no more. Only HUGE_PAGE_SIZE or more can grow, and may move. */
void *host_memory_take(size_t size);
void *host_memory_grow(void *memory, size_t old_size, size_t new_size);

void host_memory_give_back(void *memory, size_t size);

#endif
