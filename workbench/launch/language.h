/* Tells from its statements which machine a source is for. */
#ifndef ISERE_WORKBENCH_LAUNCH_LANGUAGE_H
#define ISERE_WORKBENCH_LAUNCH_LANGUAGE_H

#include "lib/object/object.h"
#include "lib/text/source.h"

typedef struct LanguageGuess {
    Architecture architecture; /* unknown where there is any doubt; the 8X300 for all of GAGE */
    Span cpu;                  /* the operand of its CPU statement, if it has one */
} LanguageGuess;

LanguageGuess language_guess(Arena *arena, const Source *source);

/* Whether the name alone tells, as .pal does. */
bool language_is_named_for_pdp8(const char *path);

#endif
