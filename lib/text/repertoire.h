/* Whether a machine's code has the characters of a text. Whatever turns text into such a code asks
 * here first, so that none is lost in silence. */
#ifndef ISERE_TEXT_REPERTOIRE_H
#define ISERE_TEXT_REPERTOIRE_H

#include "lib/text/diag.h"

typedef enum Repertoire {
    REPERTOIRE_EBCDIC,
    REPERTOIRE_ASCII,
    REPERTOIRE_SIXBIT, /* ASCII from the blank to the underscore, and small letters as capitals */
} Repertoire;

bool repertoire_has(Repertoire repertoire, uint32_t code);

/* The first character of the text that it lacks; empty if there is none. */
Span repertoire_first_lack(Repertoire repertoire, Span text);

/* The message for the character that starts the text. */
const char *repertoire_explain(Arena *arena, Repertoire repertoire, Span text);

/* Reports an error unless it has them all. `text` lies in the line of the place. */
bool repertoire_check(Diagnostics *diag, Place line, Repertoire repertoire, Span text);

/* The same for a word of a command, which it appends in Latin-1. The word is UTF-8, or else is
 * taken as a file in an unknown encoding would be. */
bool repertoire_read_word(Buffer *text, Diagnostics *diag, Place place, Repertoire repertoire,
                          const char *word);

#endif
