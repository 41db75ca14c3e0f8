#include "lib/format/tape_image.h"

#include "lib/base/path.h"

enum {
    SHORTEST_SURE_BLOCK = 12, /* a drive takes a shorter one for noise */
    TAP_WORD = 4,
    AWS_HEADER = 6,
    AWS_FIRST = 0x80,
    AWS_MARK = 0x40,
    AWS_LAST = 0x20,
    AWS_COMPRESSED = 0x03,
};

#define TAP_END UINT32_MAX
#define TAP_GAP (UINT32_MAX - 1)
#define TAP_IN_ERROR 0x80000000U

TapeImage tape_image_make(Arena *arena, const char *path) {
    const Span extension = span_of(path_extension(path));
    const bool aws =
        span_equals_any_case(extension, "aws") || span_equals_any_case(extension, "het");
    return (TapeImage){.format = aws ? TAPE_IMAGE_AWS : TAPE_IMAGE_TAP, .data = buffer_make(arena)};
}

static uint32_t little_endian(const uint8_t *bytes, size_t size) {
    uint32_t number = 0;
    while (size > 0) {
        number = number << 8 | bytes[--size];
    }
    return number;
}

static void append_little_endian(Buffer *file, size_t size, size_t number) {
    for (size_t i = 0; i < size; i++) {
        buffer_append_byte(file, (uint8_t)(number >> 8 * i));
    }
}

/* A piece of the file. */
typedef struct Record {
    size_t next; /* 0 if it is malformed */
    size_t start;
    size_t size;
    bool opens; /* a block or a tape mark */
    bool closes;
} Record;

/* Some files have no pad byte after a block of odd length. */
static Record tap_record(const Input *input, size_t at) {
    const size_t left = input->size - at;
    const uint32_t word = left < TAP_WORD ? 1 : little_endian(input->data + at, TAP_WORD);
    const size_t size = word & ~TAP_IN_ERROR;
    if (word == 0 || word >= TAP_GAP) {
        return (Record){word == TAP_END ? input->size : at + TAP_WORD, at, 0, word == 0, true};
    }
    for (size_t end = TAP_WORD + size; end <= TAP_WORD + size + size % 2; end++) {
        if (size > 0 && end + TAP_WORD <= left &&
            little_endian(input->data + at + end, TAP_WORD) == word) {
            return (Record){at + end + TAP_WORD, at + TAP_WORD, size, true, true};
        }
    }
    return (Record){0};
}

static Record aws_record(const Input *input, size_t at) {
    const uint8_t *header = input->data + at;
    if (input->size - at < AWS_HEADER) {
        return (Record){0};
    }
    const size_t size = little_endian(header, 2);
    const uint8_t flags = header[4];
    const bool mark = flags == AWS_MARK;
    if (mark != (size == 0) || (!mark && (flags & ~(AWS_FIRST | AWS_LAST)) != 0) ||
        size > input->size - at - AWS_HEADER) {
        return (Record){0};
    }
    return (Record){at + AWS_HEADER + size, at + AWS_HEADER, size, mark || (flags & AWS_FIRST) != 0,
                    mark || (flags & AWS_LAST) != 0};
}

/* Zeros alone could be anything, so a block must follow the opening tape marks. */
static bool is_tap(const Input *input) {
    size_t at = 0;
    Record record = {0};
    while (at < input->size && (record = tap_record(input, at)).next != 0 && record.size == 0) {
        at = record.next;
    }
    return record.size > 0;
}

static bool is_aws(const Input *input) {
    const Record first = aws_record(input, 0);
    return first.opens && little_endian(input->data + 2, 2) == 0 &&
           (input->size - first.next < AWS_HEADER
                ? first.next == input->size
                : little_endian(input->data + first.next + 2, 2) == first.size);
}

bool tape_image_recognise(const Input *input) {
    return is_tap(input) || is_aws(input);
}

void tape_image_erase(TapeImage *reel, size_t position) {
    if (position < reel->blocks.count) {
        reel->data.size = reel->blocks.items[position].start;
        reel->blocks.count = position;
    }
}

void tape_image_record(TapeImage *reel, size_t position, const uint8_t *bytes, size_t size) {
    tape_image_erase(reel, position);
    VECTOR_PUSH(reel->data.arena, &reel->blocks,
                (TapeImageBlock){(uint32_t)reel->data.size, (uint32_t)size});
    buffer_append(&reel->data, bytes, size);
}

/* Whether a sound block lies further on, so that this is damage and not the junk at a tape's end.
 */
static bool resumes(const TapeImage *reel, const Input *input, size_t at) {
    while (++at < input->size) {
        const Record record = (reel->format == TAPE_IMAGE_AWS ? aws_record : tap_record)(input, at);
        if (record.size >= SHORTEST_SURE_BLOCK &&
            (reel->format == TAPE_IMAGE_TAP ||
             (input->size - record.next >= AWS_HEADER &&
              little_endian(input->data + record.next + 2, 2) == record.size))) {
            return true;
        }
    }
    return false;
}

/* The data are moved down over the headers, and so never reach what has yet to be read. */
static void move_down(TapeImage *reel, const Input *input, Record record) {
    if (record.size > 0) {
        memmove(reel->data.data + reel->data.size, input->data + record.start, record.size);
        reel->data.size += record.size;
        VECTOR_LAST(&reel->blocks).size += (uint32_t)record.size;
    }
}

bool tape_image_adopt(TapeImage *reel, Buffer file, Diagnostics *diag, const char *path) {
    const Input *input =
        &(Input){path, (const uint8_t *)buffer_span(&file).text, file.size, CHARSET_UNKNOWN};
    *reel = tape_image_make(file.arena, path);
    reel->data = file;
    reel->data.size = 0;
    reel->format = is_tap(input) ? TAPE_IMAGE_TAP : is_aws(input) ? TAPE_IMAGE_AWS : reel->format;
    size_t whole = 0; /* bytes of the file, and blocks */
    size_t blocks = 0;
    for (size_t at = 0; at < input->size;) {
        const Record record = (reel->format == TAPE_IMAGE_AWS ? aws_record : tap_record)(input, at);
        const bool open = blocks < reel->blocks.count;
        if (record.next == 0 || (record.opens ? open : record.size > 0 && !open) ||
            record.size + (open ? VECTOR_LAST(&reel->blocks).size : 0) > TAPE_IMAGE_BLOCK_LIMIT) {
            break;
        }
        if (record.opens) {
            tape_image_record(reel, blocks, NULL, 0);
        }
        move_down(reel, input, record);
        at = record.next;
        whole = record.closes ? at : whole;
        blocks = record.closes ? reel->blocks.count : blocks;
    }
    const bool overwritten = reel->data.size > whole;
    tape_image_erase(reel, blocks);
    const Place place = place_in_file(input->path, PLACE_OFFSET, whole);
    if (reel->format == TAPE_IMAGE_AWS && !overwritten && input->size - whole >= AWS_HEADER &&
        (input->data[whole + 4] & ~AWS_COMPRESSED) == (AWS_FIRST | AWS_LAST) &&
        (input->data[whole + 4] & AWS_COMPRESSED) != 0) {
        return diag_fail(diag, place,
                         "this block is compressed; Hercules's 'hetupd -d' expands a tape");
    }
    if (whole < input->size && reel->data.size == 0) {
        return diag_fail(diag, place,
                         "this is neither an AWS tape nor a SIMH .tap, or it is cut short");
    }
    if (whole < input->size && VECTOR_LAST(&reel->blocks).size > 0 && resumes(reel, input, whole)) {
        return diag_fail(diag, place, "block %zu is damaged, and others follow it", blocks + 1);
    }
    if (whole < input->size) {
        diag_warning(diag, place,
                     "the tape ends here, after %zu blocks and marks; the other %zu bytes are no "
                     "whole block",
                     blocks, input->size - whole);
    }
    return true;
}

bool tape_image_read(TapeImage *reel, Arena *arena, Diagnostics *diag, const Input *input) {
    return tape_image_adopt(reel, input_copy(input, arena), diag, input->path);
}

/* `before` is the size of the last piece. */
static void write_aws_block(Buffer *file, const uint8_t *bytes, size_t size, size_t before) {
    size_t done = 0;
    do {
        const size_t piece = MINIMUM(size - done, UINT16_MAX);
        append_little_endian(file, 2, piece);
        append_little_endian(file, 2, before);
        append_little_endian(file, 2,
                             size == 0 ? AWS_MARK
                                       : (done == 0 ? AWS_FIRST : 0U) |
                                             (done + piece == size ? AWS_LAST : 0U));
        buffer_append(file, bytes + done, piece);
        done += piece;
        before = piece;
    } while (done < size);
}

size_t tape_image_size_in_file(const TapeImage *reel, size_t position) {
    const size_t size = reel->blocks.items[position].size;
    if (reel->format == TAPE_IMAGE_AWS) {
        return size + AWS_HEADER * MAXIMUM((size + UINT16_MAX - 1) / UINT16_MAX, 1);
    }
    return size == 0 ? TAP_WORD : size + size % 2 + 2 * (size_t)TAP_WORD;
}

void tape_image_write_block(const TapeImage *reel, size_t position, Buffer *file) {
    const TapeImageBlock block = reel->blocks.items[position];
    const uint8_t *bytes = block.size == 0 ? (const uint8_t *)"" : reel->data.data + block.start;
    if (reel->format == TAPE_IMAGE_AWS) {
        const size_t before = position == 0 ? 0 : reel->blocks.items[position - 1].size;
        write_aws_block(file, bytes, block.size, before == 0 ? 0 : (before - 1) % UINT16_MAX + 1);
        return;
    }
    append_little_endian(file, TAP_WORD, block.size);
    buffer_append(file, bytes, block.size);
    buffer_append_fill(file, 0, block.size % 2);
    append_little_endian(file, block.size == 0 ? 0 : TAP_WORD, block.size);
}
