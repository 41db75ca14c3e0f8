/* What each word of storage is used for, and the summary of that by pages. Words count at the
 * address for which they were assembled, and once however many overlays share it. */
#ifndef ISERE_ASMPDP8_OCCUPANCY_H
#define ISERE_ASMPDP8_OCCUPANCY_H

#include "lib/asm/listing.h"
#include "lib/isa/pdp8.h"

typedef enum WordUse {
    USE_FREE,
    USE_CODE,
    USE_LITERAL,
    USE_LINK,
    USE_COUNT,
} WordUse;

typedef struct Occupancy {
    uint8_t words[PDP8_FIELD_COUNT * PDP8_FIELD_SIZE]; /* a bit for each use */
} Occupancy;

void occupancy_list(const Occupancy *occupancy, Listing *listing);

/* Appends the same table, for the terminal. */
void occupancy_show(const Occupancy *occupancy, Buffer *text);

#endif
