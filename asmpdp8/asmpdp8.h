/* The PDP-8 assembler, for DEC's PAL8, PAL-D and MACRO-8, and Grenoble's ASSPDP. This is its whole
 * interface.
 */
#ifndef ISERE_ASMPDP8_ASMPDP8_H
#define ISERE_ASMPDP8_ASMPDP8_H

#include "lib/asm/index.h"
#include "lib/asm/product.h"

typedef enum Dialect {
    DIALECT_OF_SOURCE, /* ASSPDP if it opens with .OPTIONS or .TITRE, and else PAL8 */
    DIALECT_PAL8,
    DIALECT_PALD,
    DIALECT_ASSPDP,
    DIALECT_MACRO8,
} Dialect;

/* For references off the page. */
typedef enum LinkRule {
    LINKS_ALLOWED,
    LINKS_WARNED,
    LINKS_REFUSED,
} LinkRule;

/* Zeroed, they are the command's defaults. */
typedef struct Asmpdp8Options {
    bool listing;
    Dialect dialect;
    LinkRule links;
    bool byte_shift; /* PAL8's /B */
    bool bare_text;  /* /F */
    bool wipe_pools; /* /W */

    /* If set, it gets a table of how full each page is, after each program's messages. */
    void (*show_pages)(void *owner, Span table);
    void *owner;

    Index *index; /* if not NULL, the names and the lines are added to it */
} Asmpdp8Options;

/* The sources are read as one. Those in ASSPDP may give several objects, or none. Fails if it has
 * reported errors. */
bool asmpdp8_assemble(const Job *job, const char *const *paths, size_t count,
                      const Asmpdp8Options *options, Product *product);

/* What DIALECT_OF_SOURCE comes to, for a first source. */
Dialect asmpdp8_dialect_of(const Source *source);

#endif
