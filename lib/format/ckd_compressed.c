#include "lib/format/ckd_compressed.h"

#include "lib/format/compression.h"
#include "lib/text/plural.h"

/* Offsets in the file. */
enum {
    HEADER_OPTIONS = CKD_IMAGE_HEADER_SIZE + 3,
    HEADER_PRIMARY_COUNT = CKD_IMAGE_HEADER_SIZE + 4,
    HEADER_CYLINDERS = CKD_IMAGE_HEADER_SIZE + 40, /* little-endian, whatever the options say */
    HEADER_NULL_FORMAT = CKD_IMAGE_HEADER_SIZE + 44,
    PRIMARY_TABLE = 2 * CKD_IMAGE_HEADER_SIZE,
};

enum {
    OPTION_BIG_ENDIAN = 0x02,
    OPTION_OPEN = 0x80,
    PRIMARY_ENTRY_SIZE = 4,
    SECONDARY_ENTRY_SIZE = 8, /* an offset of four bytes, a length of two, and the room taken */
    SECONDARY_ENTRIES = 256,
    METHOD_BITS = 0x03, /* of a track's first byte */
};

typedef enum NullFormat {
    NULL_WITH_END_OF_FILE, /* record 0, and a record 1 of no bytes */
    NULL_EMPTY,
    NULL_FOR_LINUX, /* which only a 3390 has room for */
} NullFormat;

typedef struct Reader {
    const Input *input;
    Diagnostics *diag;
    CkdImage *pack;
    uint32_t cylinder; /* of the track that comes next */
    uint32_t head;
} Reader;

static uint32_t number_at(const Input *input, size_t offset, size_t size) {
    return (input->data[HEADER_OPTIONS] & OPTION_BIG_ENDIAN) != 0
               ? (uint32_t)bytes_load(input->data + offset, size)
               : bytes_load_little(input->data + offset, size);
}

static bool holds(const Input *input, size_t offset, size_t size) {
    return offset >= PRIMARY_TABLE && offset <= input->size && size <= input->size - offset;
}

static bool refuse_track(const Reader *reader, size_t offset, const char *why) {
    return diag_fail(reader->diag, place_in_file(reader->input->path, PLACE_OFFSET, offset),
                     "cylinder %u, head %u is damaged: %s", reader->cylinder, reader->head, why);
}

/* A format that Hercules does not know stands for the header's, and that for the first. */
static bool add_null_track(const Reader *reader, size_t entry, uint32_t format) {
    CkdImage *pack = reader->pack;
    format = format > NULL_FOR_LINUX ? reader->input->data[HEADER_NULL_FORMAT] : format;
    if (format == NULL_FOR_LINUX) {
        return refuse_track(reader, entry, "it has the format of a 3390");
    }
    uint8_t *track = buffer_extend(&pack->image, pack->model->track_size);
    const size_t end = ckd_image_clear_track(pack, reader->cylinder, reader->head);
    if (format != NULL_EMPTY) {
        bytes_store32(track + end, reader->cylinder << 16 | reader->head);
        bytes_store32(track + end + 4, 1U << 24);
        ckd_image_end_track(pack, track, end + CKD_IMAGE_COUNT_SIZE);
    }
    return true;
}

static bool add_stored_track(const Reader *reader, size_t offset, size_t size) {
    const uint8_t *stored = reader->input->data + offset;
    Buffer *image = &reader->pack->image;
    const size_t end = image->size + reader->pack->model->track_size;
    const uint8_t method = stored[0] & METHOD_BITS;
    if (method > COMPRESSION_BZIP2 ||
        bytes_load32(stored + 1) != (reader->cylinder << 16 | reader->head)) {
        return refuse_track(reader, offset, "its home address is wrong");
    }
    buffer_append_byte(image, 0);
    buffer_append(image, stored + 1, CKD_IMAGE_HOME_SIZE - 1);
    const Expansion expansion =
        compression_expand((Compression)method, stored + CKD_IMAGE_HOME_SIZE,
                           size - CKD_IMAGE_HOME_SIZE, end - image->size, image);
    if (expansion != EXPANSION_DONE) {
        return refuse_track(reader, offset,
                            expansion == EXPANSION_TOO_LONG
                                ? "it holds more than a track does"
                                : "its compressed data cannot be expanded");
    }
    buffer_append_fill(image, 0, end - image->size);
    return ckd_image_mend_track(reader->pack, reader->cylinder, reader->head) == 0 ||
           refuse_track(reader, offset, "its records run past its end");
}

static bool add_track(const Reader *reader, uint32_t track) {
    const Input *input = reader->input;
    const size_t primary = PRIMARY_TABLE + (size_t)track / SECONDARY_ENTRIES * PRIMARY_ENTRY_SIZE;
    const size_t table = number_at(input, primary, PRIMARY_ENTRY_SIZE);
    if (table == 0) {
        return add_null_track(reader, primary, UINT32_MAX);
    }
    if (!holds(input, table, (size_t)SECONDARY_ENTRIES * SECONDARY_ENTRY_SIZE)) {
        return refuse_track(reader, primary, "its table is not in the file");
    }
    const size_t entry = table + (size_t)track % SECONDARY_ENTRIES * SECONDARY_ENTRY_SIZE;
    const size_t offset = number_at(input, entry, 4);
    const uint32_t size = number_at(input, entry + 4, 2);
    if (offset == 0) {
        return add_null_track(reader, entry, size);
    }
    return size >= CKD_IMAGE_HOME_SIZE && holds(input, offset, size)
               ? add_stored_track(reader, offset, size)
               : refuse_track(reader, entry, "it is not in the file");
}

static bool read_header(CkdImage *pack, const Input *input, Diagnostics *diag) {
    if (input->size < PRIMARY_TABLE) {
        return diag_fail(diag, place_in_file(input->path, PLACE_OFFSET, input->size),
                         "the compressed image is cut short in its header");
    }
    pack->cylinders = bytes_load_little(input->data + HEADER_CYLINDERS, 4);
    const uint64_t tracks = (uint64_t)pack->cylinders * pack->model->heads;
    if (CKD_IMAGE_HEADER_SIZE + tracks * pack->model->track_size > FILE_SIZE_LIMIT) {
        return diag_fail(diag, place_in_file(input->path, PLACE_OFFSET, HEADER_CYLINDERS),
                         "expanded, its %u cylinders are longer than the limit of %d MB",
                         pack->cylinders, FILE_SIZE_LIMIT >> 20);
    }
    const size_t tables = ((size_t)tracks + SECONDARY_ENTRIES - 1) / SECONDARY_ENTRIES;
    if (tracks == 0 || number_at(input, HEADER_PRIMARY_COUNT, 4) != tables ||
        !holds(input, PRIMARY_TABLE, tables * PRIMARY_ENTRY_SIZE)) {
        return diag_fail(diag, place_in_file(input->path, PLACE_OFFSET, HEADER_PRIMARY_COUNT),
                         "the compressed image is damaged: its table is not that of %u cylinder%s",
                         pack->cylinders, plural(pack->cylinders));
    }
    if ((input->data[HEADER_OPTIONS] & OPTION_OPEN) != 0) {
        diag_warning(diag, place_of_file(input->path),
                     "Hercules has not closed this disk, which may lack its last writes");
    }
    return true;
}

bool ckd_compressed_expand(CkdImage *pack, const Input *input, Diagnostics *diag) {
    if (!read_header(pack, input, diag)) {
        return false;
    }
    const uint32_t heads = pack->model->heads;
    buffer_grow(&pack->image,
                CKD_IMAGE_HEADER_SIZE + (size_t)pack->cylinders * heads * pack->model->track_size);
    ckd_image_append_header(pack->model, &pack->image);
    for (uint32_t track = 0; track < pack->cylinders * heads; track++) {
        if (!add_track(&(Reader){input, diag, pack, track / heads, track % heads}, track)) {
            return false;
        }
    }
    return true;
}
