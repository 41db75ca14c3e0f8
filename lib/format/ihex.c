/* Intel HEX; and its form for the memories of an FPGA, whose addresses count words. */

#include "lib/base/bytes.h"
#include "lib/format/hexfile.h"
#include "lib/object/image.h"

typedef enum RecordType {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_SEGMENT_START,
    RECORD_LINEAR,
    RECORD_LINEAR_START,
} RecordType;

enum {
    HEAD_SIZE = 3, /* the address and the type */
    LONGEST_WORD = 8,
    BANK_SIZE = 0x10000,
};

static void take_record(HexReader *reader, const HexRecord *record) {
    static const uint8_t data_sizes[] = {[RECORD_SEGMENT] = 2,
                                         [RECORD_SEGMENT_START] = 4,
                                         [RECORD_LINEAR] = 2,
                                         [RECORD_LINEAR_START] = 4};
    const uint8_t count = record->bytes[0];
    const uint8_t type = record->bytes[HEAD_SIZE];
    const uint8_t *data = record->bytes + 1 + HEAD_SIZE;
    if (type > RECORD_LINEAR_START || (type != RECORD_DATA && count != data_sizes[type])) {
        diag_error(reader->reading->diag, record->place,
                   "there is no record of type %02X with %u bytes", type, count);
        return;
    }
    switch ((RecordType)type) {
    case RECORD_DATA:
        hexfile_store(reader, record, (uint64_t)reader->base + bytes_load16(record->bytes + 1),
                      data, count);
        break;
    case RECORD_END:
        reader->ended = true;
        break;
    case RECORD_SEGMENT:
    case RECORD_LINEAR:
        reader->base = (uint32_t)bytes_load16(data) << (type == RECORD_LINEAR ? 16 : 4);
        break;
    case RECORD_SEGMENT_START:
        hexfile_set_entry(reader, record, bytes_load16(data) * 16U + bytes_load16(data + 2));
        break;
    case RECORD_LINEAR_START:
        hexfile_set_entry(reader, record, bytes_load32(data));
        break;
    }
}

static const HexSyntax syntax = {
    .mark = ':',
    .prefix_length = 1,
    .uncounted = 1 + HEAD_SIZE + 1,
    .sum = 0,
    .last_record = "the record :00000001FF",
    .take = take_record,
};

static bool ihex_recognise(const Input *input) {
    return hexfile_recognise(input, &syntax);
}

static bool ihex_read(const Reading *reading) {
    return hexfile_read(reading, &syntax);
}

static void append_number(Buffer *file, RecordType type, uint32_t number, size_t size) {
    uint8_t bytes[4] = {0};
    bytes_store(bytes, size, number);
    hexfile_append(file, &syntax, ":", type, HEAD_SIZE, (Span){(const char *)bytes, size});
}

static void append_image(const Writing *writing, const Object *image, uint32_t words_per_record) {
    const Section *section = image_section(image);
    const size_t size = object_word_size(image);
    uint32_t bank = 0;
    for (Run run = {0}; object_next_run(section, &run, words_per_record);) {
        const uint32_t address = section->address + run.offset;
        run.count = MINIMUM(run.count, BANK_SIZE - address % BANK_SIZE);
        if (address / BANK_SIZE != bank) {
            bank = address / BANK_SIZE;
            append_number(writing->file, RECORD_LINEAR, bank, 2);
        }
        hexfile_append(
            writing->file, &syntax, ":", (address % BANK_SIZE << 8) + RECORD_DATA, HEAD_SIZE,
            span_slice(buffer_span(&section->bytes), run.offset * size, run.count * size));
    }
}

static bool ihex_write(const Writing *writing) {
    const Object *image = image_as_bytes(writing->object);
    append_image(writing, image, HEXFILE_BYTES_PER_RECORD);
    if (image->entry.present) {
        append_number(writing->file, RECORD_LINEAR_START, image->entry.address, 4);
    }
    append_number(writing->file, RECORD_END, 0, 0);
    return true;
}

const Format ihex_format = {
    .name = "ihex",
    .description = "an Intel HEX file",
    .extensions = {"hex", "ihex", "ihx"},
    .openings = ":",
    .recognise = ihex_recognise,
    .read = ihex_read,
    .write = ihex_write,
};

/* The file does not say how long a word is. Two records tell, if the second follows the first by
 * fewer addresses than that has bytes. */
typedef struct Survey {
    uint32_t address; /* of the last data record */
    uint32_t count;   /* of its bytes */
    uint32_t word_size;
    bool uneven; /* the records differ in length */
} Survey;

static void survey_record(HexReader *reader, const HexRecord *record) {
    Survey *survey = reader->survey;
    const uint32_t count = record->bytes[0];
    const uint32_t address = bytes_load16(record->bytes + 1);
    const uint32_t step = address > survey->address ? address - survey->address : 0;
    if (record->bytes[HEAD_SIZE] != RECORD_DATA || count == 0) {
        reader->ended = record->bytes[HEAD_SIZE] == RECORD_END;
        return;
    }
    if (step != 0 && survey->count % step == 0) {
        survey->word_size = MAXIMUM(survey->word_size, survey->count / step);
    }
    *survey = (Survey){address, count, survey->word_size,
                       survey->uneven || (survey->count != 0 && survey->count != count)};
}

static Survey take_survey(const Reading *reading) {
    Arena scratch = arena_make(reading->arena->exhausted);
    Diagnostics unheard = diag_make(&scratch, NULL, NULL);
    unheard.muted = true;
    const Reading trial = {&scratch, &unheard, reading->code_page, .input = reading->input};
    Survey survey = {0};
    HexSyntax surveying = syntax;
    surveying.take = survey_record;
    hexfile_take_records(&(HexReader){.reading = &trial, .survey = &survey}, &surveying);
    arena_release(&scratch);
    return survey;
}

static bool has_word_for_each_record(const Reading *start) {
    const Survey survey = take_survey(start);
    return !survey.uneven && survey.word_size == survey.count && survey.count > 1 &&
           survey.count <= LONGEST_WORD;
}

/* As bytes, its records would overwrite one another. */
static bool whex_recognise(const Input *input) {
    return format_try_start(input, has_word_for_each_record);
}

static bool whex_read(const Reading *reading) {
    const Survey survey = take_survey(reading);
    const bool single = !survey.uneven && survey.count <= LONGEST_WORD;
    const uint32_t size = single ? MAXIMUM(survey.count, 1) : survey.word_size;
    if (size == 0 || size > LONGEST_WORD) {
        return diag_fail(reading->diag, place_of_file(reading->input.path),
                         "its records do not show words of 1 to %d bytes; if its addresses count "
                         "bytes, its format is ihex",
                         LONGEST_WORD);
    }
    HexReader reader = {
        .reading = reading,
        .image = image_new(reading->arena, reading->input.path, ARCHITECTURE_UNKNOWN, 8 * size)};
    if (!hexfile_take_records(&reader, &syntax)) {
        return false;
    }
    reader.image->word_order = WORD_ORDER_BIG;
    format_deliver(reading, reader.image);
    return true;
}

/* A memory has no entry point. */
static bool whex_write(const Writing *writing) {
    append_image(writing, writing->object, 1);
    append_number(writing->file, RECORD_END, 0, 0);
    return true;
}

const Format whex_format = {
    .name = "whex",
    .description = "a word-addressed HEX file",
    .extensions = {"whex"},
    .counts_words = true,
    .recognise = whex_recognise,
    .read = whex_read,
    .write = whex_write,
};
