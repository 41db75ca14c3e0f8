/* The character sets that --encoding names, and the characters of those with a byte for each. */
#ifndef ISERE_TEXT_CHARSET_H
#define ISERE_TEXT_CHARSET_H

#include "lib/base/file_table.h"

#define CHARSET_NAMES "utf-8, utf-16, latin1, windows-1252, cp850, cp437, mac-roman or ebcdic"

/* Case, hyphens and underscores do not count. CHARSET_UNKNOWN if there is none. */
Charset charset_named(const char *name);

bool charset_is_of_bytes(Charset charset);

/* A byte that the set has no use for stands for itself, as in Latin-1. */
uint32_t charset_character(Charset charset, uint8_t byte);

#endif
