/* The index of a GAGE description itself, from its tokens. So it has what stands before and after a
 * mistake. */
#ifndef ISERE_ASM8X300_DESCRIPTION_H
#define ISERE_ASM8X300_DESCRIPTION_H

#include "lib/asm/index.h"
#include "lib/isa/gage.h"

void description_index(Index *index, const GagePlaces *places);

#endif
