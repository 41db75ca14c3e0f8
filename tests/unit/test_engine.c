/* The whole engine in one program, from source to going backward, with no host but this test. */
#include "asm360/asm360.h"
#include "asm8x300/asm8x300.h"
#include "asmpdp8/asmpdp8.h"
#include "linker/linker.h"
#include "sim/monitor/passage.h"
#include "tests/unit/bare_host.h"
#include "tests/unit/unit.h"

static BareHost *open_bare(void) {
    MemoryFiles *files = memory_files_make(unit_arena(), NULL);
    const Job job = {unit_arena(), unit_diag(),         memory_files_table(files),
                     "/data",      ebcdic_usual_page(), {1969, 7, 21, 2, 56},
                     NULL};
    BareHost *bare = bare_host_make(&job);
    bare->tick = MILLISECOND;
    return bare;
}

static const char *put(const BareHost *bare, const char *path, const char *text) {
    memory_files_put(bare->files, path, span_of(text));
    return path;
}

static void link_into(const BareHost *bare, const char *path, const Product *first,
                      const Product *second, uint32_t origin) {
    Modules modules = {0};
    LinkerProduct linked;
    Buffer file = buffer_make(unit_arena());
    VECTOR_PUSH(unit_arena(), &modules.objects, first->objects.items[0]);
    if (second != NULL) {
        VECTOR_PUSH(unit_arena(), &modules.objects, second->objects.items[0]);
    }
    ck_assert(linker_link(&bare->job, &modules,
                          &(LinkerOptions){.has_origin = origin != 0, .origin = origin}, &linked));
    ck_assert(format_write(format_named("elf"), linked.program, &bare->job, &file));
    memory_files_put(bare->files, path, buffer_span(&file));
}

static void build_360(const BareHost *bare) {
    Product main;
    Product called;
    put(bare, "main.s",
        "MAIN CSECT\n BALR 12,0\n USING *,12\n LA 3,10\n SR 2,2\n"
        "AGAIN L 15,WAY\n BALR 14,15\n BCT 3,AGAIN\nKEEP ST 2,SUM\n LPSW WAIT\n"
        "WAIT DC D'0'\n ORG WAIT\n DC X'0002000000000000'\nWAY DC V(PLUS)\nSUM DC F'0'\n END "
        "MAIN\n");
    put(bare, "plus.s", "PLUS CSECT\n AR 2,3\n BR 14\n END\n");
    ck_assert(asm360_assemble(&bare->job, "main.s", &(Asm360Options){0}, &main));
    ck_assert(asm360_assemble(&bare->job, "plus.s", &(Asm360Options){0}, &called));
    link_into(bare, "host.elf", &main, &called, 0x1000);
}

static void build_pdp8(const BareHost *bare) {
    const char *path = put(
        bare, "sum.pal",
        "*200\nAGAIN, TAD SUM\nTAD N\nDCA SUM\nISZ N\nJMP AGAIN\nKEEP, HLT\nN, -12\nSUM, 0\n$\n");
    Product product;
    ck_assert(asmpdp8_assemble(&bare->job, &path, 1, &(Asmpdp8Options){0}, &product));
    link_into(bare, "pdp.elf", &product, NULL, 0);
}

static void build_8x300(const BareHost *bare) {
    Product product;
    unit_copy_file(bare->files, "/data/targets/8x300.gage", "asm8x300/targets/8x300.gage");
    unit_copy_file(bare->files, "/data/targets/signetics.inc", "asm8x300/targets/signetics.inc");
    unit_copy_file(bare->files, "/data/targets/signetics.mac", "asm8x300/targets/signetics.mac");
    unit_copy_file(bare->files, "/data/targets/fields.inc", "asm8x300/targets/fields.inc");
    put(bare, "sum.s",
        " CPU 8X300\n XMIT 10,R1\nAGAIN MOVE R1,AUX\n ADD R2,R2\n XMIT 255,AUX\n ADD R1,R1\n NZT "
        "R1,AGAIN\n"
        "KEEP JMP KEEP\n END\n");
    ck_assert(asm8x300_assemble(&bare->job, "sum.s", &(Asm8x300Options){0}, &product));
    link_into(bare, "x300.elf", &product, NULL, 0);
}

/* Ended by NULL. */
static void execute_all(BareHost *bare, const char *const *commands) {
    for (; *commands != NULL; commands++) {
        ck_assert_msg(bare_host_execute(bare, *commands), "%s: %s", *commands, unit_messages());
    }
}

#define EXECUTE(bare, ...) execute_all(bare, (const char *const[]){__VA_ARGS__, NULL})

static void assert_said(BareHost *bare, const char *text) {
    ck_assert_msg(strstr(buffer_text(&bare->said), text) != NULL, "no '%s' in %s", text,
                  buffer_text(&bare->said));
    bare->said.size = 0;
}

/* Each adds the numbers from 10 down to 1; the PDP-8 adds their negatives. */
START_TEST(three_machines_are_built_run_stopped_and_taken_back) {
    BareHost *bare = open_bare();
    build_360(bare);
    build_pdp8(bare);
    build_8x300(bare);
    EXECUTE(bare, "machine host s360", "machine pdp pdp8", "machine x300 8x300",
            "load host host.elf", "load pdp pdp.elf", "load x300 x300.elf");

    EXECUTE(bare, "start x300 0", "break x300 AGAIN if r1 == 7", "run", "assert x300 r2 == 1B");
    assert_said(bare, "(AGAIN, sum.s:3)");
    EXECUTE(bare, "back x300 5", "assert x300 r2 == 13", "assert x300 pc == AGAIN",
            "break x300 off");

    EXECUTE(bare, "start host", "break host plus.s:2 if r3 == 7", "run", "assert host r2 == 1B");
    assert_said(bare, "2 |  AR 2,3");
    EXECUTE(bare, "back host 5", "assert host r2 == 13", "assert host pc == PLUS",
            "break host off");

    EXECUTE(bare, "start pdp 200", "break pdp AGAIN if N == 7774", "run", "assert pdp SUM == 7723");
    assert_said(bare, "pdp has reached a breakpoint");
    EXECUTE(bare, "back pdp 5", "assert pdp SUM == 7730", "assert pdp pc == AGAIN",
            "break pdp off");

    EXECUTE(bare, "run", "assert host SUM == 00000037", "assert pdp SUM == 7711",
            "assert x300 r2 == 37", "save end.saved", "back host write SUM",
            "assert host pc == KEEP", "restore end.saved", "assert host SUM == 00000037",
            "history pdp 1");
    assert_said(bare, "HLT (KEEP, sum.pal:7)");
    debugger_finish(bare->debugger);
}
END_TEST

START_TEST(a_run_returns_and_says_what_it_awaits) {
    BareHost *bare = open_bare();
    EXECUTE(bare, "machine pdp pdp8", "deposit pdp 200 6031 5200 6036 6046 7402", "start pdp 200");
    Progress progress = bare_host_begin(bare, "run");
    ck_assert_int_eq(progress.outcome, OUTCOME_RUNNING);
    ck_assert_int_eq(debugger_proceed(bare->debugger).state, RUN_AWAITS_KEY);
    monitor_press(debugger_monitor(bare->debugger), 0, 'k', false);
    progress = bare_host_finish(bare, debugger_proceed(bare->debugger));
    ck_assert_int_eq(progress.outcome, OUTCOME_DONE);
    ck_assert_int_eq(progress.state, RUN_ENDED);
    ck_assert_str_eq(buffer_text(&bare->screen), "K");

    EXECUTE(bare, "deposit pdp 200 2210 5200 5200", "start pdp 200");
    ck_assert_int_eq(bare_host_finish(bare, bare_host_begin(bare, "run for 1s")).state,
                     RUN_TIME_UP);
    ck_assert_int_eq(bare_host_finish(bare, bare_host_begin(bare, "step")).state, RUN_PAUSED);
    debugger_finish(bare->debugger);
}
END_TEST

static BareHost *open_counter(void) {
    BareHost *bare = open_bare();
    EXECUTE(bare, "machine pdp pdp8", "deposit pdp 200 2220 5200 2221 5200 2222 5200 7402",
            "start pdp 200");
    return bare;
}

/* The host counts the slices of a replay, and so measures it without a clock. The run has 10,000.
 */
START_TEST(a_recent_moment_is_as_near_after_a_long_run) {
    BareHost *bare = open_counter();
    EXECUTE(bare, "run for 200s");
    const Checkpoints *past = debugger_monitor(bare->debugger)->past;
    ck_assert_uint_le(past->count, 64);
    bare->patience = 200;
    EXECUTE(bare, "back", "history");
    bare->patience = 200;
    ck_assert(!bare_host_execute(bare, "back pdp write 200"));
    ck_assert_ptr_nonnull(strstr(unit_messages(), "broken off"));
    bare->patience = UINT64_MAX;
    EXECUTE(bare, "assert pdp 222 == 3", "back pdp write 222", "assert pdp 222 == 2",
            "assert pdp 221 == 0", "assert pdp pc == 204");
    debugger_finish(bare->debugger);
}
END_TEST

START_TEST(going_back_over_many_checkpoints_ends_where_steps_do) {
    BareHost *forward = open_counter();
    BareHost *backward = open_counter();
    EXECUTE(forward, "step 1234");
    EXECUTE(backward, "step 1234", "step 900000", "back 900000");
    ck_assert_uint_eq(debugger_monitor(backward->debugger)->site->room.machines.items[0]->now,
                      debugger_monitor(forward->debugger)->site->room.machines.items[0]->now);
    EXECUTE(backward, "assert pdp 220 == 1151");
    debugger_finish(forward->debugger);
    debugger_finish(backward->debugger);
}
END_TEST

/* A line takes whatever its callers send, for as long as they like. */
START_TEST(a_room_that_is_open_keeps_its_recent_past_within_bounds) {
    enum {
        BLOCK = 4096,
        MEGABYTE = 1 << 20
    };
    BareHost *bare = open_bare();
    Monitor *monitor = debugger_monitor(bare->debugger);
    const HostEvent bytes = {HOST_EVENT_BYTES, 0, {ARENA_ARRAY(unit_arena(), char, BLOCK), BLOCK}};
    EXECUTE(bare, "machine host s360", "unit host 020 bsc port=0",
            "deposit host 200 41110001 47F00200", "start host 200");
    for (size_t sent = 0; sent < (size_t)40 * MEGABYTE; sent += BLOCK) {
        monitor_tell_contact(monitor, 0, &bytes);
        monitor_run_slice(monitor, monitor->site->room.clock.now + 2600);
        ck_assert(sent > (size_t)15 * MEGABYTE || !monitor->past->forgotten);
        ck_assert_uint_le(monitor->past->journal.records.size, (size_t)17 * MEGABYTE);
    }
    EXECUTE(bare, "assert host r1 == 2800", "back host 2000", "assert host r1 == 2418",
            "save open.saved", "restore open.saved", "back host 2", "assert host r1 == 2417");
    ck_assert(!bare_host_execute(bare, "back host 18000"));
    ck_assert_ptr_nonnull(strstr(unit_messages(), "earlier past is not kept"));
    debugger_finish(bare->debugger);
}
END_TEST

/* The host's clock goes on by a millisecond in each slice of 20 ms. */
START_TEST(where_looks_back_for_half_a_second_of_the_host_s_work) {
    BareHost *bare = open_bare();
    EXECUTE(bare, "machine pdp pdp8", "deposit pdp 200 4202 7402 0 2020 5203 5203", "start pdp 200",
            _i == 0 ? "run for 4s" : "run for 30s", "where");
    const char *shown = buffer_text(&bare->said);
    ck_assert_msg((strstr(shown, "#1") != NULL) == (_i == 0), "%s", shown);
    bare->said.size = 0;
    EXECUTE(bare, "where all");
    ck_assert_ptr_nonnull(strstr(buffer_text(&bare->said), "#1  00200"));
    debugger_finish(bare->debugger);
}
END_TEST

/* A saved journal may ask for any wait, and only between slices can the user break in. */
START_TEST(a_long_wait_is_cut_soon_after_an_event) {
    BareHost *bare = open_bare();
    const Record wait = {RECORD_WAIT, {[PASSAGE_UNTIL] = STATE_LATEST}, {0}};
    EXECUTE(bare, "machine pdp pdp8");
    const Site *site = debugger_monitor(bare->debugger)->site;
    ck_assert_uint_gt(passage_next_end(site, &wait), 60 * SECOND);
    EXECUTE(bare, "stop pdp after 5s");
    ck_assert_uint_eq(passage_next_end(site, &wait), 6 * SECOND);
    debugger_finish(bare->debugger);
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_test(tests, three_machines_are_built_run_stopped_and_taken_back);
    tcase_add_test(tests, a_run_returns_and_says_what_it_awaits);
    tcase_add_test(tests, a_recent_moment_is_as_near_after_a_long_run);
    tcase_add_test(tests, going_back_over_many_checkpoints_ends_where_steps_do);
    tcase_add_test(tests, a_room_that_is_open_keeps_its_recent_past_within_bounds);
    tcase_add_loop_test(tests, where_looks_back_for_half_a_second_of_the_host_s_work, 0, 2);
    tcase_add_test(tests, a_long_wait_is_cut_soon_after_an_event);
}
