/* The System/360 assembler, for the language of IBM's Assembler XF. This is its whole interface. */
#ifndef ISERE_ASM360_ASM360_H
#define ISERE_ASM360_ASM360_H

#include "lib/asm/index.h"
#include "lib/asm/product.h"

/* An absolute symbol that the source does not define. */
typedef struct Asm360Definition {
    Span name; /* in upper case */
    int32_t value;
} Asm360Definition;

typedef VECTOR(Asm360Definition) Asm360Definitions;

/* What a source shows, and its object does not. */
typedef struct Asm360Traits {
    bool needs_370;     /* it has instructions that the System/360 lacks */
    bool based_on_zero; /* it reaches its own storage by register 0, and so cannot be moved */
} Asm360Traits;

/* Zeroed, they are the command's defaults. */
typedef struct Asm360Options {
    bool listing;
    Paths
        libraries; /* folders of macros and members, or IEBUPDTE streams; the first has priority */
    Asm360Definitions definitions;
    const char *system_parameter; /* &SYSPARM, in UTF-8; NULL if it is empty */
    bool only_360;                /* the instructions that the System/370 added are errors */
    bool any_registers; /* even those that the machine refuses: an odd one for a pair, and so on */
    bool runtime; /* the run-time library's macros come after all others, and R0 to R15 are known */
    size_t first_line; /* if `end_line` is not 0, only the lines from this index are the source, */
    size_t end_line;   /* and this is the first that is not */
    Asm360Traits *traits; /* if not NULL, they are added to these */
    Index *index;         /* likewise, the names and the lines */
    bool fragment; /* of a program, so that it may lack symbols, base registers and its END */
    bool stripped; /* the object gets no line records and no local symbols */
} Asm360Options;

/* Fails if it has reported errors. */
bool asm360_assemble(const Job *job, const char *path, const Asm360Options *options,
                     Product *product);

/* Reads NAME=VALUE, where the value is decimal or X'..'. It reports nothing. */
bool asm360_parse_definition(Arena *arena, const char *given, Asm360Definition *definition);

#endif
