/* The programs of an ASSPDP file. Each is .OPTIONS and .TITRE, its statements and END, and is
 * assembled apart from the others, in two passes. */
#ifndef ISERE_ASMPDP8_ASSPDP_PROGRAMS_H
#define ISERE_ASMPDP8_ASSPDP_PROGRAMS_H

#include "asmpdp8/assembly.h"

/* Whether its first card, after any comments, is .OPTIONS or .TITRE. */
bool programs_recognise(const Source *source);

/* The product has the programs that are whole and that ask for a deck, whatever their errors. */
void programs_assemble(const AssemblyJob *job, const Asmpdp8Options *rules, Product *product);

#endif
