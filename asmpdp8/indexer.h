/* Fills in an index, for any dialect. The final pass gives it the lines and their words; afterwards
 * PAL reads its source again for the mentions, where ASSPDP, which has no macros, tells them as it
 * goes. */
#ifndef ISERE_ASMPDP8_INDEXER_H
#define ISERE_ASMPDP8_INDEXER_H

#include "asmpdp8/assembly.h"

struct Pdp8Indexer {
    Index *index;
    Table symbols;    /* these two lead to the index's names */
    Table operations; /* ASSPDP's, which are known by their place, and so hide no symbol */
    const char *line; /* the text of the last one */
    size_t first;     /* of the index's mentions, this program's */
};

/* NULL if no index is wanted. */
Pdp8Indexer *pdp8_indexer_new(Index *index);

/* Notes the current line, unless that has been done; and a word of it, at the location counter. */
void pdp8_indexer_line(const Assembly *assembly);
void pdp8_indexer_word(const Assembly *assembly, uint32_t word);

/* The index's name for the symbol that is written so. */
IndexName *pdp8_indexer_name(Assembly *assembly, Span written);

/* Mentions in the current line. Without an index they do nothing. */
void pdp8_indexer_symbol(Assembly *assembly, Span written, bool defines);
void pdp8_indexer_operation(Assembly *assembly, Span written);

/* Likewise, of a word that follows a full stop. */
void pdp8_indexer_heading(const Assembly *assembly, Span written);

/* After the mentions: gives the names their kinds and values. */
void pdp8_indexer_finish(Assembly *assembly);

#endif
