/* Reads a source or a member whole, before any of it runs. As in Assembler F, that is when ICTL,
 * ISEQ, COPY and REPRO act, whatever branches there are. */
#ifndef ISERE_ASM360_MACRO_LINES_H
#define ISERE_ASM360_MACRO_LINES_H

#include "asm360/macro/expander.h"

/* `lines` must be empty. */
void lines_read(Expander *expander, const Member *member, Lines *lines);

static inline bool lines_is_usable(const Line *line) {
    return line->details->problem == NULL && line->details->flaw != FLAW_OPERAND_CUT &&
           line->details->flaw != FLAW_TOO_MANY_CARDS;
}

/* Reports why a line cannot be used; with `warn`, its lesser flaws too. */
void lines_check(Expander *expander, const Line *line, bool warn);

#endif
