/* Fills in an index. The final pass gives it the statements and their text. Afterwards it reads the
 * source again as it is written, with the macros and members that this names (mentions.h). */
#ifndef ISERE_ASM360_INDEXER_H
#define ISERE_ASM360_INDEXER_H

#include "asm360/assembly.h"
#include "asm360/macro/library.h"
#include "asm360/program.h"

S360Indexer *s360_indexer_new(Index *index);

/* Each step, before it is assembled; and then what it stores. */
void s360_indexer_step(const Assembly *assembly, const Step *step);
void s360_indexer_text(const Assembly *assembly, uint32_t location, const uint8_t *bytes,
                       size_t size);

void s360_indexer_finish(const Assembly *assembly, Library *library, const Source *source);

#endif
