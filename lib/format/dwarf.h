/* An object's source lines as DWARF 4, for other tools: a compilation unit for each section that
 * has lines. As with GNU as, what a macro made has the line of the outermost call.
 *
 * libdwarf's producer could write these tables, but they are few. It would add a shared library to
 * the start of every assembly and to the page's build, and take memory that no arena holds. */
#ifndef ISERE_FORMAT_DWARF_H
#define ISERE_FORMAT_DWARF_H

#include "lib/object/object.h"

typedef enum DwarfPart {
    DWARF_INFO,
    DWARF_ABBREVIATIONS,
    DWARF_LINES,
    DWARF_PART_COUNT,
} DwarfPart;

/* Four bytes that a linker must move with one of the object's sections, or with a part. */
typedef struct DwarfReference {
    uint32_t offset;
    uint32_t target; /* a section's index; or their number, plus a DwarfPart */
    uint32_t addend; /* in bytes from the target's start */
} DwarfReference;

typedef struct DwarfTable {
    const char *name; /* of its ELF section */
    Buffer bytes;     /* empty if the object has no lines */
    VECTOR(DwarfReference) references;
} DwarfTable;

/* `addresses` has each section's, in bytes. The tables live in the object's arena. */
void dwarf_make(const Object *object, const uint32_t *addresses,
                DwarfTable tables[DWARF_PART_COUNT]);

#endif
