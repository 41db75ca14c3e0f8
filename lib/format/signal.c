#include "lib/format/signal.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/text/plural.h"
#include "lib/text/source.h"

#define SEPARATORS " \t,;\""

enum {
    SAMPLE_MASK = 07777,
    HALF_SCALE = 04000,

    RIFF_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    FORMAT_SIZE = 16,
    FORMAT_CHANNELS = 2,
    FORMAT_RATE = 4,
    FORMAT_BITS = 14,
    FORMAT_SUBTYPE = 24,
    CODING_INTEGER = 1,
    CODING_FLOAT = 3,
    CODING_EXTENSIBLE = 0xFFFE,
};

typedef struct Reading {
    Signal signal;
    Arena *arena;
    Diagnostics *diag;
    const Input *input;
    uint32_t coding;
    size_t width; /* of a sample, in bytes; 0 until the format is known */
} Reading;

static bool fail_at(const Reading *reading, size_t offset, const char *text) {
    return diag_fail(reading->diag, place_in_file(reading->input->path, PLACE_OFFSET, offset), "%s",
                     text);
}

static bool read_format(Reading *reading, size_t at, size_t size) {
    const uint8_t *bytes = reading->input->data + at;
    if (size < FORMAT_SIZE) {
        return fail_at(reading, at, "the format of this WAV file is cut short");
    }
    reading->coding = bytes_load_little(bytes, 2);
    if (reading->coding == CODING_EXTENSIBLE && size >= FORMAT_SUBTYPE + 2) {
        reading->coding = bytes_load_little(bytes + FORMAT_SUBTYPE, 2);
    }
    reading->signal.channels = bytes_load_little(bytes + FORMAT_CHANNELS, 2);
    reading->signal.rate = bytes_load_little(bytes + FORMAT_RATE, 4);
    reading->width = (bytes_load_little(bytes + FORMAT_BITS, 2) + 7) / 8;
    if (reading->coding == CODING_FLOAT
            ? reading->width != 4
            : reading->coding != CODING_INTEGER || reading->width < 1 || reading->width > 4) {
        return fail_at(reading, at,
                       "the samples must be integers of up to 32 bits, or floating-point numbers "
                       "of 32; convert the file to plain PCM");
    }
    if (reading->signal.channels < 1 || reading->signal.channels > SIGNAL_MOST_CHANNELS) {
        return fail_at(reading, at + FORMAT_CHANNELS, "a signal has 1 to 64 channels");
    }
    return (reading->signal.rate >= 1 && reading->signal.rate <= SIGNAL_HIGHEST_RATE) ||
           fail_at(reading, at + FORMAT_RATE, "a signal has 1 to 1,000,000 samples a second");
}

/* Its 12 highest bits. Samples of one byte have no sign. */
static uint16_t wav_sample(const Reading *reading, const uint8_t *bytes) {
    const uint32_t bits = bytes_load_little(bytes, reading->width) << 8 * (4 - reading->width);
    if (reading->coding == CODING_FLOAT) {
        float value;
        memcpy(&value, &bits, sizeof value);
        const double above_least = ((double)value + 1) * HALF_SCALE;
        return (above_least > 0 ? (uint16_t)MINIMUM(above_least, SAMPLE_MASK) : 0) ^ HALF_SCALE;
    }
    return (uint16_t)(bits >> 20 ^ (reading->width == 1 ? HALF_SCALE : 0U));
}

static bool read_data(Reading *reading, size_t at, size_t size) {
    Signal *signal = &reading->signal;
    if (reading->width == 0) {
        return fail_at(reading, at, "the samples of this WAV file come before their format");
    }
    const size_t count = size / reading->width / signal->channels * signal->channels;
    if (count == 0) {
        return fail_at(reading, at, "this WAV file has no samples");
    }
    VECTOR_RESERVE(reading->arena, &signal->samples, count);
    for (; signal->samples.count < count; at += reading->width) {
        signal->samples.items[signal->samples.count++] =
            wav_sample(reading, reading->input->data + at);
    }
    return true;
}

/* A program that writes to a pipe cannot go back to fill in the lengths, and leaves them huge. */
static bool read_wav(Reading *reading) {
    const Input *input = reading->input;
    for (size_t at = RIFF_SIZE; at + CHUNK_HEADER_SIZE <= input->size;) {
        const uint8_t *header = input->data + at;
        const size_t stated = bytes_load_little(header + 4, 4);
        at += CHUNK_HEADER_SIZE;
        const size_t size = MINIMUM(stated, input->size - at);
        if (memcmp(header, "data", 4) == 0) {
            if (size < stated && stated < INT32_MAX / 2 && size > 0) {
                diag_warning(reading->diag, place_in_file(input->path, PLACE_OFFSET, input->size),
                             "the file ends %zu byte%s before its samples do", stated - size,
                             plural(stated - size));
            }
            return read_data(reading, at, size);
        }
        if (memcmp(header, "fmt ", 4) == 0 && !read_format(reading, at, size)) {
            return false;
        }
        at += size + size % 2;
    }
    return fail_at(reading, input->size, "this WAV file ends before its samples");
}

/* Spreadsheets and numerical programs write whole numbers as 5.0, or with an exponent. */
static bool read_number(Reading *reading, Place line, Span text) {
    char *end = NULL;
    const double value = strtod(text.text, &end);
    if (end != text.text + text.length || !(value >= -HALF_SCALE && value < HALF_SCALE) ||
        value != (int32_t)value) {
        return diag_fail(
            reading->diag, place_of_part(line, text),
            "a sample is a whole number from -2048 to 2047%s",
            reading->signal.channels == 0 && end == text.text ? "; put # before a heading" : "");
    }
    VECTOR_PUSH(reading->arena, &reading->signal.samples, (uint16_t)((int32_t)value & SAMPLE_MASK));
    return true;
}

/* A spreadsheet's #N/A or #DIV/0! starts none. */
static bool starts_comment(Span word) {
    const size_t capitals = strspn(word.text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return word.text[0] == '#' && (capitals == 0 || strspn(word.text + 1 + capitals, "/!?") == 0);
}

static uint32_t count_commas(Span gap) {
    uint32_t count = 0;
    for (size_t i = 0; i < gap.length; i++) {
        count += gap.text[i] == ',' || gap.text[i] == ';';
    }
    return count;
}

static bool read_line(Reading *reading, Place line) {
    Signal *signal = &reading->signal;
    uint32_t columns = 0;
    for (const char *at = line.text;; columns++) {
        const Span gap = {at, strspn(at, SEPARATORS)};
        const Span word = {at + gap.length, strcspn(at + gap.length, SEPARATORS)};
        if (word.length == 0 || starts_comment(word)) {
            break;
        }
        if (count_commas(gap) > (columns > 0)) {
            return diag_fail(reading->diag, place_of_part(line, gap), "a sample is missing here");
        }
        if (!read_number(reading, line, word)) {
            return false;
        }
        at = word.text + word.length;
    }
    signal->channels = signal->channels == 0 ? columns : signal->channels;
    if (columns > SIGNAL_MOST_CHANNELS) {
        return diag_fail(reading->diag, line, "a signal has 1 to 64 channels");
    }
    return columns == 0 || columns == signal->channels ||
           diag_fail(reading->diag, line, "the lines before have %u sample%s each, and this has %u",
                     signal->channels, plural(signal->channels), columns);
}

static bool read_text(Reading *reading) {
    Arena scratch = arena_make(reading->arena->exhausted);
    Source source;
    bool good =
        source_decode(&source, &scratch, reading->diag, ebcdic_usual_page(), reading->input);
    for (size_t i = 0; good && i < source.lines.count; i++) {
        good = read_line(reading, source_place(&source, i));
    }
    arena_release(&scratch);
    return good && (reading->signal.samples.count > 0 ||
                    diag_fail(reading->diag, place_of_file(reading->input->path),
                              "the file has no samples"));
}

bool signal_read(Signal *signal, Arena *arena, Diagnostics *diag, const Input *input) {
    Reading reading = {.arena = arena, .diag = diag, .input = input};
    const bool wav = input->size >= RIFF_SIZE && memcmp(input->data, "RIFF", 4) == 0 &&
                     memcmp(input->data + 8, "WAVE", 4) == 0;
    if (!(wav ? read_wav(&reading) : read_text(&reading))) {
        return false;
    }
    *signal = reading.signal;
    return true;
}
