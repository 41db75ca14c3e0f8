/* Fixed-point arithmetic, logic on registers, loads, stores and shifts. */
#include "sim/s360/fixed.h"

#include "sim/s360/access.h"
#include "sim/s360/s370.h"

#define SIGN_64 (UINT64_C(1) << 63)

static inline void check_overflow(Cpu *cpu) {
    if (fixed_overflows(cpu)) {
        psw_raise(cpu, EXCEPTION_FIXED_OVERFLOW);
    }
}

static inline uint64_t pair(const Cpu *cpu, uint32_t r1) {
    return (uint64_t)cpu->general[r1] << 32 | cpu->general[r1 + 1];
}

static inline void set_pair(Cpu *cpu, uint32_t r1, uint64_t value) {
    cpu->general[r1] = (uint32_t)(value >> 32);
    cpu->general[r1 + 1] = (uint32_t)value;
}

static inline void multiply(Cpu *cpu, uint32_t r1, uint32_t operand) {
    set_pair(cpu, r1, (uint64_t)(signed_of(cpu->general[r1 + 1]) * signed_of(operand)));
}

static void divide(Cpu *cpu, uint32_t r1, uint32_t operand) {
    const int64_t dividend = (int64_t)pair(cpu, r1);
    const int64_t divisor = signed_of(operand);
    if (divisor == 0 || dividend == INT64_MIN ||
        dividend / divisor != signed_of((uint32_t)(dividend / divisor))) {
        psw_raise(cpu, EXCEPTION_FIXED_DIVIDE);
    }
    cpu->general[r1] = (uint32_t)(dividend % divisor);
    cpu->general[r1 + 1] = (uint32_t)(dividend / divisor);
}

static ALWAYS_INLINE uint32_t second_operand(Cpu *cpu, const uint8_t *text, OperandPlace place) {
    switch (place) {
    case IN_REGISTER:
        return cpu->general[second_field(text)];
    case IN_BYTE:
        return access_fetch8(cpu, indexed_address(cpu, text));
    case IN_HALF:
        return (uint32_t)(int16_t)access_fetch(cpu, indexed_address(cpu, text), 2);
    case IN_WORD:
        return (uint32_t)access_fetch(cpu, indexed_address(cpu, text), 4);
    default:
        return indexed_address(cpu, text);
    }
}

#define OPERATE(mnemonic, operation, place, coding)                                                \
    INSTRUCTION(mnemonic) {                                                                        \
        operation(cpu, first_field(text), second_operand(cpu, text, place));                       \
        if ((coding) == CODING_SIGNED) {                                                           \
            check_overflow(cpu);                                                                   \
        }                                                                                          \
        return at + s360_instruction_length(S360_OP_##mnemonic);                                   \
    }
FIXED_OPERATIONS(OPERATE)

/* An odd register is refused before the operand is fetched. */
#define OPERATE_ON_PAIR(mnemonic, operation, place)                                                \
    INSTRUCTION(mnemonic) {                                                                        \
        const uint32_t r1 = even_register(cpu, text);                                              \
        operation(cpu, r1, second_operand(cpu, text, place));                                      \
        return at + s360_instruction_length(S360_OP_##mnemonic);                                   \
    }
OPERATE_ON_PAIR(MR, multiply, IN_REGISTER)
OPERATE_ON_PAIR(M, multiply, IN_WORD)
OPERATE_ON_PAIR(DR, divide, IN_REGISTER)
OPERATE_ON_PAIR(D, divide, IN_WORD)

static inline uint8_t *destination(Cpu *cpu, const uint8_t *text) {
    return access_aligned(cpu, indexed_address(cpu, text), 1, ACCESS_STORE);
}

static inline uint32_t first_operand(const Cpu *cpu, const uint8_t *text) {
    return cpu->general[first_field(text)];
}

SEQUENTIAL(ST, 4, access_store(cpu, indexed_address(cpu, text), 4, first_operand(cpu, text)))
SEQUENTIAL(STH, 4, access_store(cpu, indexed_address(cpu, text), 2, first_operand(cpu, text)))
SEQUENTIAL(STC, 4, *destination(cpu, text) = (uint8_t)first_operand(cpu, text))

/* Here a word may wrap from the top of storage to the bottom. */
static NEVER_INLINE void move_unaligned(Cpu *cpu, Field field, uint32_t first, Access access) {
    s370_allow_unaligned(cpu);
    access_check(cpu, field.address, field.length, access);
    for (uint32_t i = 0; i < field.length / 4; i++) {
        uint32_t *general = &cpu->general[(first + i) % GENERAL_REGISTER_COUNT];
        const uint32_t address = (field.address + 4 * i) & ADDRESS_MASK;
        if (access == ACCESS_STORE) {
            access_store_anywhere(cpu, address, 4, *general);
        } else {
            *general = (uint32_t)access_fetch_anywhere(cpu, address, 4);
        }
    }
}

static inline void move_multiple(Cpu *cpu, const uint8_t *text, Access access) {
    const uint32_t address = based_address(cpu, text + 2);
    const uint32_t first = first_field(text);
    const uint32_t count = (second_field(text) - first) % GENERAL_REGISTER_COUNT + 1;
    if (UNLIKELY(address % 4 != 0)) {
        move_unaligned(cpu, (Field){address, 4 * count}, first, access);
        return;
    }
    access_check(cpu, address, 4 * count, access);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *general = &cpu->general[(first + i) % GENERAL_REGISTER_COUNT];
        if (access == ACCESS_STORE) {
            bytes_store32(access_byte(cpu, address + 4 * i), *general);
        } else {
            *general = bytes_load32(access_byte(cpu, address + 4 * i));
        }
    }
}

SEQUENTIAL(LM, 4, move_multiple(cpu, text, ACCESS_FETCH))
SEQUENTIAL(STM, 4, move_multiple(cpu, text, ACCESS_STORE))

/* Shifts work on 64 bits, of which a single register is the left half. */

typedef enum Shift {
    SHIFT_LEFT_LOGICAL,
    SHIFT_RIGHT_LOGICAL,
    SHIFT_LEFT,
    SHIFT_RIGHT,
} Shift;

static inline uint64_t shift_right_signed(uint64_t value, uint32_t count) {
    return (value & SIGN_64) != 0 ? ~(~value >> count) : value >> count;
}

static ALWAYS_INLINE void shift(Cpu *cpu, const uint8_t *text, Shift kind, bool paired) {
    const uint32_t r1 = paired ? even_register(cpu, text) : first_field(text);
    const uint32_t count = based_address(cpu, text + 2) % 64;
    const uint64_t value = paired ? pair(cpu, r1) : (uint64_t)cpu->general[r1] << 32;
    uint64_t result = kind == SHIFT_LEFT_LOGICAL    ? value << count
                      : kind == SHIFT_RIGHT_LOGICAL ? value >> count
                      : kind == SHIFT_LEFT ? (value & SIGN_64) | (value << count & ~SIGN_64)
                                           : shift_right_signed(value, count);
    if (paired) {
        set_pair(cpu, r1, result);
    } else {
        cpu->general[r1] = (uint32_t)(result >> 32);
        result &= ~(uint64_t)UINT32_MAX;
    }
    if (kind == SHIFT_LEFT || kind == SHIFT_RIGHT) {
        cpu->psw.condition = condition_of_sign((int64_t)result);
    }
    if (kind == SHIFT_LEFT && shift_right_signed(value << count, count) != value) {
        cpu->psw.condition = CONDITION_OVERFLOW;
        check_overflow(cpu);
    }
}

SEQUENTIAL(SLL, 4, shift(cpu, text, SHIFT_LEFT_LOGICAL, false))
SEQUENTIAL(SRL, 4, shift(cpu, text, SHIFT_RIGHT_LOGICAL, false))
SEQUENTIAL(SLA, 4, shift(cpu, text, SHIFT_LEFT, false))
SEQUENTIAL(SRA, 4, shift(cpu, text, SHIFT_RIGHT, false))
SEQUENTIAL(SLDL, 4, shift(cpu, text, SHIFT_LEFT_LOGICAL, true))
SEQUENTIAL(SRDL, 4, shift(cpu, text, SHIFT_RIGHT_LOGICAL, true))
SEQUENTIAL(SLDA, 4, shift(cpu, text, SHIFT_LEFT, true))
SEQUENTIAL(SRDA, 4, shift(cpu, text, SHIFT_RIGHT, true))
