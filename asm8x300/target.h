/* Which description the options and the source ask for. */
#ifndef ISERE_ASM8X300_TARGET_H
#define ISERE_ASM8X300_TARGET_H

#include "asm8x300/asm8x300.h"

/* Reports a name that is no built-in target and no path. It may be NULL. */
bool target_is_known(const Job *job, const char *name);

/* The one that is given, else that of a CPU statement that opens the source, else ucb. Both may be
 * NULL. */
bool target_read(const Job *job, const char *given, const Source *source, Asm8x300Target *target);

#endif
