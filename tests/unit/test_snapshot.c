#include "sim/core/snapshot.h"
#include "tests/unit/unit.h"

enum {
    CORE_SIZE = 64 * 1024,
    VOLUME_SIZE = 3 * DIRECTORY_BYTES + 100,
};

typedef struct Label {
    const char *text;
    uint16_t place;
} Label;

/* A part with a row of each kind. */
typedef struct Toy {
    Room room;
    uint16_t count;
    bool lit;
    uint32_t cells[4096];
    Label corners[3];
    uint8_t *core;
    Buffer volume;
    StateChanges written;
    VECTOR(uint32_t) marks;
    VECTOR(Label) labels;
    char title[8];
    Event events[3];
    bool prepared;
} Toy;

static size_t core_size(const void *object) {
    (void)object;
    return CORE_SIZE;
}

static const char *check_toy(const void *object) {
    const Toy *toy = object;
    return toy->lit && toy->count == 13 ? "count" : NULL;
}

static void prepare(void *object) {
    ((Toy *)object)->prepared = true;
}

static const StateField label_fields[] = {
    STATE_STRING(Label, text),
    STATE_NUMBER(Label, place, UINT16_MAX),
    {0},
};
static const StateTable label_table = {.fields = label_fields};

static const StateField toy_fields[] = {
    STATE_NUMBER(Toy, count, 1000),
    STATE_FLAG(Toy, lit, .name = "lamp"),
    STATE_ARRAY(Toy, cells, 07777),
    STATE_COLUMN(Toy, corners, place, 9),
    STATE_STORAGE(Toy, core, core_size, UINT8_MAX),
    STATE_BUFFER(Toy, volume, .changes = offsetof(Toy, written)),
    STATE_VECTOR(Toy, marks, uint32_t, UINT32_MAX, .limit = 2),
    STATE_LIST(Toy, labels, &label_table),
    STATE_TEXT(Toy, title),
    STATE_EVENT(Toy, events[0], .name = "first"),
    STATE_EVENT(Toy, events[1], .name = "second"),
    {0},
};
static const StateTable toy_table = {toy_fields, check_toy, prepare};

static Toy *make_toy(const StateTable *table) {
    Toy *toy = ARENA_NEW(unit_arena(), Toy);
    toy->room = room_make(unit_arena(), unit_diag(), NULL, NULL);
    toy->core = arena_allocate(unit_arena(), CORE_SIZE);
    toy->volume = buffer_make(unit_arena());
    room_add_state(&toy->room, "toy", toy, table);
    return toy;
}

static Toy *make_used_toy(void) {
    Toy *toy = make_toy(&toy_table);
    toy->room.clock.now = 500;
    toy->count = 300;
    toy->lit = true;
    toy->cells[4095] = 0x234;
    toy->corners[2].place = 7;
    toy->core[5000] = 1;
    buffer_append_fill(&toy->volume, 0x40, VOLUME_SIZE);
    VECTOR_PUSH(unit_arena(), &toy->marks, 0x01020304);
    VECTOR_PUSH(unit_arena(), &toy->labels, (Label){NULL, 1});
    VECTOR_PUSH(unit_arena(), &toy->labels, (Label){"", 2});
    strcpy(toy->title, "seventh");
    toy->events[1].background = true;
    clock_schedule(&toy->room.clock, &toy->events[1], 40);
    clock_schedule(&toy->room.clock, &toy->events[0], 40);
    return toy;
}

static Snapshot *take(Toy *toy) {
    return snapshot_take(page_pool_make(unit_arena()), &toy->room, NULL, false);
}

/* Empty if it is applied. */
static const char *problem_of(const Snapshot *snapshot, Toy *fresh) {
    Buffer problem = buffer_make(unit_arena());
    const bool applied = snapshot_apply(snapshot, &fresh->room, &problem);
    ck_assert(applied == (problem.size == 0));
    return buffer_text(&problem);
}

static Toy *restore(const Snapshot *snapshot) {
    Toy *fresh = make_toy(&toy_table);
    ck_assert_str_eq(problem_of(snapshot, fresh), "");
    return fresh;
}

static Buffer file_of(Snapshot *const *snapshots, size_t count) {
    Buffer file = buffer_make(unit_arena());
    snapshot_write(&file, snapshots, count);
    return file;
}

START_TEST(every_kind_of_field_comes_back_from_a_file) {
    Snapshot *snapshot = take(make_used_toy());
    const Buffer file = file_of(&snapshot, 1);
    size_t count = 0;
    ck_assert(
        snapshot_read(page_pool_make(unit_arena()), buffer_span(&file), &snapshot, 1, &count));
    const Toy *toy = restore(snapshot);
    ck_assert(count == 1 && toy->count == 300 && toy->lit && toy->prepared);
    ck_assert(toy->cells[4095] == 0x234 && toy->corners[2].place == 7 && toy->core[5000] == 1);
    ck_assert(toy->volume.size == VOLUME_SIZE && toy->volume.data[VOLUME_SIZE - 1] == 0x40);
    ck_assert(toy->marks.count == 1 && toy->marks.items[0] == 0x01020304);
    ck_assert(toy->labels.count == 2 && toy->labels.items[0].text == NULL);
    ck_assert_str_eq(toy->labels.items[1].text, "");
    ck_assert_str_eq(toy->title, "seventh");
    ck_assert(toy->room.clock.now == 500 && toy->room.clock.queue == &toy->events[1]);
    ck_assert(toy->events[1].background && toy->events[1].next == &toy->events[0]);
    ck_assert_uint_eq(toy->events[0].time, 540);
}
END_TEST

START_TEST(an_event_that_no_table_names_is_noticed) {
    Toy *toy = make_used_toy();
    ck_assert(snapshot_is_complete(take(toy)));
    clock_schedule(&toy->room.clock, &toy->events[2], 1);
    ck_assert(!snapshot_is_complete(take(toy)));
}
END_TEST

START_TEST(unchanged_pages_are_shared_and_freed_ones_come_back) {
    PagePool *pool = page_pool_make(unit_arena());
    Toy *toy = make_toy(&toy_table);
    snapshot_take(pool, &toy->room, NULL, false);
    ck_assert_uint_eq(page_pool_used(pool), 0);
    toy = make_used_toy();
    Snapshot *both[2] = {snapshot_take(pool, &toy->room, NULL, false)};
    const size_t used = page_pool_used(pool);
    ck_assert_uint_eq(snapshot_size(both[0]), used + snapshot_overhead(both[0]));
    toy->core[5000] = 2;
    both[1] = snapshot_take(pool, &toy->room, both[0], false);
    ck_assert_uint_eq(page_pool_used(pool), used + 2 * sizeof(Page));
    ck_assert_uint_lt(file_of(both, 2).size, file_of(both, 1).size + 1000);
    ck_assert(restore(both[0])->core[5000] == 1 && restore(both[1])->core[5000] == 2);
    snapshot_release(both[0]);
    ck_assert_uint_eq(page_pool_used(pool), used);
    snapshot_release(both[1]);
    ck_assert_uint_eq(page_pool_used(pool), 0);
    const size_t taken = unit_arena()->free_size;
    snapshot_take(pool, &toy->room, NULL, false);
    ck_assert_uint_eq(unit_arena()->free_size, taken);
}
END_TEST

START_TEST(a_volume_is_compared_only_where_it_was_noted_or_has_grown) {
    PagePool *pool = page_pool_make(unit_arena());
    Toy *toy = make_used_toy();
    const Snapshot *first = snapshot_take(pool, &toy->room, NULL, false);
    toy->volume.data[10] = 1;
    toy->volume.data[DIRECTORY_BYTES] = 2;
    state_note_change(&toy->written, DIRECTORY_BYTES, 1);
    buffer_append_byte(&toy->volume, 3);
    const Snapshot *second = snapshot_take(pool, &toy->room, first, false);
    const uint8_t *data = restore(second)->volume.data;
    ck_assert(data[10] == 0x40 && data[DIRECTORY_BYTES] == 2 && data[VOLUME_SIZE] == 3);
    ck_assert_uint_eq(restore(snapshot_take(pool, &toy->room, second, true))->volume.data[10], 1);
}
END_TEST

START_TEST(another_release_takes_the_fields_that_it_knows) {
    static const StateField later_fields[] = {
        STATE_NUMBER(Toy, cells[0], 300, .name = "count"),
        STATE_NUMBER(Toy, count, 1000, .name = "novelty"),
        {0},
    };
    static const StateField narrower_fields[] = {
        STATE_NUMBER(Toy, title[0], 1000, .name = "count"),
        {0},
    };
    static const StateTable later = {.fields = later_fields};
    static const StateTable narrower = {.fields = narrower_fields};
    Toy *old = make_used_toy();
    room_add_state(&old->room, "dropped", &old->corners[0], &label_table);
    Toy *toy = make_toy(&later);
    toy->count = 5;
    ck_assert_str_eq(problem_of(take(old), toy), "");
    ck_assert(toy->cells[0] == 300 && toy->count == 5 && !toy->lit);
    ck_assert_str_eq(problem_of(take(old), make_toy(&narrower)),
                     "in toy, count holds 300, and may hold at most 255");
}
END_TEST

START_TEST(a_value_out_of_bounds_or_at_odds_is_refused_by_name) {
    Toy *toy = make_used_toy();
    toy->count = 1000;
    VECTOR_PUSH(unit_arena(), &toy->marks, 0);
    restore(take(toy));
    toy->count = 1001;
    ck_assert_str_eq(problem_of(take(toy), make_toy(&toy_table)),
                     "in toy, count holds 1001, and may hold at most 1000");
    toy->count = 13;
    ck_assert_str_eq(problem_of(take(toy), make_toy(&toy_table)),
                     "in toy, count does not agree with the rest");
    VECTOR_PUSH(unit_arena(), &toy->marks, 0);
    ck_assert_str_eq(problem_of(take(toy), make_toy(&toy_table)),
                     "in toy, marks is 3 long, and may be at most 2");
}
END_TEST

START_TEST(a_file_that_is_cut_short_or_spoiled_leaves_nothing_behind) {
    Toy *toy = make_used_toy();
    toy->volume.size = 0;
    Snapshot *snapshot = take(toy);
    const Buffer file = file_of(&snapshot, 1);
    PagePool *pool = page_pool_make(unit_arena());
    size_t count = 0;
    ck_assert(!snapshot_read(pool, buffer_span(&file), &snapshot, 0, &count));
    for (size_t i = 0; i < file.size; i++) {
        ck_assert(!snapshot_read(pool, span_slice(buffer_span(&file), 0, i), &snapshot, 1, &count));
        file.data[i] ^= 0x81;
        if (snapshot_read(pool, buffer_span(&file), &snapshot, 1, &count)) {
            problem_of(snapshot, make_toy(&toy_table));
            snapshot_release(snapshot);
        }
        file.data[i] ^= 0x81;
        ck_assert_uint_eq(page_pool_used(pool), 0);
    }
}
END_TEST

/* One snapshot with one field, all zeros. */
static bool reads_zeros(uint32_t size) {
    const size_t directories = size / DIRECTORY_BYTES + 1;
    Buffer file = buffer_make(unit_arena());
    buffer_append_big_endian(&file, 8, 0);
    buffer_append_big_endian(&file, 4, 1);
    buffer_append_big_endian(&file, 4, directories);
    buffer_append_fill(&file, 0, 4 * directories);
    buffer_append_big_endian(&file, 4, 18);
    buffer_append_big_endian(&file, 8, 10);
    buffer_append_big_endian(&file, 2, 0x81);
    buffer_append_big_endian(&file, 8, (uint64_t)size << 32);
    Snapshot *snapshot = NULL;
    size_t count = 0;
    return snapshot_read(page_pool_make(unit_arena()), buffer_span(&file), &snapshot, 1, &count);
}

START_TEST(a_file_expands_to_a_gigabyte_at_most) {
    ck_assert(reads_zeros(1 << 30));
    ck_assert(!reads_zeros((1 << 30) + 1));
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_test(tests, every_kind_of_field_comes_back_from_a_file);
    tcase_add_test(tests, an_event_that_no_table_names_is_noticed);
    tcase_add_test(tests, unchanged_pages_are_shared_and_freed_ones_come_back);
    tcase_add_test(tests, a_volume_is_compared_only_where_it_was_noted_or_has_grown);
    tcase_add_test(tests, another_release_takes_the_fields_that_it_knows);
    tcase_add_test(tests, a_value_out_of_bounds_or_at_odds_is_refused_by_name);
    tcase_add_test(tests, a_file_that_is_cut_short_or_spoiled_leaves_nothing_behind);
    tcase_add_test(tests, a_file_expands_to_a_gigabyte_at_most);
}
