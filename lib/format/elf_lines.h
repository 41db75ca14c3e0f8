/* The section ".isere.lines" of our ELF files: the sources' folders, the macros with their calls,
 * and line records that reach into them. It refines the plain lines of ".isere", so a reader may do
 * without it. elf_lines.c has its layout. */
#ifndef ISERE_FORMAT_ELF_LINES_H
#define ISERE_FORMAT_ELF_LINES_H

#include "lib/format/formats.h"

#define ELF_LINES_NAME ".isere.lines"

enum {
    ELF_LINES_TYPE = 0x6069736C,
    ELF_LINES_VERSION = 1,
};

void elf_lines_write(Buffer *out, const Object *object);

/* Replaces the object's lines, unless the section is of a later version. `offset` is where it lies
 * in the file. Reports damage. */
bool elf_lines_read(const Reading *reading, Span section, size_t offset, Object *object);

#endif
