/* The operands of an instruction, with what they now hold. Looking at them changes nothing. */
#ifndef ISERE_SIM_DEBUG_OPERANDS_H
#define ISERE_SIM_DEBUG_OPERANDS_H

#include "sim/debug/values.h"

typedef struct ShownOperand {
    const char *name; /* r5, or [001108 PACKED]; "address" where only that is used */
    Value value;
    const char *remark; /* what is wrong with it, or NULL */
} ShownOperand;

typedef VECTOR(ShownOperand) ShownOperands;

ShownOperands operands_of(Arena *arena, const Target *target, uint32_t address);

/* Appends them as one line, without its end; which may be empty. */
void operands_append(Buffer *text, const Target *target, uint32_t address);

#endif
