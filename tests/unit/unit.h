/* Each test_*.c is one program: it defines unit_tests, and unit.c supplies the rest. */
#ifndef ISERE_TESTS_UNIT_UNIT_H
#define ISERE_TESTS_UNIT_UNIT_H

#include <check.h>

#include "lib/base/memory_files.h"
#include "lib/text/diag.h"

/* Adds the file's tests to the case. */
void unit_tests(TCase *tests);

/* An arena and diagnostics that are fresh for each test. */
Arena *unit_arena(void);
Diagnostics *unit_diag(void);

/* What has been reported in this test. */
const char *unit_messages(void);

/* The next of a sequence that is the same on every host. Any number is a seed. */
uint32_t unit_random(uint64_t *state);

/* From the source tree, which is where the tests run. */
void unit_copy_file(MemoryFiles *files, const char *path, const char *original);

#endif
