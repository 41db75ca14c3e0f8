#include "sim/monitor/migration.h"

#include "lib/base/crc.h"
#include "sim/monitor/changes.h"

typedef struct Migration {
    Onlooker onlooker;
    Monitor *monitor;
    Time start;      /* of the slice, by the room's clock */
    Time host_start; /* and by the host's */
} Migration;

/* Keeps the past as a run would have. */
static bool attend(Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome) {
    Migration *migration = (Migration *)onlooker;
    Monitor *monitor = migration->monitor;
    const Host *host = monitor->host;
    if (slice == NULL) {
        checkpoints_attend(monitor->past, site, host);
        migration->start = site->room.clock.now;
        migration->host_start = host->clock(host->owner);
    } else {
        monitor->past->work += host->clock(host->owner) - migration->host_start;
        monitor_note_slice(monitor, slice, outcome, migration->start);
    }
    return false;
}

static Contents take_files(Arena *arena, Span *records) {
    Contents files = {0};
    Record record;
    for (Span rest = *records; record_take(&rest, &record) && record.kind == RECORD_FILE;
         *records = rest) {
        VECTOR_PUSH(arena, &files, record.text);
    }
    return files;
}

static bool repeat_command(Monitor *monitor, const Record *record, Contents *files) {
    const size_t count = (size_t)record->numbers[0];
    const Line line = record_line_of_text(&monitor->site->arena, record->text);
    const Syntax *syntax = changes_find(&line);
    if (syntax == NULL) {
        return false;
    }
    monitor_prepare_change(monitor, syntax);
    if (record->numbers[0] > files->count ||
        !changes_repeat(monitor->site, record->text, (Contents){files->items, count, 0})) {
        return false;
    }
    if (count > 0) {
        *files = (Contents){files->items + count, files->count - count, 0};
    }
    monitor->past->pin_due |= (syntax->flags & COMMAND_FILES) != 0;
    return true;
}

ReplayEnd migration_play(Monitor *fresh, Span *records) {
    Site *site = fresh->site;
    Contents files = take_files(&site->arena, records);
    Migration migration = {{.attend = attend}, fresh, 0, 0};
    Replay replay = {
        .site = site, .host = fresh->host, .onlooker = &migration.onlooker, .looking = true};
    ReplayEnd end = REPLAY_WHOLE;
    site->room.of_old = true;
    site->outputs.keeps = true;
    while (end == REPLAY_WHOLE && records->length > 0) {
        Record record;
        if (!record_take(records, &record) || record.numbers[PASSAGE_HALTED_BY] != 0) {
            end = REPLAY_ASTRAY;
        } else if (record.kind == RECORD_COMMAND) {
            end = repeat_command(fresh, &record, &files) ? REPLAY_WHOLE : REPLAY_ASTRAY;
        } else {
            end = replay_play_record(&replay, &record);
        }
        if (end == REPLAY_WHOLE && !record_is_passage(&record)) {
            monitor_note(fresh, &record);
        }
    }
    site->room.of_old = false;
    fresh->past->pin_due = true;
    return end;
}

bool migration_agrees(const Site *site, const Record *heading) {
    Arena scratch = arena_make(site->arena.exhausted);
    Buffer bytes = buffer_make(&scratch);
    for (size_t i = 0; i < site->room.machines.count; i++) {
        const Machine *machine = site->room.machines.items[i];
        machine_append_words(&bytes, machine, 0, machine->storage_size - 1);
    }
    const uint32_t crc = crc32_continue(0, buffer_span(&bytes));
    arena_release(&scratch);
    return heading->numbers[0] == site->room.clock.now && heading->numbers[1] == crc;
}
