/* Machine instructions. */
#ifndef ISERE_ASM360_INSTRUCTION_H
#define ISERE_ASM360_INSTRUCTION_H

#include "asm360/expression.h"
#include "lib/isa/s360.h"

typedef struct Mnemonic {
    const S360Instruction *instruction;
    bool extended; /* it implies the first operand, which is this mask */
    uint8_t mask;
    uint8_t length;
} Mnemonic;

/* Its operands, as the Principles of Operation name them. */
const char *instruction_syntax(Mnemonic mnemonic);

void instruction_assemble(Assembly *assembly, Mnemonic mnemonic);

#endif
