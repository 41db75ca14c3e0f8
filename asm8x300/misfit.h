/* Tells why no format of a mnemonic fits the statement's operands. */
#ifndef ISERE_ASM8X300_MISFIT_H
#define ISERE_ASM8X300_MISFIT_H

#include "asm8x300/assembly.h"

void misfit_report(Assembly *assembly, const GageMnemonic *mnemonic);

/* The forms that the target's mnemonic takes, one to a line, each with its length and its flow. */
const char *misfit_list_forms(Arena *arena, const Gage *gage, const char *mnemonic);

#endif
