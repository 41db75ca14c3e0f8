#include "tests/unit/unit.h"

#include <stdio.h>

#include "lib/base/path.h"

/* Check's fixtures take no argument, so this is the one place that keeps state in a static. */
typedef struct Fixture {
    Arena arena;
    Diagnostics diag;
    Buffer messages;
} Fixture;

static Fixture fixture;

static void collect(void *context, const Diagnostic *diagnostic) {
    diag_format(context, diagnostic, "test", false);
}

static void set_up(void) {
    fixture.arena = arena_make(NULL);
    fixture.messages = buffer_make(&fixture.arena);
    fixture.diag = diag_make(&fixture.arena, collect, &fixture.messages);
}

static void tear_down(void) {
    arena_release(&fixture.arena);
}

Arena *unit_arena(void) {
    return &fixture.arena;
}

Diagnostics *unit_diag(void) {
    return &fixture.diag;
}

const char *unit_messages(void) {
    return buffer_text(&fixture.messages);
}

uint32_t unit_random(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(*state >> 32);
}

void unit_copy_file(MemoryFiles *files, const char *path, const char *original) {
    FILE *file = fopen(original, "rb");
    ck_assert_ptr_nonnull(file);
    Buffer contents = buffer_make(unit_arena());
    for (int c = getc(file); c != EOF; c = getc(file)) {
        buffer_append_byte(&contents, (uint8_t)c);
    }
    fclose(file);
    memory_files_put(files, path, buffer_span(&contents));
}

int main(int argc, char **argv) {
    TCase *tests = tcase_create("tests");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_set_timeout(tests, 120);
    unit_tests(tests);
    Suite *suite = suite_create(argc > 0 ? path_base_name(argv[0]) : "unit");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? 0 : 1;
}
