/* Files in memory, laid over another table or over nothing. A folder is there if a file is in it.
 * Paths are compared without their "." and "folder/.." steps. Everything lives in the arena. */
#ifndef ISERE_BASE_MEMORY_FILES_H
#define ISERE_BASE_MEMORY_FILES_H

#include "lib/base/file_table.h"

typedef struct MemoryFiles MemoryFiles;

/* `under` may be NULL. */
MemoryFiles *memory_files_make(Arena *arena, const FileTable *under);

/* Adds or replaces a file. The path and the contents are copied. */
void memory_files_put(MemoryFiles *files, const char *path, Span contents);

const FileTable *memory_files_table(MemoryFiles *files);

#endif
