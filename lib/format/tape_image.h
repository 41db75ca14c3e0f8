/* A reel of magnetic tape, and its images: AWS, and SIMH's .tap. The caller owns the struct, whose
 * contents live in the arena. */
#ifndef ISERE_FORMAT_TAPE_IMAGE_H
#define ISERE_FORMAT_TAPE_IMAGE_H

#include "lib/base/vector.h"
#include "lib/text/input.h"

enum {
    TAPE_IMAGE_BLOCK_LIMIT = 1 << 20,
};

typedef enum TapeImageFormat {
    TAPE_IMAGE_TAP,
    TAPE_IMAGE_AWS,
} TapeImageFormat;

typedef struct TapeImageBlock {
    uint32_t start; /* in the reel's data */
    uint32_t size;  /* 0 for a tape mark */
} TapeImageBlock;

typedef struct TapeImage {
    TapeImageFormat format;
    Buffer data;
    VECTOR(TapeImageBlock) blocks;
} TapeImage;

/* A blank one, in the format that the path's extension names. */
TapeImage tape_image_make(Arena *arena, const char *path);

bool tape_image_recognise(const Input *input);

/* An empty file is a blank reel. What follows the last whole block is left out, with a warning. */
bool tape_image_read(TapeImage *reel, Arena *arena, Diagnostics *diag, const Input *input);

/* The same, with no copy: the reel takes over the file's bytes, even if it fails. */
bool tape_image_adopt(TapeImage *reel, Buffer file, Diagnostics *diag, const char *path);

/* A file is its blocks, one after another. */
void tape_image_write_block(const TapeImage *reel, size_t position, Buffer *file);
size_t tape_image_size_in_file(const TapeImage *reel, size_t position);

/* Makes this the last block, as writing on a tape does. */
void tape_image_record(TapeImage *reel, size_t position, const uint8_t *bytes, size_t size);
void tape_image_erase(TapeImage *reel, size_t position);

#endif
