/* The listing's lines. A statement's first words stand beside it, and the others below. Without a
 * listing, these do nothing. */
#ifndef ISERE_ASM8X300_LISTING_H
#define ISERE_ASM8X300_LISTING_H

#include "asm8x300/assembly.h"

void x300_listing_start(Assembly *assembly, Listing *listing);

/* For the location counter. `mark` is R, X or a blank. */
void x300_listing_word(Assembly *assembly, uint64_t word, char mark);
void x300_listing_value(Assembly *assembly, const Value *value);

/* Lists what is left of the line, and its messages. */
void x300_listing_end_line(Assembly *assembly);

void x300_listing_cross_reference(const Assembly *assembly);

#endif
