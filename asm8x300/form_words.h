/* Tells the words of an instruction's forms from symbols that are spelt the same, for an index. */
#ifndef ISERE_ASM8X300_FORM_WORDS_H
#define ISERE_ASM8X300_FORM_WORDS_H

#include "asm8x300/assembly.h"

/* The word is among the current statement's operands, and is `defined` if a symbol has its name.
 * The mnemonic may be NULL. */
bool form_words_has(Assembly *assembly, const GageMnemonic *mnemonic, Span word, bool defined);

#endif
