/* The object's line records: which line made some bytes, and by way of which calls and COPYs. A
 * built-in macro counts as one instruction, on the line that calls it. */
#ifndef ISERE_ASM360_ORIGINS_H
#define ISERE_ASM360_ORIGINS_H

#include "asm360/program.h"
#include "lib/asm/line_site.h"

typedef struct Origins {
    const Program *program;
    const Step *step;  /* in hand */
    uint32_t *numbers; /* the object's, for each call; 0 until it has made some bytes */
} Origins;

/* For the final pass. It gives the object the macros' definitions. */
Origins origins_make(const Program *program, Object *object);

/* The bytes come from the step in hand. */
void origins_note(const Origins *origins, Object *object, Section *section, Run bytes,
                  LineKind kind);

#endif
