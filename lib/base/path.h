/* The parts of a path, by its text alone. */
#ifndef ISERE_BASE_PATH_H
#define ISERE_BASE_PATH_H

#include "lib/base/arena.h"

/* Whether it is "-", which stands for standard input or output. */
bool path_is_standard(const char *path);

/* What follows the last slash; what follows that name's last dot, or "". */
const char *path_base_name(const char *path);
const char *path_extension(const char *path);

const char *path_with_extension(Arena *arena, const char *path, const char *extension);

/* "." for a bare name. */
const char *path_directory(Arena *arena, const char *path);

/* `path` as seen from `folder`, which may be NULL or "", with no "." in it and no ".." that a name
 * before it cancels. */
const char *path_resolve(Arena *arena, const char *folder, const char *path);

#endif
