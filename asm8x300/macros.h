/* Macros and repetitions. Arguments replace parameters as text. Each pass defines them anew. */
#ifndef ISERE_ASM8X300_MACROS_H
#define ISERE_ASM8X300_MACROS_H

#include "lib/base/table.h"

typedef struct Assembly Assembly;
typedef struct Macro Macro;

typedef struct Macros {
    Table defined;
    Macro *open;      /* whose body is being read */
    uint32_t nesting; /* of the definitions within it */
    uint32_t calls;   /* for \@ */
    size_t generated; /* characters */
    bool exiting;
    bool of_target; /* the target's macro file is being read */
} Macros;

/* MACRO, REPT and EXITM. */
void x300_macros_define(Assembly *assembly);
void x300_macros_repeat(Assembly *assembly);
void x300_macros_exit(Assembly *assembly);

/* What the statement is to a body that is being read. */
typedef enum MacroRole {
    MACRO_ROLE_NONE,
    MACRO_ROLE_OPENS,
    MACRO_ROLE_CLOSES,
    MACRO_ROLE_LOCAL,
} MacroRole;

/* Takes the line into the open body. */
void x300_macros_read_body(Assembly *assembly, MacroRole role);

/* NULL if there is none. Within itself, one that `hides` an instruction or a directive is none. */
Macro *x300_macros_find(Assembly *assembly, Span name, bool hides);
void x300_macros_call(Assembly *assembly, Macro *macro);

/* The line with the decimal value of each \{expression} in its place. */
Span x300_macros_insert_values(Assembly *assembly, Span line);

/* At the end of a file or a macro. */
void x300_macros_close(Assembly *assembly);

#endif
