/* From a job to its output and its ABEND, with the run-time library and no host but this test. */
#include <stdlib.h>

#include "tests/unit/bare_host.h"
#include "tests/unit/unit.h"
#include "workbench/launch/launch.h"

static const char job_text[] = "//J JOB\n// EXEC PGM=ASSIST\n"
                               "P CSECT\n USING P,15\n XREAD L+1,5\n XPRNT L,6\n ABEND 7\n"
                               "L DC CL6' '\n END\n"
                               "//FT05F001 DD *\nHELLO\n";

static Job job_in_memory(void) {
    static const char *const data[] = {
        "loader/ipl.obj",
        "systems/ipl/ipl.room",
        "systems/ipl/host.room",
        "systems/ipl/saloader.room",
        "systems/ipl/volumes.room",
        "systems/runtime/abend.room",
        "systems/runtime/macros.lib",
        "systems/runtime/runtime.obj",
    };
    Arena *arena = unit_arena();
    MemoryFiles *files = memory_files_make(arena, NULL);
    const char *build = getenv("ISERE_BUILD");
    for (size_t i = 0; i < COUNT_OF(data); i++) {
        unit_copy_file(
            files, arena_printf(arena, "/data/%s", data[i]),
            arena_printf(arena, "%s/share/isere/%s", build != NULL ? build : "build", data[i]));
    }
    memory_files_put(files, "a.jcl", span_of(job_text));
    return (Job){arena, unit_diag(), memory_files_table(files), "/data",
                 .code_page = ebcdic_usual_page()};
}

static void execute_script(BareHost *bare, const Script *script) {
    for (size_t i = 0; i < script->count; i++) {
        const Progress progress = debugger_execute(bare->debugger, &script->items[i]);
        ck_assert_int_eq(bare_host_finish(bare, progress).outcome, OUTCOME_DONE);
    }
}

START_TEST(a_job_runs_and_fails_at_its_line) {
    const Job job = job_in_memory();
    const char *path = "a.jcl";
    Launch launch;
    Script script = {0};
    ck_assert(launch_prepare(&job, &(LaunchOptions){.operands = {&path, 1, 1}}, &launch));
    BareHost *bare = bare_host_make(launch.room.job);
    ck_assert(room_file_parse(&launch.room, debugger_check, bare->debugger, &script));
    execute_script(bare, &script);
    execute_script(bare, &launch.prologue);
    bare_host_execute(bare, "run");
    ck_assert_str_eq(buffer_text(&bare->screen), "HELLO\n");
    ck_assert_ptr_nonnull(strstr(unit_messages(), "a.jcl:7: error: ABEND U0007"));
    debugger_finish(bare->debugger);
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_test(tests, a_job_runs_and_fails_at_its_line);
}
