/* The files that a loaded program's lines name, where they are today. */
#ifndef ISERE_SIM_MONITOR_SOURCE_FILES_H
#define ISERE_SIM_MONITOR_SOURCE_FILES_H

#include "lib/text/source.h"
#include "sim/monitor/target.h"

typedef struct SourceFile {
    const char *path; /* in full: where it was found, or else where it was assembled */
    Source source;    /* it has no lines if it is not at hand */
} SourceFile;

/* It is read once, and kept in the room's arena. */
const SourceFile *source_files_open(const Target *target, const Object *program, uint32_t file);

/* Whether the user means that file: by a path, full or not, or by the end of one. */
bool source_files_is_named(Arena *arena, const Target *target, const Object *program, uint32_t file,
                           const char *name);

#endif
