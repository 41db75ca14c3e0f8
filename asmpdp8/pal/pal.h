/* The front end for PAL8, PAL-D and MACRO-8: statements, labels, assignments and conditionals. */
#ifndef ISERE_ASMPDP8_PAL_PAL_H
#define ISERE_ASMPDP8_PAL_PAL_H

#include "asmpdp8/pal/constants.h"
#include "asmpdp8/pal/expression.h"
#include "asmpdp8/pal/macros.h"

/* Names that the source defines, and may have used before that. */
typedef struct Claims {
    uint32_t operations; /* a bit for each row of pseudo_operations; only MACRO-8's are set */
    uint64_t orders;     /* and of pdp8_device_mnemonics */
} Claims;

struct Pal {
    Assembly *assembly;
    Scan scan;
    Span rest;        /* of the line, which ends with a NUL */
    uint32_t open;    /* conditionals that are being assembled */
    uint32_t skipped; /* depth inside one that is not */
    Place open_place; /* of the outermost */
    Place skip_place;
    bool ended;
    ConstantKind constants;
    Macros macros;
    Buffer scratch;
    bool hasty; /* plain words are only counted, so that the pools lack their links */
    uint32_t pool_uses_in_words;
    Claims claimed;
    bool misled; /* one of those had been mentioned before */
};

/* Also defines the dialect's own symbols, but for those that are claimed. */
void pal_start(Pal *pal, Assembly *assembly, Claims claimed);

void pal_start_pass(Pal *pal);
void pal_assemble_line(Pal *pal, Span line);
void pal_end_pass(const Pal *pal);

/* The rest is for the pseudo-operations. */

Span pal_take(Pal *pal, size_t count);
void pal_skip_blanks(Pal *pal);

/* Letters and digits; possibly none. */
Span pal_take_word(Pal *pal);

/* After blanks. It reports one that is missing. */
bool pal_take_name(Pal *pal, Span *name);

/* Passes over blanks, and tells whether the statement ends there. */
bool pal_at_end(Pal *pal);

/* Within a list of constants: reports anything else before the statement's end. */
void pal_expect_constant(Pal *pal);

/* The source is about to define the symbol. */
void pal_claim(Pal *pal, Symbol *symbol, Span name);

/* After the equals sign. */
void pal_assign(Pal *pal, Span name, uint32_t flags);

#endif
