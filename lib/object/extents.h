/* What a section's line records tell of its words, for the tables that other tools read. The
 * results live in the object's arena. */
#ifndef ISERE_OBJECT_EXTENTS_H
#define ISERE_OBJECT_EXTENTS_H

#include "lib/object/object.h"

typedef VECTOR(LineRecord) LineRecords;

/* The records of the words as they ended up: by rising offset, and with no overlap. Where an origin
 * went back, the later line counts. */
LineRecords extents_of_lines(const Object *object, const Section *section);

typedef enum ExtentKind {
    EXTENT_UNKNOWN, /* also data that code follows with no label between */
    EXTENT_CODE,
    EXTENT_DATA,
} ExtentKind;

typedef struct Extent {
    ExtentKind kind;
    uint32_t size; /* in words; 0 for a symbol at which no statement starts */
} Extent;

/* One for each symbol. Code reaches to its last instruction before the next label. Data is as long
 * as its statement on the 360, where that has a length, and elsewhere goes on to the next label. */
const Extent *extents_of_symbols(const Object *object);

Extent extents_of_section(const Section *section);

#endif
