/* Motorola S-records. */

#include "lib/base/bytes.h"
#include "lib/format/formats.h"
#include "lib/format/hexfile.h"
#include "lib/object/image.h"
#include "lib/text/plural.h"

enum {
    TITLE_LIMIT = 64,
};

static void take_record(HexReader *reader, const HexRecord *record) {
    static const uint8_t address_sizes[] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    const Reading *reading = reader->reading;
    const size_t size = ascii_is_digit(record->kind) ? address_sizes[record->kind - '0'] : 0;
    if (size == 0 || record->count < 1 + size) {
        diag_error(reading->diag, record->place,
                   size == 0 ? "there is no such kind of record"
                             : "the record is too short to hold its address");
        return;
    }
    const uint64_t address = bytes_load(record->bytes + 1, size);
    const uint8_t *data = record->bytes + 1 + size;
    const size_t count = record->count - 1 - size;
    if (record->kind == '0') {
        reader->image->title = arena_copy(reading->arena, (const char *)data, count);
        format_dump(reading, "%5u  title  %s", record->place.number, reader->image->title);
    } else if (record->kind <= '3') {
        hexfile_store(reader, record, address, data, count);
    } else if (record->kind <= '6') {
        /* Some writers close with the count when there is no entry point. */
        reader->ended = true;
        if (address != reader->data_records) {
            diag_error(reading->diag, record->place,
                       "this counts %u data record%s, but the file has %u before it",
                       (uint32_t)address, plural(address), reader->data_records);
        }
    } else {
        reader->ended = true;
        if (address != 0) {
            hexfile_set_entry(reader, record, address);
        }
    }
}

static const HexSyntax syntax = {
    .mark = 'S',
    .prefix_length = 2,
    .uncounted = 1,
    .sum = 0xFF,
    .last_record = "an S7, S8 or S9 record",
    .take = take_record,
};

static bool srec_recognise(const Input *input) {
    return hexfile_recognise(input, &syntax);
}

static bool srec_read(const Reading *reading) {
    return hexfile_read(reading, &syntax);
}

static bool srec_write(const Writing *writing) {
    static const char *const data_kinds[] = {[2] = "S1", [3] = "S2", [4] = "S3"};
    static const char *const end_kinds[] = {[2] = "S9", [3] = "S8", [4] = "S7"};
    const Object *image = image_as_bytes(writing->object);
    const Section *section = image_section(image);
    const uint32_t end = MAXIMUM(section->address + section->size, image->entry.address + 1);
    const size_t size = end <= 1U << 16 ? 2 : end <= 1U << 24 ? 3 : 4;
    hexfile_append(writing->file, &syntax, "S0", 0, 2, format_title(writing, TITLE_LIMIT));
    for (Run run = {0}; object_next_run(section, &run, HEXFILE_BYTES_PER_RECORD);) {
        hexfile_append(writing->file, &syntax, data_kinds[size], section->address + run.offset,
                       size, span_slice(buffer_span(&section->bytes), run.offset, run.count));
    }
    hexfile_append(writing->file, &syntax, end_kinds[size], image->entry.address, size,
                   span_of(""));
    return true;
}

const Format srec_format = {
    .name = "srec",
    .description = "a file of S-records",
    .extensions = {"srec", "s19", "s28", "s37", "mot"},
    .openings = "S",
    .recognise = srec_recognise,
    .read = srec_read,
    .write = srec_write,
};
