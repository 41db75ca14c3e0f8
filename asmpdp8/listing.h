/* The listing's lines. The first word or value of a source line stands beside it, and the others
 * below. Without a listing, these do nothing. */
#ifndef ISERE_ASMPDP8_LISTING_H
#define ISERE_ASMPDP8_LISTING_H

#include "asmpdp8/assembly.h"

void pdp8_listing_word(Assembly *assembly, uint32_t location, uint32_t word);
void pdp8_listing_literal(Assembly *assembly, uint32_t location, uint32_t word);
void pdp8_listing_value(Assembly *assembly, uint32_t value);

/* Lists the line, if nothing has, and its messages. */
void pdp8_listing_end_line(Assembly *assembly);

void pdp8_listing_eject(const Assembly *assembly);
void pdp8_listing_space(const Assembly *assembly, uint32_t lines);

void pdp8_listing_start(Assembly *assembly, Listing *listing);

/* The use of the pages, and the cross-reference. */
void pdp8_listing_finish(const Assembly *assembly, bool with_cross_reference);

#endif
