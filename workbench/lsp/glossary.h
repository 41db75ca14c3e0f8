/* A line about each instruction and directive. */
#ifndef ISERE_WORKBENCH_LSP_GLOSSARY_H
#define ISERE_WORKBENCH_LSP_GLOSSARY_H

#include "lib/asm/index.h"
#include "workbench/launch/project.h"

/* `names` has one or more, with blanks between. A table ends with a row that has none. */
typedef struct Gloss {
    const char *names;
    const char *text;
} Gloss;

extern const Gloss s360_glosses[];
extern const Gloss s360_variable_glosses[];
extern const Gloss pdp8_glosses[];
extern const Gloss pal_glosses[];
extern const Gloss asspdp_glosses[];
extern const Gloss target_glosses[];
extern const Gloss gage_glosses[];

/* NULL if there is none. A target's instructions have theirs from its description. */
const char *glossary_find(Arena *arena, SourceLanguage language, const IndexName *name);

/* Adds the words of the language that an index has only where they are used. */
void glossary_add_words(Index *index, SourceLanguage language);

#endif
