/* The fixed-point operations on one register, which the plain instructions and the decoded ones
 * share. None of them raises an exception. */
#ifndef ISERE_SIM_S360_FIXED_H
#define ISERE_SIM_S360_FIXED_H

#include <stdlib.h>

#include "sim/s360/instruction.h"

enum {
    CONDITION_OVERFLOW = 3,
};

static inline uint8_t condition_of_sign(int64_t value) {
    return condition_of_order(value < 0, 0 < value);
}

static inline int64_t signed_of(uint32_t word) {
    return (int32_t)word;
}

static inline void set_signed(Cpu *cpu, uint32_t r1, int64_t result) {
    cpu->general[r1] = (uint32_t)result;
    cpu->psw.condition = UNLIKELY(result != signed_of((uint32_t)result))
                             ? CONDITION_OVERFLOW
                             : condition_of_sign(result);
}

/* Bit 32 of the sum is the carry. */
static inline void set_logical(Cpu *cpu, uint32_t r1, uint64_t sum) {
    cpu->general[r1] = (uint32_t)sum;
    cpu->psw.condition = (uint8_t)(((uint32_t)sum != 0) | (sum >> 32) << 1);
}

/* Operations on R1 and a second operand. */

static inline void load(Cpu *cpu, uint32_t r1, uint32_t operand) {
    cpu->general[r1] = operand;
}

static inline void load_and_test(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_signed(cpu, r1, signed_of(operand));
}

static inline void load_complement(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_signed(cpu, r1, -signed_of(operand));
}

static inline void load_positive(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_signed(cpu, r1, llabs(signed_of(operand)));
}

static inline void load_negative(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_signed(cpu, r1, -llabs(signed_of(operand)));
}

static inline void add(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_signed(cpu, r1, signed_of(cpu->general[r1]) + signed_of(operand));
}

static inline void subtract(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_signed(cpu, r1, signed_of(cpu->general[r1]) - signed_of(operand));
}

static inline void compare(Cpu *cpu, uint32_t r1, uint32_t operand) {
    const int32_t first = (int32_t)cpu->general[r1];
    cpu->psw.condition = condition_of_order(first < (int32_t)operand, (int32_t)operand < first);
}

static inline void add_logical(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_logical(cpu, r1, (uint64_t)cpu->general[r1] + operand);
}

static inline void subtract_logical(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_logical(cpu, r1, (uint64_t)cpu->general[r1] + (uint32_t)~operand + 1);
}

static inline void compare_logical(Cpu *cpu, uint32_t r1, uint32_t operand) {
    cpu->psw.condition = condition_of_order(cpu->general[r1] < operand, operand < cpu->general[r1]);
}

static inline void and_word(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_logical(cpu, r1, cpu->general[r1] & operand);
}

static inline void or_word(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_logical(cpu, r1, cpu->general[r1] | operand);
}

static inline void xor_word(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_logical(cpu, r1, cpu->general[r1] ^ operand);
}

static inline void multiply_half(Cpu *cpu, uint32_t r1, uint32_t operand) {
    cpu->general[r1] *= operand;
}

static inline void insert_character(Cpu *cpu, uint32_t r1, uint32_t operand) {
    cpu->general[r1] = (cpu->general[r1] & ~0xFFU) | operand;
}

/* After a signed operation: whether it ends in a fixed-point-overflow exception. */
static inline bool fixed_overflows(const Cpu *cpu) {
    return UNLIKELY(cpu->psw.condition == CONDITION_OVERFLOW) &&
           (cpu->psw.program_mask & MASK_FIXED_OVERFLOW) != 0;
}

/* Where a second operand is. The last three are in storage. */
typedef enum OperandPlace {
    IN_REGISTER,
    IN_ADDRESS,
    IN_BYTE,
    IN_HALF,
    IN_WORD,
} OperandPlace;

/* What an operation does to the condition code. */
typedef enum Coding {
    CODING_NONE,
    CODING_PLAIN,
    CODING_SIGNED, /* so it may overflow */
} Coding;

/* ROW(mnemonic, operation, where the second operand is, coding) */
/* clang-format off */
#define FIXED_OPERATIONS(ROW) \
    ROW(LR,  load,             IN_REGISTER, CODING_NONE) \
    ROW(L,   load,             IN_WORD,     CODING_NONE) \
    ROW(LH,  load,             IN_HALF,     CODING_NONE) \
    ROW(LA,  load,             IN_ADDRESS,  CODING_NONE) \
    ROW(IC,  insert_character, IN_BYTE,     CODING_NONE) \
    ROW(LTR, load_and_test,    IN_REGISTER, CODING_PLAIN) \
    ROW(LCR, load_complement,  IN_REGISTER, CODING_SIGNED) \
    ROW(LPR, load_positive,    IN_REGISTER, CODING_SIGNED) \
    ROW(LNR, load_negative,    IN_REGISTER, CODING_PLAIN) \
    ROW(AR,  add,              IN_REGISTER, CODING_SIGNED) \
    ROW(A,   add,              IN_WORD,     CODING_SIGNED) \
    ROW(AH,  add,              IN_HALF,     CODING_SIGNED) \
    ROW(SR,  subtract,         IN_REGISTER, CODING_SIGNED) \
    ROW(S,   subtract,         IN_WORD,     CODING_SIGNED) \
    ROW(SH,  subtract,         IN_HALF,     CODING_SIGNED) \
    ROW(CR,  compare,          IN_REGISTER, CODING_PLAIN) \
    ROW(C,   compare,          IN_WORD,     CODING_PLAIN) \
    ROW(CH,  compare,          IN_HALF,     CODING_PLAIN) \
    ROW(ALR, add_logical,      IN_REGISTER, CODING_PLAIN) \
    ROW(AL,  add_logical,      IN_WORD,     CODING_PLAIN) \
    ROW(SLR, subtract_logical, IN_REGISTER, CODING_PLAIN) \
    ROW(SL,  subtract_logical, IN_WORD,     CODING_PLAIN) \
    ROW(CLR, compare_logical,  IN_REGISTER, CODING_PLAIN) \
    ROW(CL,  compare_logical,  IN_WORD,     CODING_PLAIN) \
    ROW(NR,  and_word,         IN_REGISTER, CODING_PLAIN) \
    ROW(N,   and_word,         IN_WORD,     CODING_PLAIN) \
    ROW(OR,  or_word,          IN_REGISTER, CODING_PLAIN) \
    ROW(O,   or_word,          IN_WORD,     CODING_PLAIN) \
    ROW(XR,  xor_word,         IN_REGISTER, CODING_PLAIN) \
    ROW(X,   xor_word,         IN_WORD,     CODING_PLAIN) \
    ROW(MH,  multiply_half,    IN_HALF,     CODING_NONE)
/* clang-format on */

#endif
