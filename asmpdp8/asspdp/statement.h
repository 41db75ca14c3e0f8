/* ASSPDP's statements: the label in column 1, and the directives. Every other statement takes one
 * word whatever is wrong with it, so the first pass need not read its operand. */
#ifndef ISERE_ASMPDP8_ASSPDP_STATEMENT_H
#define ISERE_ASMPDP8_ASSPDP_STATEMENT_H

#include "asmpdp8/asspdp/equates.h"

typedef struct Asspdp {
    Assembly *assembly;
    Equates equates;
    VECTOR(bool) origins; /* whether each had a value in the first pass */
    size_t next_origin;
} Asspdp;

/* The card is the assembly's current line. */
void statement_assemble(Asspdp *asspdp, Card card);

bool statement_is_end(Card card);

/* To be called for each card before the first pass, so that no name that the program defines is
 * taken for an instruction's. */
void statement_declare(Asspdp *asspdp, Card card);

/* Adds their names to the index, after the final pass. */
void statement_index_directives(const Assembly *assembly);

#endif
