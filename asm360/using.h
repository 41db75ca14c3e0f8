/* USING and DROP, and the turning of an address into a base register and a displacement. */
#ifndef ISERE_ASM360_USING_H
#define ISERE_ASM360_USING_H

#include "asm360/expression.h"
#include "asm360/statement.h"

enum {
    REGISTER_COUNT = 16,
};

typedef struct Using {
    const Statement *statement; /* NULL if the register is not available */
    Value value;
} Using;

typedef struct Usings {
    Using registers[REGISTER_COUNT];
    uint8_t named[REGISTER_COUNT]; /* the registers that are available, in rising order */
    uint8_t named_count;
    bool in_doubt; /* a USING has failed, which explains any address that is out of reach */
} Usings;

extern const Range using_register_range;

void using_assemble(Assembly *assembly);
void using_drop(Assembly *assembly);

/* Gives the base and displacement as the halfword of an instruction. `base` is the operand's
 * explicit base register; if it was left out, the USINGs in force supply one. */
bool using_resolve(Assembly *assembly, const Expression *address, const Expression *base,
                   uint16_t *halfword);

#endif
