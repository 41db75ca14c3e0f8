/* Sorting of many names, as a card sorter does it: they are dealt into piles by one character, and
 * each pile by the next. */
#ifndef ISERE_BASE_SORT_H
#define ISERE_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

#include "lib/base/arena.h"

typedef struct Named {
    const char *name;
    const void *owner;
} Named;

/* `ranks` gives each of the 256 characters its place, with NUL first. If it is NULL, the order is
 * that of strcmp. Equal names keep their order. */
void sort_by_name(Arena *arena, Named *items, size_t count, const uint8_t *ranks);

#endif
