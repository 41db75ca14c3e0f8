/* Finds the names that a PAL source has, as it is written, for the index. */
#ifndef ISERE_ASMPDP8_PAL_MENTIONS_H
#define ISERE_ASMPDP8_PAL_MENTIONS_H

#include "asmpdp8/assembly.h"

/* After the final pass, which has told the pseudo-operations from the symbols. */
void pal_mentions_read(Assembly *assembly, const AssemblyJob *job);

#endif
