#include <stdlib.h>
#include <string.h>

#include "lib/base/sort.h"
#include "lib/text/ebcdic.h"
#include "tests/unit/unit.h"

static const size_t counts[] = {0, 1, 24, 25, 3000};

/* Many start alike, some for thousands of characters, and some are equal. */
static char *random_name(uint64_t *seed) {
    static const size_t openings[] = {0, 0, 0, 3, 3, 3, 3, 5000};
    const size_t opening = openings[unit_random(seed) % COUNT_OF(openings)];
    const size_t length = opening + unit_random(seed) % 6;
    char *name = memset(arena_allocate(unit_arena(), length + 1), 'A', length);
    for (size_t i = opening; i < length; i++) {
        name[i] = "AZa1$\xFF"[unit_random(seed) % 6];
    }
    return name;
}

static int compare_owners(const void *first, const void *second) {
    const Named *a = first;
    const Named *b = second;
    return strcmp(a->owner, b->owner);
}

/* A name's owner is its translation, which qsort and strcmp can put in order. */
START_TEST(names_come_in_the_order_of_their_ranks) {
    const size_t count = counts[_i / 2];
    const uint8_t *ranks = _i % 2 == 0 ? NULL : ebcdic_usual_page()->from_latin1;
    Named *sorted = ARENA_ARRAY(unit_arena(), Named, count + 1);
    Named *expected = ARENA_ARRAY(unit_arena(), Named, count + 1);
    uint64_t seed = count;
    for (size_t i = 0; i < count; i++) {
        const char *name = random_name(&seed);
        uint8_t *translation = (uint8_t *)arena_copy(unit_arena(), name, strlen(name));
        for (uint8_t *c = translation; ranks != NULL && *c != 0; c++) {
            *c = ranks[*c];
        }
        sorted[i] = expected[i] = (Named){name, translation};
    }
    sort_by_name(unit_arena(), sorted, count, ranks);
    qsort(expected, count, sizeof *expected, compare_owners);
    for (size_t i = 0; i <= count; i++) {
        ck_assert_pstr_eq(sorted[i].name, expected[i].name);
        ck_assert_pstr_eq(sorted[i].owner, expected[i].owner);
    }
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_loop_test(tests, names_come_in_the_order_of_their_ranks, 0, 2 * COUNT_OF(counts));
}
