/* Floating point, as revised in 1968: a guard digit in every operation, a halve that normalises,
 * and exponents that wrap. A short number is handled as a long one with a zero right half. */
#include <stdlib.h>

#include "lib/base/wide.h"
#include "sim/s360/access.h"
#include "sim/s360/floating.h"

#define FRACTION ((UINT64_C(1) << 56) - 1)

enum {
    GUARDED_BITS = 60,
};

typedef struct Float {
    bool negative;
    int32_t characteristic;
    uint64_t fraction; /* 14 digits, and the guard digit */
} Float;

/* What an operation is given. */
typedef struct Operands {
    uint64_t *target;
    uint64_t second;
    uint64_t precision;
} Operands;

static Float unpack(uint64_t bits) {
    return (Float){(bits & FLOAT_SIGN) != 0, float_characteristic(bits),
                   (bits & FRACTION) << FLOAT_DIGIT};
}

static Float first_of(Operands operands) {
    return unpack(*operands.target & operands.precision);
}

static void put(Operands operands, uint64_t bits) {
    *operands.target = (*operands.target & ~operands.precision) | (bits & operands.precision);
}

static Float normalise(Float number) {
    if (number.fraction >> (GUARDED_BITS - FLOAT_DIGIT) == 0 && number.fraction != 0) {
        const uint32_t digits = wide_leading_zeros(number.fraction << FLOAT_DIGIT) / FLOAT_DIGIT;
        number.fraction <<= digits * FLOAT_DIGIT;
        number.characteristic -= (int32_t)digits;
    }
    return number;
}

static Float absorb_carry(Float number) {
    if (number.fraction >> GUARDED_BITS != 0) {
        number.fraction >>= FLOAT_DIGIT;
        number.characteristic++;
    }
    return number;
}

static uint8_t condition_of(Float number) {
    return number.fraction == 0 ? 0 : number.negative ? 1 : 2;
}

static bool vanishes(const Cpu *cpu, Float result) {
    return result.fraction == 0 || float_underflows_to_zero(cpu, result.characteristic);
}

static ProgramException deliver(Cpu *cpu, Operands operands, Float result) {
    if (vanishes(cpu, result)) {
        put(operands, 0);
        return EXCEPTION_NONE;
    }
    const uint64_t wrapped = (uint32_t)result.characteristic & FLOAT_HIGHEST_CHARACTERISTIC;
    put(operands,
        (result.negative ? FLOAT_SIGN : 0) | wrapped << 56 | result.fraction >> FLOAT_DIGIT);
    return float_characteristic_fault(result.characteristic);
}

static int64_t aligned(Float number, int32_t characteristic, uint64_t precision) {
    const int32_t shift = (characteristic - number.characteristic) * FLOAT_DIGIT;
    const int64_t kept =
        (int64_t)(shift >= GUARDED_BITS ? 0 : number.fraction >> shift & precision);
    return number.negative ? -kept : kept;
}

/* In a guarded fraction, the precision's mask takes in the guard digit too. */
static Float intermediate_sum(Operands operands) {
    const Float first = first_of(operands);
    const Float second = unpack(operands.second);
    const int32_t characteristic = MAXIMUM(first.characteristic, second.characteristic);
    const int64_t sum = aligned(first, characteristic, operands.precision) +
                        aligned(second, characteristic, operands.precision);
    return (Float){sum < 0, characteristic, (uint64_t)llabs(sum)};
}

static ProgramException deliver_sum(Cpu *cpu, Operands operands, Float sum) {
    cpu->psw.condition = vanishes(cpu, sum) ? 0 : condition_of(sum);
    if (sum.fraction == 0 && (cpu->psw.program_mask & MASK_SIGNIFICANCE) != 0) {
        put(operands, (uint64_t)sum.characteristic << 56);
        return EXCEPTION_SIGNIFICANCE;
    }
    return deliver(cpu, operands, sum);
}

static Operands negated(Operands operands) {
    operands.second ^= FLOAT_SIGN;
    return operands;
}

static ProgramException add(Cpu *cpu, Operands operands) {
    return deliver_sum(cpu, operands, normalise(absorb_carry(intermediate_sum(operands))));
}

static ProgramException add_unnormalised(Cpu *cpu, Operands operands) {
    Float sum = absorb_carry(intermediate_sum(operands));
    sum.fraction &= operands.precision << FLOAT_DIGIT;
    return deliver_sum(cpu, operands, sum);
}

static ProgramException subtract(Cpu *cpu, Operands operands) {
    return add(cpu, negated(operands));
}

static ProgramException subtract_unnormalised(Cpu *cpu, Operands operands) {
    return add_unnormalised(cpu, negated(operands));
}

static ProgramException compare(Cpu *cpu, Operands operands) {
    cpu->psw.condition = condition_of(intermediate_sum(negated(operands)));
    return EXCEPTION_NONE;
}

static ProgramException halve(Cpu *cpu, Operands operands) {
    Float number = unpack(operands.second);
    number.fraction >>= 1;
    return deliver(cpu, operands, normalise(number));
}

/* The product is long, even of short operands. */
static ProgramException multiply(Cpu *cpu, Operands operands) {
    const Float first = normalise(first_of(operands));
    const Float second = normalise(unpack(operands.second));
    const Float product = {first.negative != second.negative,
                           first.characteristic + second.characteristic - FLOAT_BIAS,
                           wide_multiply(first.fraction << FLOAT_DIGIT, second.fraction)};
    operands.precision = FLOAT_LONG;
    return deliver(cpu, operands, normalise(product));
}

static ProgramException divide(Cpu *cpu, Operands operands) {
    const Float dividend = normalise(first_of(operands));
    const Float divisor = normalise(unpack(operands.second));
    if (divisor.fraction == 0) {
        return EXCEPTION_FLOAT_DIVIDE;
    }
    const Float quotient = {dividend.negative != divisor.negative,
                            dividend.characteristic - divisor.characteristic + FLOAT_BIAS,
                            wide_divide(dividend.fraction, divisor.fraction << FLOAT_DIGIT)};
    return deliver(cpu, operands, absorb_carry(quotient));
}

static ProgramException load(const Cpu *cpu, Operands operands) {
    (void)cpu;
    put(operands, operands.second);
    return EXCEPTION_NONE;
}

static ProgramException load_and_test(Cpu *cpu, Operands operands) {
    put(operands, operands.second);
    cpu->psw.condition = condition_of(unpack(operands.second));
    return EXCEPTION_NONE;
}

static ProgramException load_complement(Cpu *cpu, Operands operands) {
    return load_and_test(cpu, negated(operands));
}

static ProgramException load_negative(Cpu *cpu, Operands operands) {
    operands.second |= FLOAT_SIGN;
    return load_and_test(cpu, operands);
}

static ProgramException load_positive(Cpu *cpu, Operands operands) {
    operands.second &= ~FLOAT_SIGN;
    return load_and_test(cpu, operands);
}

#define DEFINE_FLOAT(operation, ...)                                                               \
    INLINES_ITS_CALLS ProgramException float_##operation##_long(Cpu *cpu, uint64_t *target,        \
                                                                uint64_t second) {                 \
        return operation(cpu, (Operands){target, second, FLOAT_LONG});                             \
    }                                                                                              \
    INLINES_ITS_CALLS ProgramException float_##operation##_short(Cpu *cpu, uint64_t *target,       \
                                                                 uint64_t second) {                \
        return operation(cpu, (Operands){target, second & FLOAT_SHORT, FLOAT_SHORT});              \
    }
FLOAT_OPERATIONS_ON_STORAGE(DEFINE_FLOAT)
FLOAT_OPERATIONS_ON_REGISTERS(DEFINE_FLOAT)

static uint32_t operate(Cpu *cpu, const uint8_t *text, FloatOperation *operation,
                        uint64_t precision) {
    const uint32_t length = s360_instruction_length(text[0]);
    uint64_t *target = float_register(cpu, first_field(text));
    const uint64_t second = length == 2 ? *float_register(cpu, second_field(text))
                            : precision == FLOAT_LONG
                                ? access_fetch(cpu, indexed_address(cpu, text), 8)
                                : access_fetch(cpu, indexed_address(cpu, text), 4) << 32;
    float_raise(cpu, operation(cpu, target, second));
    return length;
}

#define FLOAT_INSTRUCTION(mnemonic, operation, precision)                                          \
    INSTRUCTION(mnemonic) {                                                                        \
        return at + operate(cpu, text, operation, precision);                                      \
    }
FLOAT_INSTRUCTIONS

static inline void store(Cpu *cpu, const uint8_t *text, uint32_t size) {
    const uint64_t bits = *float_register(cpu, first_field(text));
    access_store(cpu, indexed_address(cpu, text), size, bits >> 8 * (8 - size));
}

SEQUENTIAL(STD, 4, store(cpu, text, 8))
SEQUENTIAL(STE, 4, store(cpu, text, 4))
