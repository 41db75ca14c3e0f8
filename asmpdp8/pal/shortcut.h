/* Most expressions are only names, numbers and full stops, with a sign or blanks between them. For
 * those, starting the scanner and the parser would be most of the work. */
#ifndef ISERE_ASMPDP8_PAL_SHORTCUT_H
#define ISERE_ASMPDP8_PAL_SHORTCUT_H

#include "asmpdp8/pal/expression.h"

/* The length of such an expression, if the text's first statement is one; else 0. */
size_t shortcut_length(Span text);

/* Does for such an expression just what the parser would. */
uint32_t shortcut_evaluate(Scan *scan, Span text);

#endif
