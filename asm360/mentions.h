/* Finds the names that a source has, as it is written, and those of the macros and members that it
 * names in turn. Everything lives in the index's arena. */
#ifndef ISERE_ASM360_MENTIONS_H
#define ISERE_ASM360_MENTIONS_H

#include "asm360/macro/library.h"
#include "asm360/statement.h"
#include "lib/asm/index.h"

/* But for the last, the tables lead to the index's names. */
typedef struct Mentions {
    Index *index;
    Table symbols;
    Table operations; /* the caller adds those of the language */
    Table yielding;   /* the ones of those before which a library's macro comes */
    Table members;
    Table globals;
    Table
        generated; /* has each call in open code, and the call with each name that it has led to */
    Buffer key;
} Mentions;

Mentions mentions_make(Index *index);

/* An argument may be a word of the macro's own, such as the R of GETMAIN. It is taken for a symbol
 * only if a statement that the call has generated has it. */
void mentions_note_generated(Mentions *mentions, const Statement *call, const Statement *generated);

void mentions_read(Mentions *mentions, Library *library, const Source *source);

#endif
