/* The statements of the listing, in IBM's columns, and the instructions that control them. */
#ifndef ISERE_ASM360_LISTING_H
#define ISERE_ASM360_LISTING_H

#include "asm360/expression.h"
#include "lib/asm/listing.h"

/* What stands to the left of the statement being assembled. */
typedef struct ListingEntry {
    bool has_location;
    bool has_address[2];
    bool instruction; /* its text is shown in halfwords */
    bool done;        /* it has been listed, or is not to be */
    uint32_t location;
    uint32_t addresses[2];
} ListingEntry;

typedef struct PrintOptions {
    bool off;
    bool all_data;
    bool hides_generated;
} PrintOptions;

typedef struct StatementListing {
    Listing *listing; /* NULL in the first pass, and if none is wanted */
    PrintOptions print;
    bool generated; /* the statement is */
    bool in_macro;
    ListingEntry entry;
    Buffer text;
} StatementListing;

void s360_listing_start(Assembly *assembly, Listing *listing);

void s360_listing_set_location(Assembly *assembly, const Value *value);
void s360_listing_set_address(Assembly *assembly, size_t column, int64_t address);

/* Only while a listing is being made. */
void s360_listing_set_text(Assembly *assembly, const uint8_t *bytes, size_t size);

/* Lists the statement, with its messages, unless that has been done. */
void s360_listing_list_statement(Assembly *assembly);
void s360_listing_list_literal(Assembly *assembly, Span constant);

/* Lists the statement that changes them, if either the old or the new ones would. */
void s360_listing_set_print(Assembly *assembly, PrintOptions print);

void s360_listing_title(Assembly *assembly);
void s360_listing_eject(Assembly *assembly);
void s360_listing_space(Assembly *assembly);
void s360_listing_print(Assembly *assembly);

#endif
