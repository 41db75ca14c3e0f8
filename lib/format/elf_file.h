/* The container of an ELF file: 32-bit, big-endian, as a list of sections with their contents in
 * the file's own byte order. This is the one module that uses libelf. */
#ifndef ISERE_FORMAT_ELF_FILE_H
#define ISERE_FORMAT_ELF_FILE_H

#include <libelf.h> /* for the constants too, as macOS has no <elf.h> */

#include "lib/format/formats.h"

typedef struct ElfSection {
    const char *name;
    Elf32_Shdr header; /* on writing, the name and the offset are filled in, and the size unless
                          the section has no bits */
    Span contents;
} ElfSection;

typedef struct ElfFile {
    uint16_t type;
    uint16_t machine;
    uint32_t entry;
    VECTOR(ElfSection) sections; /* by ELF's index: the first is the null section */
} ElfFile;

/* The contents point into the reading's input. */
bool elf_file_read(ElfFile *file, const Reading *reading);

/* Adds the section names and, to an executable, a segment for each section that is loaded. */
bool elf_file_write(const ElfFile *file, const Writing *writing);

#endif
