/* The host's files, whole, in and out. The path "-" is standard input or output.
 * Functions that return int give 0, or the errno of the failure. */
#ifndef ISERE_TOOL_FILE_H
#define ISERE_TOOL_FILE_H

#include "lib/base/file_table.h"
#include "lib/base/path.h"

int file_read(const char *path, Buffer *contents);

/* Writes beside the target and renames into place, so a failure leaves the old file whole.
 * Devices and pipes are written directly; a symbolic link keeps pointing at the new file. */
int file_write(Arena *arena, const char *path, Span contents);

/* Makes a hidden file, and returns its descriptor; or -1, with errno set. */
int file_open_temporary(Arena *arena, const char *folder, const char **path);

/* Writes everything to an open descriptor. */
int file_write_descriptor(int descriptor, Span contents);

bool file_exists(const char *path);
bool file_is_directory(const char *path);
bool file_is_regular(const char *path);

/* Whether it is missing, or an empty regular file. */
bool file_is_blank(const char *path);

/* The paths of a folder's files, by name, without those that start with a dot. */
int file_list(Arena *arena, const char *folder, Paths *paths);

/* Whether both paths lead to one regular file. */
bool file_same(const char *first, const char *second);

#endif
