#include "sim/monitor/saved.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/crc.h"
#include "sim/monitor/migration.h"
#include "sim/monitor/succession.h"

/* The first byte is no text's. */
#define MAGIC "\x89ISERE ROOM\n"

enum {
    MAGIC_SIZE = sizeof MAGIC - 1,
    VERSION = 2,
    CRC_SIZE = 4,
    RECENT_CHECKPOINTS = 4, /* the others are saved only if they are pinned */
    HEADING_CODE_PAGE = 2,
    HEADING_FORGOTTEN = 3,
};

/* Writing */

/* Makes a record of what has been appended since `start`, which may be too large to copy. */
static void enclose(Buffer *file, size_t start, Record record) {
    const size_t size = file->size - start;
    Buffer heading = buffer_make(file->arena);
    record.text.length = size;
    record_append_heading(&heading, &record);
    buffer_extend(file, heading.size);
    memmove(file->data + start + heading.size, file->data + start, size);
    memcpy(file->data + start, heading.data, heading.size);
}

static bool append_site(Buffer *file, const Site *site) {
    for (size_t i = 0; i < site->fittings.count; i++) {
        const Fitting *fitting = &site->fittings.items[i];
        record_append(file, &(Record){.kind = RECORD_COMMAND, .text = fitting->words});
        if (fitting->program.length > 0) {
            record_append(file, &(Record){.kind = RECORD_FILE, .text = fitting->program});
        }
    }
    for (size_t i = 0; i < site->outputs.files.count; i++) {
        const OutputFile *output = site->outputs.files.items[i];
        const size_t start = file->size;
        if (!succession_append_contents(output, file)) {
            return false;
        }
        enclose(file, start, (Record){RECORD_OUTPUT, {output->stream}, {0}});
    }
    return true;
}

static void append_past(Buffer *file, Checkpoints *past, size_t first) {
    const uint64_t start = past->items[first].place;
    Snapshot *snapshots[CHECKPOINT_LIMIT];
    size_t count = 0;
    for (size_t i = first; i < past->count; i++) {
        const Checkpoint *checkpoint = &past->items[i];
        if (i == first || checkpoint->pinned || i + RECENT_CHECKPOINTS >= past->count) {
            snapshots[count++] = checkpoint->snapshot;
            record_append(file, &(Record){RECORD_CHECKPOINT,
                                          {checkpoint->place - start, checkpoint->fittings,
                                           checkpoint->pinned, checkpoint->time},
                                          {0}});
        }
    }
    const uint64_t end = journal_end(&past->journal);
    record_append(file, &(Record){.kind = RECORD_JOURNAL,
                                  .text = journal_between(&past->journal, start, end)});
    const size_t written = file->size;
    snapshot_write(file, snapshots, count);
    enclose(file, written, (Record){.kind = RECORD_SNAPSHOTS});
}

/* With the past from that checkpoint on. */
static bool compose(Buffer *file, const Monitor *monitor, size_t first) {
    file->size = 0;
    buffer_append_text(file, MAGIC);
    buffer_append_byte(file, VERSION);
    record_append(file, &(Record){RECORD_HEADING,
                                  {[HEADING_CODE_PAGE] = monitor->site->room.code_page->number,
                                   [HEADING_FORGOTTEN] = monitor->past->forgotten || first > 0},
                                  {0}});
    if (!append_site(file, monitor->site)) {
        return false;
    }
    append_past(file, monitor->past, first);
    buffer_append_big_endian(file, CRC_SIZE, crc32_continue(0, buffer_span(file)));
    return true;
}

bool saved_write(Monitor *monitor, const char *path) {
    Diagnostics *diag = monitor->job->diag;
    Arena scratch = arena_make(monitor->job->arena->exhausted);
    Buffer file = buffer_make(&scratch);
    checkpoints_take_now(monitor->past, monitor->site);
    bool good = compose(&file, monitor, 0);
    if (good && file.size > FILE_SIZE_LIMIT) {
        good = compose(&file, monitor, monitor->past->count - 1);
        if (good && file.size <= FILE_SIZE_LIMIT) {
            diag_warning(diag, place_of_file(path),
                         "the room is saved without its past, with which it would pass %d MB",
                         FILE_SIZE_LIMIT >> 20);
        }
    }
    good = good && (file.size <= FILE_SIZE_LIMIT
                        ? monitor->host->write(monitor->host->owner, path, buffer_span(&file))
                        : diag_fail(diag, place_of_file(path),
                                    "the room and its files pass the limit of %d MB",
                                    FILE_SIZE_LIMIT >> 20));
    arena_release(&scratch);
    return good;
}

/* Reading */

typedef struct Opening {
    const Input *input;
    Diagnostics *diag;
    Span records; /* those that are left */
    Monitor fresh;
    Fittings fittings;
    VECTOR(Record) outputs;
    size_t checkpoints; /* that have been described */
} Opening;

bool saved_recognise(const Input *input) {
    return input->size > MAGIC_SIZE && memcmp(input->data, MAGIC, MAGIC_SIZE) == 0;
}

static bool read_frame(Opening *opening) {
    const Input *input = opening->input;
    const Place place = place_of_file(input->path);
    if (!saved_recognise(input)) {
        return diag_fail(opening->diag, place, "this is not a saved room");
    }
    if (input->data[MAGIC_SIZE] == 0 || input->data[MAGIC_SIZE] > VERSION) {
        return diag_fail(opening->diag, place,
                         "this saved room has version %u, and this release reads 1 to %d",
                         input->data[MAGIC_SIZE], VERSION);
    }
    const Span checked = {(const char *)input->data, input->size - CRC_SIZE};
    opening->records = span_slice(checked, MAGIC_SIZE + 1, SIZE_MAX);
    return crc32_continue(0, checked) == bytes_load32(input->data + checked.length) ||
           diag_fail(opening->diag, place,
                     "the saved room is cut short or damaged: its CRC is wrong");
}

static bool refuse_record(const Opening *opening) {
    const size_t offset = (size_t)(opening->records.text - (const char *)opening->input->data);
    return diag_fail(opening->diag, place_in_file(opening->input->path, PLACE_OFFSET, offset),
                     "the record before this is none that the room can have had");
}

static bool take_checkpoint(Opening *opening, const Record *record) {
    Checkpoint *items = opening->fresh.past->items;
    const size_t index = opening->checkpoints;
    const uint64_t *numbers = record->numbers;
    if (index == CHECKPOINT_LIMIT ||
        (index == 0 ? numbers[0] != 0 : numbers[0] < items[index - 1].place) ||
        numbers[1] > opening->fittings.count || numbers[3] > STATE_LATEST) {
        return false;
    }
    items[opening->checkpoints++] =
        (Checkpoint){NULL, numbers[0], (size_t)numbers[1], numbers[2] != 0, numbers[3], 0, NULL};
    return true;
}

/* The last checkpoint is the present, and lies at the journal's end. */
static bool take_snapshots(Opening *opening, Span bytes) {
    Checkpoints *past = opening->fresh.past;
    Snapshot *snapshots[CHECKPOINT_LIMIT];
    size_t count = 0;
    if (opening->checkpoints == 0 || opening->records.length > 0 ||
        past->items[opening->checkpoints - 1].place != journal_end(&past->journal) ||
        !snapshot_read(past->pool, bytes, snapshots, opening->checkpoints, &count) ||
        count != opening->checkpoints) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        past->items[i].snapshot = snapshots[i];
    }
    past->count = count;
    past->pin_due = false;
    return true;
}

static bool take_record(Opening *opening, const Record *record) {
    Arena *arena = &opening->fresh.site->arena;
    switch (record->kind) {
    case RECORD_COMMAND:
        VECTOR_PUSH(arena, &opening->fittings, (Fitting){record->text, span_of("")});
        return true;
    case RECORD_FILE:
        if (opening->fittings.count > 0) {
            VECTOR_LAST(&opening->fittings).program = record->text;
        }
        return opening->fittings.count > 0;
    case RECORD_OUTPUT:
        VECTOR_PUSH(arena, &opening->outputs, *record);
        return true;
    case RECORD_CHECKPOINT:
        return take_checkpoint(opening, record);
    case RECORD_JOURNAL:
        buffer_append(&opening->fresh.past->journal.records, record->text.text,
                      record->text.length);
        return true;
    case RECORD_SNAPSHOTS:
        return take_snapshots(opening, record->text);
    default:
        return false;
    }
}

static bool build_present(Opening *opening) {
    Monitor *fresh = &opening->fresh;
    Buffer problem = buffer_make(&fresh->site->arena);
    Site *site = checkpoints_build(&fresh->past->items[fresh->past->count - 1], &fresh->site->job,
                                   &opening->fittings, &problem);
    for (size_t i = 0; site != NULL && problem.size == 0 && i < site->outputs.files.count; i++) {
        if (i >= opening->outputs.count ||
            !succession_refill(site->outputs.files.items[i], opening->outputs.items[i].text,
                               opening->outputs.items[i].numbers[0] != 0)) {
            buffer_printf(&problem, "output file %zu", i);
        }
    }
    if (site == NULL || problem.size > 0) {
        site_free(site);
        return diag_fail(opening->diag, place_of_file(opening->input->path),
                         "the saved room is damaged: %s", buffer_text(&problem));
    }
    site_free(fresh->site);
    fresh->site = site;
    return true;
}

static bool read_state(Opening *opening, const Record *heading) {
    opening->fresh.past->forgotten = heading->numbers[HEADING_FORGOTTEN] != 0;
    while (opening->fresh.past->count == 0) {
        Record record;
        if (!record_take(&opening->records, &record) || !take_record(opening, &record)) {
            return refuse_record(opening);
        }
    }
    return build_present(opening);
}

static bool migrate(Opening *opening, const Record *heading) {
    const ReplayEnd end = migration_play(&opening->fresh, &opening->records);
    if (end != REPLAY_WHOLE) {
        return end == REPLAY_ASTRAY
                   ? refuse_record(opening)
                   : diag_fail(opening->diag, (Place){0}, "the replay was broken off");
    }
    if (!migration_agrees(opening->fresh.site, heading)) {
        diag_warning(opening->diag, place_of_file(opening->input->path),
                     "the room has not come out as it was saved");
    }
    return true;
}

bool saved_open(Monitor *monitor, const Input *input) {
    Opening opening = {.input = input, .diag = monitor->job->diag};
    Job job = *monitor->job;
    Record heading;
    if (!read_frame(&opening)) {
        return false;
    }
    if (!record_take(&opening.records, &heading) || heading.kind != RECORD_HEADING ||
        (job.code_page = ebcdic_page(heading.numbers[HEADING_CODE_PAGE])) == NULL) {
        return refuse_record(&opening);
    }
    if (!outputs_write(&monitor->site->outputs)) {
        return diag_fail(opening.diag, place_of_file(input->path),
                         "not restored, as what this room has written would be lost");
    }
    opening.fresh = monitor_make(&job, monitor->host);
    if (!(input->data[MAGIC_SIZE] == 1 ? migrate : read_state)(&opening, &heading)) {
        monitor_free(&opening.fresh);
        return false;
    }
    checkpoints_free(monitor->past);
    monitor->past = opening.fresh.past;
    monitor_replace_site(monitor, opening.fresh.site);
    succession_announce(&monitor->site->outputs);
    return true;
}
