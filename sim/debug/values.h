/* A value with its type and its place in a machine, and how it is shown. */
#ifndef ISERE_SIM_DEBUG_VALUES_H
#define ISERE_SIM_DEBUG_VALUES_H

#include "sim/debug/value_type.h"
#include "sim/monitor/cells.h"

typedef struct Value {
    ValueType type;
    bool
        has_cell; /* it is a register, or lies in storage; cells_write takes one of up to 64 bits */
    Cell cell;
    int64_t number; /* if it has none */
    uint32_t count; /* if more than 1, the cell is the first of a table of so many */
} Value;

/* As `print` takes it after `as`. */
const char *values_type_name(ValueType type);

Value values_of_register(const Machine *machine, size_t index);

/* Fails if it is too long to be one, is no valid decimal, or has a fraction. */
bool values_number(const Machine *machine, const Value *value, int64_t *number);

/* Of one that is a floating-point number. Fails if it is too long. */
bool values_real(const Machine *machine, const Value *value, double *real);

/* A floating-point number, rounded to 32 or 64 bits. Fails if it is too large. */
bool values_of_real(double real, uint32_t bits, Value *value);

/* Such as -5, 'TEXT' or 001040 (TABLE+8), in UTF-8. */
void values_append(Buffer *text, const Target *target, const Value *value);

/* Its words, in the machine's radix. */
void values_append_raw(Buffer *text, const Machine *machine, const Value *value);

#endif
