/* Fills in an index, from the lines of the final pass: those that are assembled, and those that are
 * skipped or go into a macro's body. It lives in the index's arena. */
#ifndef ISERE_ASM8X300_INDEXER_H
#define ISERE_ASM8X300_INDEXER_H

#include "asm8x300/assembly.h"

/* Before the final pass. It leaves the assembly without an indexer if no index is wanted. */
void x300_indexer_start(Assembly *assembly);

/* The current statement, when it has been split, and before it acts. */
void x300_indexer_statement(Assembly *assembly);

/* The current statement includes this file. Without an indexer it does nothing. */
void x300_indexer_include(const Assembly *assembly, const char *path);

void x300_indexer_word(const Assembly *assembly, uint32_t location, uint64_t word);

/* Gives the names their kinds and values. */
void x300_indexer_finish(const Assembly *assembly);

#endif
