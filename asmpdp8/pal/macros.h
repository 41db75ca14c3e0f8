/* MACRO-8's macros. Arguments replace the parameters as text, as in macro8x. Each pass defines them
 * anew, and what they generate stays in the arena for the messages. */
#ifndef ISERE_ASMPDP8_PAL_MACROS_H
#define ISERE_ASMPDP8_PAL_MACROS_H

#include "asmpdp8/assembly.h"

typedef struct Pal Pal;
typedef struct Macro Macro;

typedef struct Macros {
    Table defined;    /* by name, in this pass */
    Macro *open;      /* whose body is being read */
    size_t brackets;  /* that are open in it */
    uint32_t depth;   /* of calls */
    size_t generated; /* characters */
    bool abandoned;   /* at a limit */
} Macros;

/* After DEFINE. */
void pal_macros_define(Pal *pal);

/* Takes as much of the line as belongs to the open definition. */
void pal_macros_read_body(Pal *pal);

/* After the macro's name. */
void pal_macros_call(Pal *pal, Symbol *symbol, Span name);

void pal_macros_end_pass(const Pal *pal);

#endif
