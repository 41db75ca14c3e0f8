/* A user's file, read whole into an arena, with the reason reported when that fails. */
#ifndef ISERE_TEXT_INPUT_H
#define ISERE_TEXT_INPUT_H

#include "lib/base/file_table.h"
#include "lib/text/diag.h"

typedef struct Input {
    const char *path;
    const uint8_t *data;
    size_t size;
} Input;

/* Fails on a file that is missing, unreadable, too long or empty. */
bool input_read(Input *input, Arena *arena, Diagnostics *diag, const FileTable *files,
                const char *path);

#endif
