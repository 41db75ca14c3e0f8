/* From a tape's file to its reel. No sound block is ever left out.
 *
 * Junk that no sound block follows ends the tape, with a warning. Other junk is damage, and is
 * refused, with one exception. SIMH writes over a .tap without shortening it, so behind the last
 * tape mark lie the stump of an older block and the rest of that recording, as on a real reel. The
 * stump is kept as a block in error, and the tape is read on. */
#ifndef ISERE_FORMAT_TAPE_READ_H
#define ISERE_FORMAT_TAPE_READ_H

#include "lib/format/tape_image.h"
#include "lib/text/input.h"

typedef enum TapePurpose {
    TAPE_TO_READ,
    TAPE_TO_WRITE, /* back to its file, so a compressed one is refused */
    TAPE_OF_OLD,   /* only as far as release 0.1.0 read it, and with no message */
} TapePurpose;

/* Whether it starts like a tape; and whether it goes on so far like one that it is nothing else,
 * whatever its blocks hold. */
bool tape_read_recognise(const Input *input);
bool tape_read_is_certain(const Input *input);
bool tape_read_is_named_tap(const char *path);

/* An empty file is a blank reel. */
bool tape_read(TapeImage *reel, Arena *arena, Diagnostics *diag, const Input *input);

/* The same, with no copy: the reel takes over the file's bytes, even if it fails. */
bool tape_read_in_place(TapeImage *reel, Buffer file, Diagnostics *diag, const char *path,
                        TapePurpose purpose);

#endif
