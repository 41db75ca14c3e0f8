/* Opens each of libFuzzer's inputs as a saved room, and does with it what a user would. The host is
 * in memory: it writes no file, and opens no socket. */
#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/crc.h"
#include "sim/core/snapshot_layout.h"
#include "tests/unit/bare_host.h"

enum {
    FRAME_START = 13, /* the magic and the version */
    CRC_SIZE = 4,
    MOST_SLICES = 4,    /* of a run */
    MOST_REPLAYED = 24, /* slices, for one command */
    MOST_MIGRATED = 150,
    SLACK = 256, /* by which a record's text may grow */
};

/* NOLINTBEGIN(readability-identifier-naming) */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
/* NOLINTEND(readability-identifier-naming) */

static void execute(BareHost *bare, const char *command) {
    if (debugger_is_quitting(bare->debugger)) {
        return;
    }
    bare->patience = MOST_REPLAYED;
    Progress progress = bare_host_begin(bare, command);
    for (uint32_t slices = 0; progress.outcome == OUTCOME_RUNNING; slices++) {
        progress = slices < MOST_SLICES ? debugger_proceed(bare->debugger)
                                        : debugger_end_run(bare->debugger, RUN_PAUSED);
    }
}

/* The file's size chooses the machine that is debugged. */
static void use_room(BareHost *bare, size_t choice) {
    static const char *const commands[][2] = {
        {"registers", ""}, {"history", "3"}, {"back", "2"}, {"back", "write 50"}, {"step", ""}};
    const Monitor *monitor = debugger_monitor(bare->debugger);
    execute(bare, "trace interruptions channel pda tags ports");
    execute(bare, "run for 300us");
    execute(bare, choice % 3 == 0 ? "picture lines.svg pda" : "picture lines.svg tags");
    for (size_t i = 0; i < COUNT_OF(commands) && monitor->site->targets.count > 0; i++) {
        const Target *target = monitor->site->targets.items[choice % monitor->site->targets.count];
        execute(bare, arena_printf(bare->job.arena, "%s %s %s", commands[i][0],
                                   target->machine->name, commands[i][1]));
    }
    execute(bare, "run for 2ms");
    execute(bare, "save again.sav");
    execute(bare, "restore again.sav");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < CRC_SIZE) {
        return 0;
    }
    Arena arena = arena_make(NULL);
    Diagnostics diag = diag_make(&arena, NULL, NULL);
    BareHost *bare =
        bare_host_make(&(Job){&arena, &diag, NULL, "data", .code_page = ebcdic_usual_page()});
    Buffer file = buffer_make(&arena);
    buffer_append(&file, data, size - CRC_SIZE);
    buffer_append_big_endian(&file, CRC_SIZE, crc32_continue(0, buffer_span(&file)));
    bare->tick = 4 * MILLISECOND; /* a slow host takes many checkpoints */
    bare->patience = MOST_MIGRATED;
    if (debugger_restore(bare->debugger,
                         &(Input){"in.sav", file.data, file.size, CHARSET_UNKNOWN})) {
        use_room(bare, size);
    }
    debugger_finish(bare->debugger);
    arena_release(&arena);
    return 0;
}

/* Most changes of bare bytes would only spoil a length, so these change one record at a time. */

typedef VECTOR(Record) Records;

static uint32_t draw(uint64_t *chance, size_t outcomes) {
    *chance = *chance * UINT64_C(2862933555777941757) + 3037000493U;
    return (uint32_t)((*chance >> 32) % outcomes);
}

static Records split(Arena *arena, Span bytes) {
    Records records = {0};
    for (Record record; record_take(&bytes, &record);) {
        VECTOR_PUSH(arena, &records, record);
    }
    return records;
}

static Span join(Arena *arena, const Records *records) {
    Buffer bytes = buffer_make(arena);
    for (size_t i = 0; i < records->count; i++) {
        record_append(&bytes, &records->items[i]);
    }
    return buffer_span(&bytes);
}

/* The snapshots are full of lengths too, and so keep theirs. */
static void mutate_text(Arena *arena, Record *record) {
    const size_t size = record->text.length;
    uint8_t *bytes = arena_allocate(arena, size + SLACK);
    const bool fixed = record->kind == RECORD_SNAPSHOTS && size > 0;
    memcpy(bytes, record->text.text, size);
    const size_t changed = LLVMFuzzerMutate(bytes, size, fixed ? size : size + SLACK);
    record->text = (Span){(const char *)bytes, fixed ? size : changed};
}

static void mutate_one(Arena *arena, Records *records, uint64_t *chance) {
    const size_t index = draw(chance, records->count);
    Record *record = &records->items[index];
    const Record other = records->items[draw(chance, records->count)];
    uint64_t *number = &record->numbers[draw(chance, 1 + draw(chance, RECORD_NUMBERS))];
    switch (draw(chance, 8)) {
    case 0:
        *record = other;
        break;
    case 1:
        memmove(record, record + 1, (--records->count - index) * sizeof *record);
        break;
    case 2:
        record->kind = (RecordKind) "CRWKQSFAN"[draw(chance, 9)];
        break;
    case 3:
        *number = draw(chance, 4);
        break;
    case 4:
        LLVMFuzzerMutate((uint8_t *)number, sizeof *number, sizeof *number);
        break;
    default:
        mutate_text(arena, record);
        break;
    }
}

/* The checkpoints that lay at its end stay there. */
static void mutate_journal(Arena *arena, const Records *file, Record *journal, uint64_t *chance) {
    const size_t end = journal->text.length;
    Records records = split(arena, journal->text);
    if (records.count > 0) {
        mutate_one(arena, &records, chance);
    }
    journal->text = join(arena, &records);
    for (size_t i = 0; i < file->count; i++) {
        uint64_t *place = &file->items[i].numbers[0];
        if (file->items[i].kind == RECORD_CHECKPOINT && *place == end) {
            *place = journal->text.length;
        }
    }
}

typedef VECTOR(StoredField) StoredFields;

/* A field whose name is changed is as good as missing. */
static void mutate_field(const StoredField *field, uint64_t *chance) {
    const uint32_t choice = draw(chance, 6);
    if (choice == 0 && field->name.length > 0) {
        *(char *)field->name.text = '?';
    } else if (field->bytes != NULL && field->size > 0) {
        uint8_t *number =
            (uint8_t *)field->bytes + draw(chance, field->size / field->width) * field->width;
        const uint64_t old = bytes_load(number, field->width);
        const uint64_t values[] = {
            old ^ 1,          0,
            old + 1,          old - 1,
            draw(chance, 16), old ^ UINT64_C(1) << draw(chance, 8 * field->width)};
        bytes_store(number, field->width, values[choice]);
    }
}

/* A few fields of one part, so that neighbours come to disagree. */
static void mutate_part(Arena *arena, const Snapshot *snapshot, uint64_t *chance) {
    StoredPart chosen = {0};
    StoredFields fields = {0};
    Span parts = snapshot->parts;
    size_t met = 0;
    for (StoredPart part; layout_take_part(&parts, &part);) {
        chosen = draw(chance, ++met) == 0 ? part : chosen;
    }
    for (StoredField field;
         chosen.fields.length > 0 && layout_take_field(&chosen.fields, &field);) {
        VECTOR_PUSH(arena, &fields, field);
    }
    for (uint32_t left = 1 + draw(chance, 3); left > 0 && fields.count > 0; left--) {
        mutate_field(&fields.items[draw(chance, fields.count)], chance);
    }
}

static void mutate_snapshots(Arena *arena, Record *record, uint64_t *chance) {
    Snapshot *snapshots[CHECKPOINT_LIMIT];
    Buffer bytes = buffer_make(arena);
    size_t count = 0;
    if (snapshot_read(page_pool_make(arena), record->text, snapshots, CHECKPOINT_LIMIT, &count) &&
        count > 0) {
        mutate_part(arena, snapshots[draw(chance, 2) == 0 ? count - 1 : draw(chance, count)],
                    chance);
        snapshot_write(&bytes, snapshots, count);
        record->text = buffer_span(&bytes);
    }
}

static void mutate_file(Arena *arena, Records *file, uint64_t *chance) {
    Record *last = &VECTOR_LAST(file);
    const uint32_t choice = draw(chance, 5);
    if (choice >= 3 && last->kind == RECORD_SNAPSHOTS) {
        mutate_snapshots(arena, last, chance);
    } else if (choice == 0 && last->kind == RECORD_SNAPSHOTS) {
        mutate_text(arena, last);
    } else if (choice == 1 && file->count > 1 && last[-1].kind == RECORD_JOURNAL) {
        mutate_journal(arena, file, last - 1, chance);
    } else {
        mutate_one(arena, file, chance);
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    uint64_t chance = seed;
    Arena arena = arena_make(NULL);
    const Span whole = {(const char *)data, size - MINIMUM(size, CRC_SIZE)};
    Records file = split(&arena, span_slice(whole, FRAME_START, SIZE_MAX));
    if (file.count == 0 || draw(&chance, 16) == 0) {
        size = LLVMFuzzerMutate(data, size, most);
    } else {
        mutate_file(&arena, &file, &chance);
        const Span records = join(&arena, &file);
        if (FRAME_START + records.length + CRC_SIZE <= most) {
            memcpy(data + FRAME_START, records.text, records.length);
            size = FRAME_START + records.length + CRC_SIZE;
            bytes_store32(data + size - CRC_SIZE, 0);
        }
    }
    arena_release(&arena);
    return size;
}
