/* Most operands have a plain shape, for which starting the scanner and the parser would be most of
 * the work: a term or a sum of two, and perhaps a term or two in parentheses. */
#ifndef ISERE_ASM360_SHORTCUT_H
#define ISERE_ASM360_SHORTCUT_H

#include "asm360/expression.h"

/* Does for scan->text just what the parser would. If it has another shape, does nothing, and
 * returns false. */
bool shortcut_parse(Scan *scan);

#endif
