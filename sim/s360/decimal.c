/* Decimal arithmetic, and conversion to and from binary. */
#include <stdlib.h>

#include "sim/s360/instruction.h"
#include "sim/s360/packed.h"
#include "sim/s360/s370.h"

enum {
    LONGEST_FACTOR = 8, /* bytes in a multiplier or a divisor */
};

#define BEYOND_ANY_FIELD (10 * PACKED_BASE) /* as a number's high part */

static Packed carried(Packed number) {
    number.high += number.low / PACKED_BASE;
    number.low %= PACKED_BASE;
    return number;
}

/* By at most 1,000. */
static Packed scaled(Packed number, uint64_t factor) {
    return carried((Packed){number.high * factor, number.low * factor, number.negative});
}

static Packed sum_of(Packed first, Packed second) {
    if (first.negative == second.negative) {
        return carried((Packed){first.high + second.high, first.low + second.low, first.negative});
    }
    const bool swapped =
        first.high != second.high ? first.high < second.high : first.low < second.low;
    const Packed larger = swapped ? second : first;
    const Packed smaller = swapped ? first : second;
    const uint64_t borrow = larger.low < smaller.low;
    return (Packed){larger.high - smaller.high - borrow,
                    larger.low + borrow * PACKED_BASE - smaller.low, larger.negative};
}

static uint8_t condition_of(const Packed *number) {
    return packed_is_zero(number) ? 0 : number->negative ? 1 : 2;
}

/* A zero is positive, unless it is what an overflow has left. */
static void store_result(Cpu *cpu, Field field, Packed *result) {
    const bool overflow = !packed_fits(result, field);
    result->negative &= !packed_is_zero(result);
    packed_store(cpu, field, result);
    cpu->psw.condition = overflow ? 3 : condition_of(result);
    if (overflow && (cpu->psw.program_mask & MASK_DECIMAL_OVERFLOW) != 0) {
        psw_raise(cpu, EXCEPTION_DECIMAL_OVERFLOW);
    }
}

static Packed add_fields(Cpu *cpu, Fields fields, bool subtracting) {
    const Packed first = packed_load(cpu, fields.first);
    Packed second = packed_load(cpu, fields.second);
    second.negative ^= subtracting;
    return sum_of(first, second);
}

static void add(Cpu *cpu, const uint8_t *text, bool subtracting) {
    const Fields fields = packed_fields(cpu, text, ACCESS_STORE);
    Packed sum = add_fields(cpu, fields, subtracting);
    store_result(cpu, fields.first, &sum);
}

SEQUENTIAL(AP, 6, add(cpu, text, false))
SEQUENTIAL(SP, 6, add(cpu, text, true))

INSTRUCTION(ZAP) {
    const Fields fields = packed_fields(cpu, text, ACCESS_STORE);
    Packed number = packed_load(cpu, fields.second);
    store_result(cpu, fields.first, &number);
    return at + 6;
}

INSTRUCTION(CP) {
    const Packed difference = add_fields(cpu, packed_fields(cpu, text, ACCESS_FETCH), true);
    cpu->psw.condition = condition_of(&difference);
    return at + 6;
}

/* Any digit that falls off the left end leaves a 1 there, which no field can hold. */
static Packed shifted_left(Packed number, uint32_t places) {
    bool lost = false;
    for (uint32_t i = 0; i < places; i++) {
        number = scaled(number, 10);
        lost |= number.high >= BEYOND_ANY_FIELD;
        number.high %= BEYOND_ANY_FIELD;
    }
    number.high += lost ? BEYOND_ANY_FIELD : 0;
    return number;
}

static Packed shifted_right(Packed number, uint32_t places, uint32_t rounding) {
    uint64_t last = 0;
    for (uint32_t i = 0; i < places; i++) {
        last = number.low % 10;
        number.low = (number.high % 10 * PACKED_BASE + number.low) / 10;
        number.high /= 10;
    }
    number.low += (last + rounding) / 10;
    return carried(number);
}

/* The second address ends in a signed number of six bits, which is negative for a right shift. */
INSTRUCTION(SRP) {
    const Field field = {based_address(cpu, text + 2), first_field(text) + 1};
    const uint32_t places = based_address(cpu, text + 4) % 64;
    const uint32_t rounding = second_field(text);
    access_check(cpu, field.address, field.length, ACCESS_STORE);
    cpu->machine.now += field.length * TIME_PER_BYTE;
    const Packed number = packed_load(cpu, field);
    if (rounding > 9) {
        psw_raise(cpu, EXCEPTION_DATA);
    }
    Packed result =
        places < 32 ? shifted_left(number, places) : shifted_right(number, 64 - places, rounding);
    store_result(cpu, field, &result);
    return at + 6;
}

static Fields factor_fields(Cpu *cpu, const uint8_t *text) {
    if (second_field(text) >= LONGEST_FACTOR || second_field(text) >= first_field(text)) {
        psw_raise(cpu, EXCEPTION_SPECIFICATION);
    }
    return packed_fields(cpu, text, ACCESS_STORE);
}

/* The first operand's bytes that the second's length leaves. */
static Field leading_part(Fields fields) {
    return (Field){fields.first.address, fields.first.length - fields.second.length};
}

/* Signs follow the rules of algebra, even for a zero. The multiplier is taken by thousands. */
INSTRUCTION(MP) {
    const Fields fields = factor_fields(cpu, text);
    Packed multiplicand = packed_load(cpu, fields.first);
    const Packed multiplier = packed_load(cpu, fields.second);
    if (!packed_fits(&multiplicand, leading_part(fields))) {
        psw_raise(cpu, EXCEPTION_DATA);
    }
    multiplicand.negative ^= multiplier.negative;
    Packed product = {.negative = multiplicand.negative};
    for (uint64_t factor = multiplier.low; factor != 0; factor /= 1000) {
        product = sum_of(product, scaled(multiplicand, factor % 1000));
        multiplicand = scaled(multiplicand, 1000);
    }
    packed_store(cpu, fields.first, &product);
    return at + 6;
}

/* Divides `*rest` and the low part that follows it, and leaves the remainder there. */
static uint64_t divide_low(uint64_t *rest, uint64_t low, uint64_t divisor) {
    if (*rest == 0) {
        *rest = low % divisor;
        return low / divisor;
    }
    uint64_t quotient = 0;
    for (uint64_t place = PACKED_BASE / 1000; place != 0; place /= 1000) {
        *rest = *rest * 1000 + low / place % 1000;
        quotient = quotient * 1000 + *rest / divisor;
        *rest %= divisor;
    }
    return quotient;
}

INSTRUCTION(DP) {
    const Fields fields = factor_fields(cpu, text);
    const Packed dividend = packed_load(cpu, fields.first);
    const Packed divisor = packed_load(cpu, fields.second);
    if (divisor.low == 0) {
        psw_raise(cpu, EXCEPTION_DECIMAL_DIVIDE);
    }
    Packed remainder = {0, dividend.high % divisor.low, dividend.negative};
    const Packed quotient = {dividend.high / divisor.low,
                             divide_low(&remainder.low, dividend.low, divisor.low),
                             dividend.negative != divisor.negative};
    const Field left = leading_part(fields);
    if (!packed_fits(&quotient, left)) {
        psw_raise(cpu, EXCEPTION_DECIMAL_DIVIDE);
    }
    packed_store(cpu, left, &quotient);
    packed_store(cpu, (Field){left.address + left.length, fields.second.length}, &remainder);
    return at + 6;
}

static Field doubleword(Cpu *cpu, const uint8_t *text, Access access) {
    const Field field = {indexed_address(cpu, text), 8};
    if (UNLIKELY(field.address % field.length != 0)) {
        s370_allow_unaligned(cpu);
    }
    access_check(cpu, field.address, field.length, access);
    return field;
}

/* A number that is too large still leaves its low 32 bits. */
INSTRUCTION(CVB) {
    const Packed number = packed_load(cpu, doubleword(cpu, text, ACCESS_FETCH));
    const int64_t value = (int64_t)number.low * (number.negative ? -1 : 1);
    cpu->general[first_field(text)] = (uint32_t)value;
    if (value < INT32_MIN || value > INT32_MAX) {
        psw_raise(cpu, EXCEPTION_FIXED_DIVIDE);
    }
    return at + 4;
}

INSTRUCTION(CVD) {
    const int64_t value = (int32_t)cpu->general[first_field(text)];
    const Packed number = {0, (uint64_t)llabs(value), value < 0};
    packed_store(cpu, doubleword(cpu, text, ACCESS_STORE), &number);
    return at + 4;
}
