#include "sim/monitor/saved.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/base/crc.h"
#include "lib/text/ebcdic.h"
#include "sim/monitor/files.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/replay.h"
#include "sim/monitor/running.h"

/* The first byte is no text's. */
#define MAGIC "\x89ISERE ROOM\n"

enum {
    MAGIC_SIZE = sizeof MAGIC - 1,
    VERSION = 1,
    CRC_SIZE = 4,
};

static uint32_t storage_crc(const Monitor *monitor) {
    Arena scratch = arena_make(monitor->arena->exhausted);
    Buffer bytes = buffer_make(&scratch);
    for (size_t i = 0; i < monitor->room.machines.count; i++) {
        const Machine *machine = monitor->room.machines.items[i];
        for (uint32_t address = 0; address < machine->storage_size; address++) {
            buffer_append_big_endian(&bytes, (machine->type->word_bits + 7) / 8,
                                     machine->type->read(machine, address));
        }
    }
    const uint32_t crc = crc32_continue(0, buffer_span(&bytes));
    arena_release(&scratch);
    return crc;
}

bool saved_save(Call *call) {
    Monitor *monitor = call->monitor;
    const char *path = call->words.items[0].text;
    if (!path_is_standard(path) && !files_may_write(monitor, path)) {
        return false;
    }
    Arena scratch = arena_make(monitor->arena->exhausted);
    Buffer file = buffer_make(&scratch);
    buffer_append_text(&file, MAGIC);
    buffer_append_byte(&file, VERSION);
    record_append(&file, &(Record){RECORD_CHECK,
                                   {monitor->room.clock.now, storage_crc(monitor),
                                    monitor->room.code_page->number},
                                   {0}});
    for (size_t i = 0; i < monitor->journal.files.count; i++) {
        const Input *input = &monitor->journal.files.items[i];
        record_append(&file, &(Record){.kind = RECORD_FILE,
                                       .text = {(const char *)input->data, input->size}});
    }
    const Span records = journal_records(&monitor->journal);
    buffer_append(&file, records.text, records.length);
    buffer_append_big_endian(&file, CRC_SIZE, crc32_continue(0, buffer_span(&file)));
    host_flush(&monitor->host);
    const bool written =
        file.size <= FILE_SIZE_LIMIT
            ? tool_write(monitor->tool, path, buffer_span(&file))
            : diag_fail(monitor->diag, place_of_file(path),
                        "the room and its files pass the limit of %d MB", FILE_SIZE_LIMIT >> 20);
    arena_release(&scratch);
    return written;
}

bool saved_recognise(const Input *input) {
    return input->size > MAGIC_SIZE && memcmp(input->data, MAGIC, MAGIC_SIZE) == 0;
}

static bool read_records(const Monitor *monitor, const Input *input, Span *records) {
    const Place place = place_of_file(input->path);
    if (!saved_recognise(input)) {
        return diag_fail(monitor->diag, place, "this is not a saved room");
    }
    if (input->data[MAGIC_SIZE] != VERSION) {
        return diag_fail(monitor->diag, place,
                         "this saved room has version %u, and this release reads %d",
                         input->data[MAGIC_SIZE], VERSION);
    }
    const Span checked = {(const char *)input->data, input->size - CRC_SIZE};
    *records = span_slice(checked, MAGIC_SIZE + 1, SIZE_MAX);
    return crc32_continue(0, checked) == bytes_load32(input->data + checked.length) ||
           diag_fail(monitor->diag, place,
                     "the saved room is cut short or damaged: its CRC is wrong");
}

static void take_files(Arena *arena, Replay *replay) {
    Record record;
    for (Span rest = replay->records; record_take(&rest, &record) && record.kind == RECORD_FILE;
         replay->records = rest) {
        VECTOR_PUSH(arena, &replay->files,
                    (Input){NULL, (const uint8_t *)record.text.text, record.text.length});
    }
}

bool saved_open(Monitor *monitor, const Input *input) {
    Replay replay = {0};
    const CodePage *code_page = monitor->code_page;
    Record check;
    if (!read_records(monitor, input, &replay.records)) {
        return false;
    }
    replay.damaged = !record_take(&replay.records, &check) || check.kind != RECORD_CHECK ||
                     ebcdic_page(check.numbers[2]) == NULL;
    monitor->code_page = replay.damaged ? code_page : ebcdic_page(check.numbers[2]);
    take_files(monitor->tool->arena, &replay);
    files_write_outputs(monitor);
    if (replay.damaged || !replay_in_place(monitor, &replay)) {
        monitor->code_page = code_page;
        const size_t offset = (size_t)(replay.records.text - (const char *)input->data);
        return replay.damaged &&
               diag_fail(monitor->diag, place_in_file(input->path, PLACE_OFFSET, offset),
                         "the record before this is none that the room can have had");
    }
    if (check.numbers[0] != monitor->room.clock.now || check.numbers[1] != storage_crc(monitor)) {
        diag_warning(monitor->diag, place_of_file(input->path),
                     "the room has not come out as it was saved; was that by another release?");
    }
    files_name_outputs(monitor);
    running_report(monitor);
    return true;
}

bool saved_restore(Call *call) {
    Monitor *monitor = call->monitor;
    const char *path = call->words.items[0].text;
    Arena *lasting = monitor->tool->arena;
    Input input;
    return input_read(&input, lasting, monitor->diag, monitor->tool->files,
                      arena_printf(lasting, "%s", path)) &&
           saved_open(monitor, &input);
}
