/* What floating point has in common in all three precisions. */
#ifndef ISERE_SIM_S360_FLOATING_H
#define ISERE_SIM_S360_FLOATING_H

#include "sim/s360/instruction.h"

#define FLOAT_SIGN (UINT64_C(1) << 63)

enum {
    FLOAT_DIGIT = 4, /* bits */
    FLOAT_BIAS = 64,
    FLOAT_HIGHEST_CHARACTERISTIC = 127,
};

static inline int32_t float_characteristic(uint64_t bits) {
    return (int32_t)(bits >> 56 & FLOAT_HIGHEST_CHARACTERISTIC);
}

static inline bool float_is_register(uint32_t number) {
    return (number & ~6U) == 0;
}

static inline uint64_t *float_register(Cpu *cpu, uint32_t number) {
    if (UNLIKELY(!float_is_register(number))) {
        psw_raise(cpu, EXCEPTION_SPECIFICATION);
    }
    return &cpu->floating[number / 2];
}

static inline bool float_underflows_to_zero(const Cpu *cpu, int32_t characteristic) {
    return characteristic < 0 && (cpu->psw.program_mask & MASK_UNDERFLOW) == 0;
}

/* Of a result that has been stored, with its characteristic wrapped. */
static inline ProgramException float_characteristic_fault(int32_t characteristic) {
    return characteristic < 0                              ? EXCEPTION_EXPONENT_UNDERFLOW
           : characteristic > FLOAT_HIGHEST_CHARACTERISTIC ? EXCEPTION_EXPONENT_OVERFLOW
                                                           : EXCEPTION_NONE;
}

static inline void float_raise(Cpu *cpu, ProgramException exception) {
    if (UNLIKELY(exception != EXCEPTION_NONE)) {
        psw_raise(cpu, exception);
    }
}

/* The bits of a register that an instruction uses. */
#define FLOAT_SHORT UINT64_C(0xFFFFFFFF00000000)
#define FLOAT_LONG UINT64_MAX

/* ROW(operation, its long instructions with a register and with storage, and its short ones) */
/* clang-format off */
#define FLOAT_OPERATIONS_ON_STORAGE(ROW) \
    ROW(load,                  LDR, LD, LER, LE) \
    ROW(compare,               CDR, CD, CER, CE) \
    ROW(add,                   ADR, AD, AER, AE) \
    ROW(subtract,              SDR, SD, SER, SE) \
    ROW(add_unnormalised,      AWR, AW, AUR, AU) \
    ROW(subtract_unnormalised, SWR, SW, SUR, SU) \
    ROW(multiply,              MDR, MD, MER, ME) \
    ROW(divide,                DDR, DD, DER, DE)

/* ROW(operation, its long instruction, its short one) */
#define FLOAT_OPERATIONS_ON_REGISTERS(ROW) \
    ROW(load_and_test,   LTDR, LTER) \
    ROW(load_complement, LCDR, LCER) \
    ROW(load_negative,   LNDR, LNER) \
    ROW(load_positive,   LPDR, LPER) \
    ROW(halve,           HDR,  HER)

/* FLOAT_INSTRUCTION(mnemonic, operation, precision) for each, which the user defines first. */
#define FLOAT_FOUR(operation, long_rr, long_rx, short_rr, short_rx) \
    FLOAT_TWO(operation, long_rr, short_rr) FLOAT_TWO(operation, long_rx, short_rx)
#define FLOAT_TWO(operation, long_one, short_one) \
    FLOAT_INSTRUCTION(long_one, float_##operation##_long, FLOAT_LONG) \
    FLOAT_INSTRUCTION(short_one, float_##operation##_short, FLOAT_SHORT)
#define FLOAT_INSTRUCTIONS \
    FLOAT_OPERATIONS_ON_STORAGE(FLOAT_FOUR) FLOAT_OPERATIONS_ON_REGISTERS(FLOAT_TWO)
/* clang-format on */

/* Each is given R1 and the second operand, and returns the exception that follows it. */
typedef ProgramException FloatOperation(Cpu *cpu, uint64_t *target, uint64_t second);

#define DECLARE_FLOAT(operation, ...)                                                              \
    FloatOperation float_##operation##_long, float_##operation##_short;
FLOAT_OPERATIONS_ON_STORAGE(DECLARE_FLOAT)
FLOAT_OPERATIONS_ON_REGISTERS(DECLARE_FLOAT)
#undef DECLARE_FLOAT

#endif
