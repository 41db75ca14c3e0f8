#include "sim/core/reel.h"

#include <string.h>

#include "lib/base/bytes.h"
#include "lib/format/tape_file.h"

enum {
    PIECE_SIZE = 256 * 1024,
};

size_t reel_bytes_behind(const Reel *reel) {
    return reel->position < reel->image.blocks.count
               ? reel->image.blocks.items[reel->position].start
               : reel->image.data.size;
}

static void note_all_ahead(Reel *reel) {
    reel->saved = MINIMUM(reel->saved, reel->position);
    state_note_change(&reel->data_changes, reel_bytes_behind(reel), SIZE_MAX);
    state_note_change(&reel->block_changes, reel->position * sizeof(TapeImageBlock), SIZE_MAX);
}

void reel_mount(Reel *reel, TapeImage image) {
    reel->image = image;
    reel->position = 0;
    note_all_ahead(reel);
}

const TapeImageBlock *reel_pass(Reel *reel, bool backward) {
    if (reel->position == (backward ? 0 : reel->image.blocks.count)) {
        return NULL;
    }
    return &reel->image.blocks.items[backward ? --reel->position : reel->position++];
}

bool reel_read(const Reel *reel, const TapeImageBlock *block, bool backward, uint8_t *bytes,
               size_t size) {
    if (size > 0) {
        const uint8_t *data = reel->image.data.data + block->start;
        if (backward) {
            bytes_reverse(bytes, data + block->size - size, size);
        } else {
            memcpy(bytes, data, size);
        }
    }
    return !tape_image_is_in_error(&reel->image, (size_t)(block - reel->image.blocks.items));
}

void reel_erase(Reel *reel) {
    note_all_ahead(reel);
    tape_image_erase(&reel->image, reel->position);
}

void reel_record(Reel *reel, const uint8_t *bytes, size_t size) {
    note_all_ahead(reel);
    tape_image_record(&reel->image, reel->position++, bytes, size);
}

uint64_t reel_save(Reel *reel, bool whole, ImageWriter *writer) {
    const TapeImage *image = &reel->image;
    Buffer *piece = &writer->scratch;
    uint64_t offset = 0;
    size_t block = 0;
    for (; !whole && block < reel->saved; block++) {
        offset += tape_file_block_size(image, block);
    }
    while (block < image->blocks.count) {
        for (piece->size = 0; block < image->blocks.count && piece->size < PIECE_SIZE; block++) {
            tape_file_write_block(image, block, piece);
        }
        writer->put(writer, offset, buffer_span(piece));
        offset += piece->size;
    }
    reel->saved = block;
    return offset;
}

static const char *check(const void *object) {
    const Reel *reel = object;
    uint64_t end = 0;
    for (size_t i = 0; i < reel->image.blocks.count; i++) {
        const TapeImageBlock block = reel->image.blocks.items[i];
        if (block.start != end || block.size > TAPE_IMAGE_BLOCK_LIMIT) {
            return "blocks";
        }
        end += block.size;
    }
    return end != reel->image.data.size                         ? "data"
           : reel->image.errors.size > reel->image.blocks.count ? "errors"
           : reel->position > reel->image.blocks.count          ? "position"
                                                                : NULL;
}

static const StateField fields[] = {
    STATE_NUMBER(Reel, image.format, TAPE_IMAGE_AWS, .name = "format"),
    STATE_BUFFER(Reel, image.data, .name = "data", .changes = offsetof(Reel, data_changes)),
    STATE_VECTOR(Reel, image.blocks, uint32_t, UINT32_MAX, .name = "blocks",
                 .changes = offsetof(Reel, block_changes)),
    STATE_BUFFER(Reel, image.errors, .name = "errors"),
    STATE_NUMBER(Reel, position, SIZE_MAX),
    {0},
};

const StateTable reel_state = {.fields = fields, .check = check};
