/* Where a line has its label, its operation and its operands. */
#ifndef ISERE_ASM8X300_LAYOUT_H
#define ISERE_ASM8X300_LAYOUT_H

#include "asm8x300/assembly.h"

/* By columns and blanks alone. */
Statement x300_lines_split(const Gage *gage, Span line);

/* The same, unless the target's layout is FREE: then it counts which words are operations. */
void x300_layout_split(Assembly *assembly, Span line);

/* These spare later passes that work. Nothing is kept of a long line, of one with an extension, or
 * in a free layout, where the fields depend on the macros that are defined. */
void x300_layout_remember(const Assembly *assembly, Span line, Division *division);
void x300_layout_recall(Assembly *assembly, Span line, const Division *division);

/* Whether the word is a mnemonic, a directive or a macro. */
bool x300_layout_is_operation(Assembly *assembly, Span word);

/* These two warn of a comment that was likely meant to be assembled: a remark after the operands,
 * and a whole line. */
void x300_layout_check_remark(Assembly *assembly);
void x300_layout_check_comment(Assembly *assembly, Span line);

#endif
