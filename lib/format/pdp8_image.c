#include "lib/format/pdp8_image.h"

#include "lib/base/bytes.h"
#include "lib/base/path.h"

enum {
    WORD_BITS = 12,
    WORD_MASK = 07777,
    LONG_WORD_BITS = 18,
    RK05_BLOCKS = RK05_CYLINDERS * RK05_CYLINDER_BLOCKS,
    RX01_SECTORS = RX01_TRACKS * RX01_TRACK_SECTORS,
    DF32_WORDS = DF32_DISKS * DF32_DISK_WORDS,
};

static const Pdp8Geometry geometries[] = {
    [VOLUME_RK05] = {"an RK05 pack", RK05_BLOCKS, RK05_BLOCK_WORDS,
                     2 * (RK05_BLOCKS * RK05_BLOCK_WORDS)},
    [VOLUME_RX01] = {"an RX01 diskette", RX01_SECTORS, RX01_SECTOR_WORDS,
                     (RX01_SECTORS * RX01_SECTOR_BYTES)},
    [VOLUME_DF32] = {"a DF32 disk", DF32_WORDS, 1, 2 * DF32_WORDS},
    [VOLUME_DECTAPE] = {"a DECtape", 1474, 129, 1474 * 129 * 2},
    [VOLUME_DECTAPE_18] = {"an 18-bit DECtape", 578, 384, 578 * 256 * 4},
    [VOLUME_DECTAPE_16] = {"a 16-bit DECtape", 578, 384, 578 * 256 * 2},
};

const Pdp8Geometry *pdp8_image_geometry(Pdp8Volume volume) {
    return &geometries[volume];
}

static bool find_by_size(size_t size, Pdp8Volume *volume) {
    for (size_t i = 0; i < COUNT_OF(geometries); i++) {
        if (size == geometries[i].size) {
            *volume = (Pdp8Volume)i;
            return true;
        }
    }
    return false;
}

/* A short pack may by chance be as long as four DF32s, which have no blocks to go by. */
bool pdp8_image_guess(const char *path, size_t size, Pdp8Volume *volume) {
    static const struct {
        const char *extension;
        Pdp8Volume volume;
    } names[] = {{"rk05", VOLUME_RK05},  {"rk", VOLUME_RK05},      {"rx01", VOLUME_RX01},
                 {"rx", VOLUME_RX01},    {"tu56", VOLUME_DECTAPE}, {"tu55", VOLUME_DECTAPE},
                 {"dt", VOLUME_DECTAPE}, {"df32", VOLUME_DF32}};
    const bool sized = find_by_size(size, volume);
    for (size_t i = 0; i < COUNT_OF(names) && (!sized || *volume == VOLUME_DF32); i++) {
        if (span_equals_any_case(span_of(path_extension(path)), names[i].extension)) {
            *volume = names[i].volume;
            return true;
        }
    }
    if (!sized && size > geometries[VOLUME_DECTAPE_18].size) {
        *volume = VOLUME_RK05;
        return true;
    }
    return sized;
}

/* Many a file has a DF32's 64K bytes. */
const char *pdp8_image_advice(Arena *arena, const Input *input) {
    Pdp8Volume volume;
    const bool whole = find_by_size(input->size, &volume) && volume != VOLUME_DF32;
    if ((!whole && !pdp8_image_guess(input->path, 0, &volume)) || input->size == 0 ||
        memchr(input->data, 0, input->size) == NULL) {
        return NULL;
    }
    return arena_printf(arena, "this is %s of the PDP-8; 'isere-sim os8 disk=%s' boots it",
                        geometries[volume].name, input->path);
}

/* How many bytes hold each of the image's own words, and how many bits they may have. */
static size_t cell_size(Pdp8Volume volume) {
    return volume == VOLUME_RX01 ? 1 : volume == VOLUME_DECTAPE_18 ? 4 : 2;
}

static uint32_t cell_bits(Pdp8Volume volume) {
    return volume == VOLUME_DECTAPE_18 ? LONG_WORD_BITS : volume == VOLUME_DECTAPE_16 ? 16 : 12;
}

/* How many bytes at the start are sure to hold words of 12 bits, looking at four at a time. */
static size_t sound_words(Buffer bytes) {
    size_t at = 0;
    while (at + 8 <= bytes.size && (bytes_load64(bytes.data + at) & 0x00F000F000F000F0) == 0) {
        at += 8;
    }
    return at;
}

bool pdp8_image_read(Pdp8Image *image, Pdp8Volume volume, Buffer bytes, Diagnostics *diag,
                     const char *path) {
    Pdp8Volume other = volume;
    const bool whole = find_by_size(bytes.size, &other);
    if (whole && volume >= VOLUME_DECTAPE && other >= VOLUME_DECTAPE) {
        volume = other;
    }
    const Pdp8Geometry *geometry = &geometries[volume];
    const size_t cell = cell_size(volume);
    if (whole && other != volume && other != VOLUME_DF32) {
        return diag_fail(diag, place_of_file(path), "by its size this is %s, not %s",
                         geometries[other].name, geometry->name);
    }
    if (bytes.size > geometry->size) {
        return diag_fail(diag, place_in_file(path, PLACE_OFFSET, geometry->size),
                         "the image of %s ends here, but this file has %zu bytes", geometry->name,
                         bytes.size);
    }
    const size_t start = cell_bits(volume) == WORD_BITS ? sound_words(bytes) : 0;
    for (size_t at = start; cell > 1 && at + cell <= bytes.size; at += cell) {
        if (bytes_load_little(bytes.data + at, cell) >> cell_bits(volume) != 0) {
            return diag_fail(diag, place_in_file(path, PLACE_OFFSET, at),
                             "this word has more than %u bits, so the file is no image of %s",
                             cell_bits(volume), geometry->name);
        }
    }
    const size_t rest = bytes.size % (volume == VOLUME_RX01 ? RX01_SECTOR_BYTES : cell);
    if (rest != 0) {
        return diag_fail(diag, place_in_file(path, PLACE_OFFSET, bytes.size - rest),
                         "the file ends within a %s; is it an image of %s, cut short?",
                         volume == VOLUME_RX01 ? "sector" : "word", geometry->name);
    }
    *image = (Pdp8Image){volume, bytes};
    return true;
}

/* The bytes that hold a word, read as one number, and the word's place in that. */
typedef struct Seat {
    ByteRange range;
    uint32_t shift;
} Seat;

static Seat seat_of(Pdp8Volume volume, uint32_t index) {
    if (volume == VOLUME_RX01) {
        const size_t sector = (size_t)(index / RX01_SECTOR_WORDS) * RX01_SECTOR_BYTES;
        return (Seat){{sector + index % RX01_SECTOR_WORDS * 3 / 2, 2}, index % 2 == 0 ? 4 : 0};
    }
    if (volume > VOLUME_DECTAPE) {
        const size_t pair = 2 * cell_size(volume);
        return (Seat){{index / 3 * pair, pair}, (2 - index % 3) * WORD_BITS};
    }
    return (Seat){{(size_t)index * 2, 2}, 0};
}

static uint64_t load(const Pdp8Image *image, ByteRange range) {
    const uint8_t *bytes = image->bytes.data + range.offset;
    const size_t half = range.size / 2;
    if (image->volume > VOLUME_DECTAPE) {
        return (uint64_t)bytes_load_little(bytes, half) << LONG_WORD_BITS |
               bytes_load_little(bytes + half, half);
    }
    return image->volume == VOLUME_RX01 ? bytes_load16(bytes) : bytes_load_little(bytes, 2);
}

static void store(Pdp8Image *image, ByteRange range, uint64_t value) {
    uint8_t *bytes = image->bytes.data + range.offset;
    const size_t half = range.size / 2;
    if (image->volume > VOLUME_DECTAPE) {
        bytes_store_little(bytes, half, value >> LONG_WORD_BITS);
        bytes_store_little(bytes + half, half, value % (1U << LONG_WORD_BITS));
    } else if (image->volume == VOLUME_RX01) {
        bytes_store16(bytes, (uint16_t)value);
    } else {
        bytes_store_little(bytes, 2, value);
    }
}

INLINES_ITS_CALLS uint16_t pdp8_image_word(const Pdp8Image *image, uint32_t index) {
    const Seat seat = seat_of(image->volume, index);
    if (seat.range.offset + seat.range.size > image->bytes.size) {
        return 0;
    }
    return (uint16_t)(load(image, seat.range) >> seat.shift & WORD_MASK);
}

ByteRange pdp8_image_extend(Pdp8Image *image, uint32_t block) {
    const Pdp8Geometry *geometry = &geometries[image->volume];
    const size_t size = geometry->size / geometry->blocks;
    Buffer *bytes = &image->bytes;
    buffer_append_fill(bytes, 0, MAXIMUM((block + 1) * size, bytes->size) - bytes->size);
    return (ByteRange){block * size, size};
}

ByteRange pdp8_image_set_word(Pdp8Image *image, uint32_t index, uint16_t word) {
    const Seat seat = seat_of(image->volume, index);
    pdp8_image_extend(image, index / geometries[image->volume].block_words);
    const uint64_t others = load(image, seat.range) & ~((uint64_t)WORD_MASK << seat.shift);
    store(image, seat.range, others | (uint64_t)(word & WORD_MASK) << seat.shift);
    return seat.range;
}
