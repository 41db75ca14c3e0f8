/* Objects as ELF files. ELF's addresses and symbol values count bytes, whatever the word size. */
#ifndef ISERE_FORMAT_ELF_OBJECT_H
#define ISERE_FORMAT_ELF_OBJECT_H

#include "lib/format/elf_details.h"
#include "lib/format/elf_file.h"

/* Only Linux's headers are sure to have these. */
#ifndef SHF_EXCLUDE
#define SHF_EXCLUDE 0x80000000U
#endif
#ifndef R_390_NONE
#define R_390_NONE 0
#define R_390_8 1
#define R_390_16 3
#define R_390_32 4
#endif

bool elf_object_read(const Reading *reading);
bool elf_object_write(const Writing *writing);

/* The s390 relocation for a whole field of 1, 2 or 4 bytes, else R_390_NONE. */
static inline uint32_t elf_object_relocation_type(uint32_t size) {
    return size == 1 ? R_390_8 : size == 2 ? R_390_16 : size == 4 ? R_390_32 : R_390_NONE;
}

/* On the 360 a section's name is global, and ELF needs a symbol to say so. */
static inline bool elf_object_exports(const Object *object, const Section *section) {
    return object->architecture == ARCHITECTURE_S360 && section->name[0] != '\0' &&
           section->kind != SECTION_COMMON;
}

#endif
