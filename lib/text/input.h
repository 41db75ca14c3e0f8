/* A user's file, read whole into an arena, with the reason reported when that fails. */
#ifndef ISERE_TEXT_INPUT_H
#define ISERE_TEXT_INPUT_H

#include "lib/base/file_table.h"
#include "lib/text/diag.h"

typedef struct Input {
    const char *path;
    const uint8_t *data;
    size_t size;
    Charset charset; /* if it is text */
} Input;

/* Fails on a file that is missing, unreadable, too long or empty. The input then has what was
 * read of it. */
bool input_read(Input *input, Arena *arena, Diagnostics *diag, const FileTable *files,
                const char *path);

/* The same, into an empty buffer of the caller's. */
bool input_read_into(Input *input, Buffer *contents, Diagnostics *diag, const FileTable *files,
                     const char *path);

/* The path of a file that a source names, in a folder or, if that is NULL, by itself. NULL if there
 * is none. Reading has composed the name's accents, which the host may keep apart. */
const char *input_find(Arena *arena, const FileTable *files, const char *folder, Span name);

static inline Buffer input_copy(const Input *input, Arena *arena) {
    Buffer bytes = buffer_make(arena);
    buffer_append(&bytes, input->data, input->size);
    return bytes;
}

#endif
