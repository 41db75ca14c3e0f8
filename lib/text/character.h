/* What messages say of a character: its name, and what to write in its place. */
#ifndef ISERE_TEXT_CHARACTER_H
#define ISERE_TEXT_CHARACTER_H

#include "lib/base/buffer.h"

/* Whether a page or a word processor puts it where the writer meant plain ASCII, or nothing. */
bool character_is_lookalike(uint32_t code);

/* Whether it looks like a blank, or like nothing. */
bool character_is_unseen(uint32_t code);

bool character_is_like_quote(uint32_t code);

/* In UTF-8, such as "U+2212 MINUS SIGN (−); write - instead". It takes what latin1_take gives. */
const char *character_describe(Arena *arena, uint32_t code);

#endif
