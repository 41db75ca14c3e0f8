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
void tape_image_write(const TapeImage *reel, Buffer *file);

/* Makes this the last block, as writing on a tape does. */
void tape_image_record(TapeImage *reel, size_t position, const uint8_t *bytes, size_t size);
void tape_image_erase(TapeImage *reel, size_t position);

#endif
