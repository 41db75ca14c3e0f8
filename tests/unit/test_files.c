#include <errno.h>

#include "lib/base/memory_files.h"
#include "tests/unit/unit.h"

static const char *contents_of(const FileTable *files, const char *path) {
    Buffer contents = buffer_make(unit_arena());
    ck_assert_int_eq(file_table_read(files, path, &contents), 0);
    return buffer_text(&contents);
}

static const char *list_of(const FileTable *files, const char *folder) {
    Paths paths = {0};
    Buffer list = buffer_make(unit_arena());
    ck_assert_int_eq(file_table_list(files, unit_arena(), folder, &paths), 0);
    for (size_t i = 0; i < paths.count; i++) {
        buffer_printf(&list, "%s ", paths.items[i]);
    }
    return buffer_text(&list);
}

START_TEST(a_file_is_found_however_its_path_is_spelled) {
    MemoryFiles *memory = memory_files_make(unit_arena(), NULL);
    const FileTable *files = memory_files_table(memory);
    memory_files_put(memory, "src/a.s", span_of("old"));
    memory_files_put(memory, "./src//a.s", span_of("new"));
    memory_files_put(memory, "/src/a.s", span_of("rooted"));
    memory_files_put(memory, "../a.s", span_of("above"));
    ck_assert_str_eq(contents_of(files, "src/../src/./a.s"), "new");
    ck_assert_str_eq(contents_of(files, "/src/a.s"), "rooted");
    ck_assert_str_eq(contents_of(files, "src/../../a.s"), "above");
    ck_assert_int_eq(file_table_kind(files, "src/a.s"), FILE_REGULAR);
    ck_assert_int_eq(file_table_kind(files, "src/"), FILE_FOLDER);
    ck_assert_int_eq(file_table_kind(files, "a.s"), FILE_MISSING);
    ck_assert_str_eq(list_of(files, "."), "./src ");
    ck_assert_str_eq(list_of(files, "/"), "/src ");
}
END_TEST

START_TEST(failures_are_those_of_a_file_system) {
    MemoryFiles *memory = memory_files_make(unit_arena(), NULL);
    const FileTable *files = memory_files_table(memory);
    Buffer contents = buffer_make(unit_arena());
    Paths paths = {0};
    memory_files_put(memory, "src/a.s", span_of(""));
    ck_assert_int_eq(file_table_read(files, "src/b.s", &contents), ENOENT);
    ck_assert_int_eq(file_table_read(files, "", &contents), ENOENT);
    ck_assert_int_eq(file_table_read(files, "src", &contents), EISDIR);
    ck_assert_int_eq(file_table_list(files, unit_arena(), "src/a.s", &paths), ENOTDIR);
    ck_assert_int_eq(file_table_list(files, unit_arena(), "lib", &paths), ENOENT);
}
END_TEST

START_TEST(an_overlay_hides_and_adds_to_what_is_under_it) {
    MemoryFiles *under = memory_files_make(unit_arena(), NULL);
    MemoryFiles *over = memory_files_make(unit_arena(), memory_files_table(under));
    const FileTable *files = memory_files_table(over);
    memory_files_put(under, "lib/c", span_of("saved c"));
    memory_files_put(under, "lib/b", span_of("saved b"));
    memory_files_put(over, "lib/b", span_of("edited b"));
    memory_files_put(over, "lib/a", span_of("new a"));
    memory_files_put(over, "lib/.hidden", span_of(""));
    ck_assert_str_eq(contents_of(files, "lib/b"), "edited b");
    ck_assert_str_eq(contents_of(files, "lib/c"), "saved c");
    ck_assert_str_eq(list_of(files, "lib"), "lib/a lib/b lib/c ");
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_test(tests, a_file_is_found_however_its_path_is_spelled);
    tcase_add_test(tests, failures_are_those_of_a_file_system);
    tcase_add_test(tests, an_overlay_hides_and_adds_to_what_is_under_it);
}
