/* The pages of the current field: their pools of literals and links, and the addressing of
 * memory-reference instructions. A pool fills down from its page's last word. */
#ifndef ISERE_ASMPDP8_PAGES_H
#define ISERE_ASMPDP8_PAGES_H

#include "lib/base/vector.h"
#include "lib/isa/pdp8.h"
#include "lib/text/diag.h"

typedef struct Assembly Assembly;

enum {
    PAGES_IN_FIELD = PDP8_FIELD_SIZE / PDP8_PAGE_SIZE,
};

typedef struct PoolWord {
    uint16_t value;
    bool link; /* and no literal shares it */
} PoolWord;

typedef struct Page {
    VECTOR(PoolWord) pool; /* in order of first use */
    size_t stored;         /* those before this are in the object, and are not shared any more */
    uint32_t used;         /* words up to the highest that holds code */
    Place overflow;        /* where code and pool first met; it is reported when the page is left */
    size_t excess_reported;
} Page;

typedef struct Pages {
    Page pages[PAGES_IN_FIELD];
    uint32_t open; /* the page, other than zero, that has had a word or a literal last */
    uint32_t uses; /* of a pool, by a literal or a link */
} Pages;

/* For the listing. */
typedef struct PoolUse {
    bool present;
    PoolWord word;
} PoolUse;

typedef struct AddressMode {
    bool indirect;
    bool page_zero;
} AddressMode;

/* The address of a word with this value, on page zero or on the current one. */
uint32_t pages_literal(Assembly *assembly, bool page_zero, uint32_t value, Span text);

/* The whole instruction, which goes through a link if the address is off the page. */
uint32_t pages_reference(Assembly *assembly, uint32_t opcode, AddressMode mode, uint32_t address,
                         Span text);

/* Notes that the word at the location counter holds code. */
void pages_occupy(Assembly *assembly);

/* Stores the open page's pool. */
void pages_store(Assembly *assembly);

/* The same for PAGE or an origin, which with /W also forget the current page, unless it is zero. */
void pages_leave(Assembly *assembly);

void pages_set_origin(Assembly *assembly, uint32_t location);

/* Stores both pools, and empties all pages. */
void pages_end_field(Assembly *assembly);

#endif
