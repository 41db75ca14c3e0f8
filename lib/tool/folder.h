/* Folders that serve as queues of files. Functions that return int give 0, or the errno of the
 * failure. */
#ifndef ISERE_TOOL_FOLDER_H
#define ISERE_TOOL_FOLDER_H

#include "lib/tool/file.h"

enum {
    FOLDER_NAME_SIZE = 256,
};

/* It may be there already. */
int folder_make(const char *path);

/* Adds the file PREFIXNNNNNN.ENDING, numbered after those that are there. It appears whole or not
 * at all, is on the disk when this returns, and replaces nothing. `added` may be NULL. */
int folder_add(Arena *arena, const char *folder, const char *prefix, const char *ending,
               Span contents, const char **added);

/* The same for a file of that file system, which leaves its place. */
int folder_move_in(Arena *arena, const char *folder, const char *prefix, const char *ending,
                   const char *from);

int folder_remove(const char *path);

typedef struct FileStamp {
    uint64_t inode;
    uint64_t size;
    uint64_t changed; /* in nanoseconds */
} FileStamp;

/* Fails unless it is a regular file. */
bool folder_stamp(const char *path, FileStamp *stamp);
bool folder_is_unchanged(const char *path, const FileStamp *stamp);

#endif
