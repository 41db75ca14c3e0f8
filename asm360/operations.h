/* The operation codes: machine instructions, extended mnemonics, assembler instructions, and those
 * of the macro language. */
#ifndef ISERE_ASM360_OPERATIONS_H
#define ISERE_ASM360_OPERATIONS_H

#include "asm360/instruction.h"
#include "lib/base/table.h"
#include "lib/base/vector.h"

typedef struct Expander Expander;
typedef struct Body Body;

typedef enum OperationKind {
    OPERATION_MACHINE,
    OPERATION_NAMED,       /* an assembler instruction that may have a name */
    OPERATION_UNNAMED,     /* one that may not */
    OPERATION_CONDITIONAL, /* from here on, they do not reach the passes */
    OPERATION_MACRO,
} OperationKind;

/* What the macro processor has to know of an assembler instruction. */
typedef enum Role {
    ROLE_NONE,
    ROLE_SECTION,
    ROLE_END,
} Role;

typedef struct Operation {
    const char *name;
    OperationKind kind;
    Role role;
    uint16_t ordinal;  /* among the Instructions; a macro has none */
    bool bare;         /* it has no operands */
    bool yields;       /* Assembler F lacks it, so a library's macro comes first */
    bool unopposed;    /* the libraries are known to have no such macro */
    Mnemonic mnemonic; /* of a machine instruction */
    void (*assemble)(Assembly *assembly); /* of an assembler instruction */
    void (*control)(Expander *expander);
    const Body *macro;
} Operation;

/* All but macros. The first is NULL. */
typedef VECTOR(const Operation *) Instructions;

/* From each name to its Operation. They are also added to `instructions`, which is empty. */
Table operations_make(Arena *arena, Instructions *instructions);

#endif
