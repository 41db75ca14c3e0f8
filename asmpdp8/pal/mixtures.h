/* Warns of a statement whose parts are ORed into a word that cannot be what was meant. */
#ifndef ISERE_ASMPDP8_PAL_MIXTURES_H
#define ISERE_ASMPDP8_PAL_MIXTURES_H

#include "asmpdp8/pal/shortcut.h"

/* For a statement that has been assembled into that word, without an error. */
void mixtures_check(Assembly *assembly, Span statement, uint32_t word);

/* False only where mixtures_check would find nothing. */
bool mixtures_are_possible(const Shortcut *shortcut, uint32_t word);

#endif
