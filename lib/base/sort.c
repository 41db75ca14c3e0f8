#include "lib/base/sort.h"

#include <string.h>

enum {
    FEW = 24, /* which are sorted by insertion */
};

typedef struct Sorting {
    const uint8_t *ranks;
    Named *spare;
} Sorting;

static uint8_t rank_of(const uint8_t *ranks, char c) {
    return ranks == NULL ? (uint8_t)c : ranks[(uint8_t)c];
}

static bool precedes(const uint8_t *ranks, const char *first, const char *second) {
    while (*first != '\0' && *first == *second) {
        first++;
        second++;
    }
    return rank_of(ranks, *first) < rank_of(ranks, *second);
}

static void insert_each(const uint8_t *ranks, Named *items, size_t count, size_t column) {
    for (size_t i = 1; i < count; i++) {
        const Named item = items[i];
        size_t at = i;
        for (; at > 0 && precedes(ranks, item.name + column, items[at - 1].name + column); at--) {
            items[at] = items[at - 1];
        }
        items[at] = item;
    }
}

/* Leaves in `ends` where each pile ends. */
static void deal(const Sorting *sorting, Named *items, size_t count, size_t column,
                 uint32_t *ends) {
    memset(ends, 0, (UINT8_MAX + 1) * sizeof *ends);
    for (size_t i = 0; i < count; i++) {
        ends[rank_of(sorting->ranks, items[i].name[column])]++;
    }
    for (uint32_t pile = 0, start = 0; pile <= UINT8_MAX; pile++) {
        const uint32_t size = ends[pile];
        ends[pile] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++) {
        sorting->spare[ends[rank_of(sorting->ranks, items[i].name[column])]++] = items[i];
    }
    memcpy(items, sorting->spare, count * sizeof *items);
}

/* The names agree before the column. Those of the first pile end there. A pile that has most of
 * them is left to the loop, so that long names cannot make the calls deep. */
static void sort_from(const Sorting *sorting, Named *items, size_t count, size_t column) {
    for (; count > FEW; column++) {
        uint32_t ends[UINT8_MAX + 1];
        deal(sorting, items, count, column, ends);
        size_t most = 0;
        size_t start = 0;
        for (size_t pile = 1; pile <= UINT8_MAX && ends[pile - 1] < count; pile++) {
            const size_t size = ends[pile] - ends[pile - 1];
            if (size > count / 2) {
                most = size;
                start = ends[pile - 1];
            } else if (size > 1) {
                sort_from(sorting, items + ends[pile - 1], size, column + 1);
            }
        }
        items += start;
        count = most;
    }
    insert_each(sorting->ranks, items, count, column);
}

void sort_by_name(Arena *arena, Named *items, size_t count, const uint8_t *ranks) {
    const Sorting sorting = {ranks, ARENA_ARRAY(arena, Named, count)};
    sort_from(&sorting, items, count, 0);
    arena_give_back(arena, sorting.spare, count * sizeof *items);
}
