/* A count-key-data disk pack, as Hercules's uncompressed image. A track is its home address, its
 * records from record 0 on, and eight bytes of FF. The caller owns the struct, whose image lives in
 * the arena. */
#ifndef ISERE_FORMAT_CKD_IMAGE_H
#define ISERE_FORMAT_CKD_IMAGE_H

#include "lib/base/bytes.h"
#include "lib/text/input.h"

enum {
    CKD_IMAGE_HOME_SIZE = 5,
    CKD_IMAGE_COUNT_SIZE = 8, /* cylinder, head, record, key length, data length */
    CKD_IMAGE_ID_SIZE = 5,
    CKD_IMAGE_LABEL_LIMIT = 6,
};

typedef struct CkdModel {
    const char *name;
    uint8_t code;       /* in the image's header */
    uint32_t cylinders; /* with the spare ones */
    uint32_t heads;
    uint32_t track_size; /* in the image */

    /* IBM's formula: a record that is not its track's last takes a gap, and more bytes than it has.
     */
    uint32_t capacity;
    uint32_t gap;
    uint32_t key_gap;
    uint32_t tolerance; /* in 2048ths */
} CkdModel;

typedef struct CkdImage {
    const CkdModel *model;
    uint32_t cylinders;
    Buffer image;
} CkdImage;

/* "2311" or "2314", else NULL. */
const CkdModel *ckd_image_model_named(const char *name);

/* Empty, but for the IPL records and the volume label. */
CkdImage ckd_image_make(Arena *arena, const CkdModel *model, uint32_t cylinders, Span label);

bool ckd_image_recognise(const Input *input);

/* Checks that each track's records end inside it, so that no user of the pack has to. */
bool ckd_image_read(CkdImage *pack, Arena *arena, Diagnostics *diag, const Input *input);

/* The same, with no copy: the pack takes over the file's bytes. */
bool ckd_image_adopt(CkdImage *pack, Buffer file, Diagnostics *diag, const char *path);

/* Whether it holds nothing but what ckd_image_make gives it. */
bool ckd_image_is_blank(const Input *input, Arena *arena);

/* Whether ckd_image_read could have given it. It must have a model. */
bool ckd_image_is_sound(const CkdImage *pack);

uint8_t *ckd_image_track(const CkdImage *pack, uint32_t cylinder, uint32_t head);

bool ckd_image_is_end(const uint8_t *count);

/* Whether a record with this count fits the real track, at that offset of the image's. */
bool ckd_image_has_room(const CkdImage *pack, const uint8_t *track, size_t offset,
                        const uint8_t *count);

/* Erases the track from the offset on. */
void ckd_image_end_track(const CkdImage *pack, uint8_t *track, size_t offset);

static inline size_t ckd_image_key_length(const uint8_t *count) {
    return count[5];
}

static inline size_t ckd_image_data_length(const uint8_t *count) {
    return bytes_load16(count + 6);
}

static inline size_t ckd_image_record_size(const uint8_t *count) {
    return CKD_IMAGE_COUNT_SIZE + ckd_image_key_length(count) + ckd_image_data_length(count);
}

#endif
