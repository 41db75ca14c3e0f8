/* A stand-in channel and unit make one sound write, and then each a mistake at a point of it. */
#include "sim/bustag/checker.h"
#include "tests/unit/unit.h"

/* Bytes with their parity bit. */
enum {
    UNIT = 0x112,
    WRITE = 0x001,
    ZERO = 0x100,
    BYTE = 0x0C1,
    CLEAR = 0x200,
};

/* After so many nanoseconds. A bus that is 0 here stays as it is. */
typedef struct Move {
    Time delay;
    uint16_t up;
    uint16_t down;
    uint16_t bus_out;
    uint16_t bus_in;
} Move;

typedef enum Point {
    FREE,
    ADDRESS_SET,
    NAMED,
    SELECTING,
    CONNECTED,
    ADDRESS_GONE,
    ANSWERING,
    COMMAND_SET,
    COMMANDED,
    ANSWER_GONE,
    COMMAND_GONE,
    OFFERING,
    ACCEPTED,
    STATUS_GONE,
    BETWEEN_BYTES,
    ASKING,
    BYTE_SET,
    SERVED,
    REQUEST_GONE,
    SERVICE_GONE,
    RELEASED,
    LEFT,
} Point;

static const Move sound[] = {
    [FREE] = {10000, .up = OPERATIONAL_OUT},
    [ADDRESS_SET] = {1000, .bus_out = UNIT},
    [NAMED] = {250, .up = ADDRESS_OUT},
    [SELECTING] = {400, .up = SELECT_OUT},
    [CONNECTED] = {500, .up = OPERATIONAL_IN},
    [ADDRESS_GONE] = {500, .down = ADDRESS_OUT},
    [ANSWERING] = {500, .up = ADDRESS_IN, .bus_in = UNIT},
    [COMMAND_SET] = {500, .bus_out = WRITE},
    [COMMANDED] = {100, .up = COMMAND_OUT},
    [ANSWER_GONE] = {500, .down = ADDRESS_IN},
    [COMMAND_GONE] = {500, .down = COMMAND_OUT},
    [OFFERING] = {500, .up = STATUS_IN, .bus_in = ZERO},
    [ACCEPTED] = {500, .up = SERVICE_OUT},
    [STATUS_GONE] = {500, .down = STATUS_IN},
    [BETWEEN_BYTES] = {500, .down = SERVICE_OUT},
    [ASKING] = {500, .up = SERVICE_IN},
    [BYTE_SET] = {500, .bus_out = BYTE},
    [SERVED] = {100, .up = SERVICE_OUT},
    [REQUEST_GONE] = {500, .down = SERVICE_IN},
    [SERVICE_GONE] = {500, .down = SERVICE_OUT},
    [RELEASED] = {500, .down = SELECT_OUT},
    [LEFT] = {500, .down = OPERATIONAL_IN, .bus_in = CLEAR},
};

/* The first of its two moves is still allowed. */
typedef struct Mistake {
    Rule rule;
    Point after;
    Move moves[2];
} Mistake;

static const Mistake mistakes[] = {
    {RULE_ONE_IN_TAG, OFFERING, {{0}, {500, .up = SERVICE_IN}}},
    {RULE_IN_TAG_NEEDS_CONNECTION, FREE, {{0}, {500, .up = STATUS_IN}}},
    {RULE_CONNECT_UNDER_SELECT, NAMED, {{0}, {100, .up = OPERATIONAL_IN}}},
    {RULE_DISCONNECT_WITHOUT_SELECT, BETWEEN_BYTES, {{0}, {500, .down = OPERATIONAL_IN}}},
    {RULE_SELECTION_WHEN_QUIET, ADDRESS_SET, {{500, .up = SELECT_IN}, {500, .up = ADDRESS_OUT}}},
    {RULE_AWAIT_ANSWER, ASKING, {{0}, {500, .down = SERVICE_IN}}},
    {RULE_SAME_ADDRESS,
     ADDRESS_GONE,
     {{500, .up = ADDRESS_IN, .bus_in = BYTE}, {500, .up = COMMAND_OUT}}},
    {RULE_PARITY, COMMAND_GONE, {{500, .up = STATUS_IN, .bus_in = 0x0C}, {500, .up = SERVICE_OUT}}},
    {RULE_PARITY, ASKING, {{500, .bus_out = 0x03}, {500, .up = SERVICE_OUT}}},
    {RULE_BUS_OUT_LEADS, ADDRESS_SET, {{0}, {249, .up = ADDRESS_OUT}}},
    {RULE_BUS_OUT_LEADS, NAMED, {{0}, {399, .up = SELECT_OUT}}},
    {RULE_BUS_OUT_LEADS, BYTE_SET, {{0}, {99, .up = SERVICE_OUT}}},
    {RULE_BUS_IN_STEADY, OFFERING, {{100, .bus_in = BYTE}, {1, .bus_in = ZERO}}},
    {RULE_HOLD_OUT_REST, LEFT, {{0}, {3499, .up = SELECT_OUT}}},
    {RULE_ONE_OUT_TAG, ACCEPTED, {{0}, {500, .up = COMMAND_OUT}}},
    {RULE_OUT_TAGS_DOWN_FIRST, STATUS_GONE, {{0}, {100, .up = SERVICE_IN}}},
    {RULE_LINES_FALL_TOGETHER, RELEASED, {{500, .down = OPERATIONAL_IN}, {.delay = 101}}},
    {RULE_DISCONNECT_IN_TIME, RELEASED, {{500, .up = ADDRESS_OUT}, {.delay = 6001}}},
    {RULE_RESET_IN_TIME, ASKING, {{500, .down = OPERATIONAL_OUT}, {.delay = 1501}}},
};

typedef struct Bench {
    Checker checker;
    Time now;
} Bench;

static Rule make(Bench *bench, Move move) {
    Lines lines = bench->checker.lines;
    lines.writing = true;
    lines.tags = (uint16_t)((lines.tags | move.up) & ~move.down);
    lines.bus_out = move.bus_out != 0 ? move.bus_out : lines.bus_out;
    lines.bus_in = move.bus_in != 0 ? move.bus_in % CLEAR : lines.bus_in;
    bench->now += move.delay;
    return checker_observe(&bench->checker, bench->now, &lines);
}

static Bench bench_at(Point point) {
    Bench bench = {0};
    for (size_t i = 0; i <= point; i++) {
        ck_assert_int_eq(make(&bench, sound[i]), RULE_KEPT);
    }
    return bench;
}

START_TEST(a_sound_write_keeps_every_rule) {
    Bench bench = bench_at(LEFT);
    ck_assert_int_eq(make(&bench, (Move){3500, .up = SELECT_OUT}), RULE_KEPT);
}
END_TEST

START_TEST(each_mistake_breaks_its_rule) {
    const Mistake *mistake = &mistakes[_i];
    Bench bench = bench_at(mistake->after);
    ck_assert_int_eq(make(&bench, mistake->moves[0]), RULE_KEPT);
    ck_assert_int_eq(make(&bench, mistake->moves[1]), mistake->rule);
}
END_TEST

/* Each other seed keeps near the steps that come with every byte. */
static uint16_t next_tags(uint64_t *random, uint32_t tags, bool near) {
    static const uint16_t usual[] = {
        0,          0,           SELECT_OUT, REQUEST_IN, OPERATIONAL_IN,
        ADDRESS_IN, COMMAND_OUT, SERVICE_IN, SERVICE_OUT};
    const uint32_t dice = unit_random(random);
    if (unit_random(random) % (near ? 6 : 16) == 0) {
        return near ? OPERATIONAL_OUT | OPERATIONAL_IN : OPERATIONAL_OUT;
    }
    return (uint16_t)(tags ^ (near ? usual[dice % COUNT_OF(usual)]
                                   : 1U << dice % (TAG_COUNT + 1) & ALL_TAGS));
}

/* A room's checker has a routine of its own for each common change; a recording's has none. */
START_TEST(a_room_and_a_recording_are_judged_alike) {
    uint64_t random = (uint64_t)_i;
    Checker of_room = {0};
    Checker of_recording = {0};
    Lines lines = {0};
    Time now = 0;
    for (uint32_t change = 0; change < 5000; change++) {
        const uint32_t dice = unit_random(&random);
        lines.tags = next_tags(&random, lines.tags, _i % 2 != 0);
        lines.select = (lines.tags & SELECT_OUT) == 0 ? 0 : (dice >> 4 & 2U) | 1U;
        lines.bus_in = (dice >> 6) % 4 == 0 ? dice >> 8 & BUS_LINES : lines.bus_in;
        lines.bus_out = (dice >> 17) % 4 == 0 ? dice >> 19 & BUS_LINES : lines.bus_out;
        lines.writing = dice >> 31;
        now += unit_random(&random) % 1000;
        const Rule first = checker_observe(&of_room, now, &lines);
        const Rules all = checker_observe_with(&of_recording, now, &lines, (Leeway){.units = 1});
        ck_assert(first == RULE_KEPT ? all == 0 : (all & RULE_BIT(first)) != 0);
    }
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_test(tests, a_sound_write_keeps_every_rule);
    tcase_add_loop_test(tests, each_mistake_breaks_its_rule, 0, COUNT_OF(mistakes));
    tcase_add_loop_test(tests, a_room_and_a_recording_are_judged_alike, 0, 8);
}
