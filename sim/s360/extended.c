/* Extended floating point. A number has 28 digits, in two registers; the second's sign and
 * characteristic are ignored in an operand, and made to suit in a result. */
#include "sim/s360/access.h"
#include "sim/s360/floating.h"

enum {
    SHORT_DIGITS = 6,
    LONG_DIGITS = 14,
    DIGITS = 2 * LONG_DIGITS,
    GUARDED_DIGITS = DIGITS + 1,
    RADIX = 16,
};

typedef struct Extended {
    bool negative;
    int32_t characteristic;
    int32_t digits[1 + 2 * DIGITS]; /* one before the point, for a carry; and room for a product */
} Extended;

static Extended unpack(uint64_t high, uint64_t low) {
    Extended number = {(high & FLOAT_SIGN) != 0, float_characteristic(high), {0}};
    for (uint32_t i = 0; i < LONG_DIGITS; i++) {
        number.digits[LONG_DIGITS - i] = (int32_t)(high >> FLOAT_DIGIT * i & 0xF);
        number.digits[DIGITS - i] = (int32_t)(low >> FLOAT_DIGIT * i & 0xF);
    }
    return number;
}

/* 0 for the high part, 1 for the low. */
static uint64_t pack(const Extended *number, int32_t part) {
    uint64_t bits =
        (number->negative ? FLOAT_HIGHEST_CHARACTERISTIC + 1U : 0) |
        ((uint32_t)(number->characteristic - part * LONG_DIGITS) & FLOAT_HIGHEST_CHARACTERISTIC);
    for (int32_t i = 1; i <= LONG_DIGITS; i++) {
        bits = bits << FLOAT_DIGIT | (uint32_t)number->digits[part * LONG_DIGITS + i];
    }
    return bits;
}

static uint64_t *register_pair(Cpu *cpu, uint32_t number) {
    if (number != 0 && number != 4) {
        psw_raise(cpu, EXCEPTION_SPECIFICATION);
    }
    return float_register(cpu, number);
}

static Extended from_pair(Cpu *cpu, uint32_t number) {
    const uint64_t *pair = register_pair(cpu, number);
    return unpack(pair[0], pair[1]);
}

/* The index of the first digit that is not zero, or the number of digits. */
static int32_t leading_digit(const Extended *number) {
    size_t first = 0;
    while (first < COUNT_OF(number->digits) && number->digits[first] == 0) {
        first++;
    }
    return (int32_t)first;
}

static bool is_zero(const Extended *number) {
    return leading_digit(number) == COUNT_OF(number->digits);
}

/* To the right, or to the left if `places` is negative. What passes the guard digit is lost. */
static Extended shifted(const Extended *number, int32_t places) {
    Extended result = {number->negative, number->characteristic + places, {0}};
    for (int32_t i = MAXIMUM(places, 0); i <= GUARDED_DIGITS; i++) {
        const size_t from = (size_t)(i - places);
        result.digits[i] = from < COUNT_OF(number->digits) ? number->digits[from] : 0;
    }
    return result;
}

static Extended normalised(Extended number) {
    return is_zero(&number) ? number : shifted(&number, 1 - leading_digit(&number));
}

/* Of digits that may be any size or sign, but make a positive whole. */
static void propagate_carries(Extended *number) {
    for (size_t i = COUNT_OF(number->digits) - 1; i > 0; i--) {
        const int32_t digit = (number->digits[i] % RADIX + RADIX) % RADIX;
        number->digits[i - 1] += (number->digits[i] - digit) / RADIX;
        number->digits[i] = digit;
    }
}

static bool vanishes(const Cpu *cpu, const Extended *result) {
    return is_zero(result) || float_underflows_to_zero(cpu, result->characteristic);
}

/* Only the high part's characteristic can overflow or underflow. */
static void deliver(Cpu *cpu, uint64_t *pair, const Extended *result) {
    const bool zero = vanishes(cpu, result);
    pair[0] = zero ? 0 : pack(result, 0);
    pair[1] = zero ? 0 : pack(result, 1);
    if (!zero) {
        float_raise(cpu, float_characteristic_fault(result->characteristic));
    }
}

static Extended intermediate_sum(Extended first, Extended second) {
    const int32_t characteristic = MAXIMUM(first.characteristic, second.characteristic);
    Extended sum = shifted(&first, characteristic - first.characteristic);
    const Extended addend = shifted(&second, characteristic - second.characteristic);
    for (size_t i = 0; i <= GUARDED_DIGITS; i++) {
        sum.digits[i] += first.negative == second.negative ? addend.digits[i] : -addend.digits[i];
    }
    if (!is_zero(&sum) && sum.digits[leading_digit(&sum)] < 0) {
        sum.negative = !sum.negative;
        for (size_t i = 0; i <= GUARDED_DIGITS; i++) {
            sum.digits[i] = -sum.digits[i];
        }
    }
    propagate_carries(&sum);
    return sum;
}

static void add(Cpu *cpu, const uint8_t *text, bool subtracting) {
    uint64_t *pair = register_pair(cpu, first_field(text));
    Extended second = from_pair(cpu, second_field(text));
    second.negative ^= subtracting;
    Extended sum = normalised(intermediate_sum(unpack(pair[0], pair[1]), second));
    cpu->psw.condition = vanishes(cpu, &sum) ? 0 : sum.negative ? 1 : 2;
    if (is_zero(&sum) && (cpu->psw.program_mask & MASK_SIGNIFICANCE) != 0) {
        sum.negative = false;
        pair[0] = pack(&sum, 0);
        pair[1] = pack(&sum, 1);
        psw_raise(cpu, EXCEPTION_SIGNIFICANCE);
    }
    deliver(cpu, pair, &sum);
}

SEQUENTIAL(AXR, 2, add(cpu, text, false))
SEQUENTIAL(SXR, 2, add(cpu, text, true))

static void multiply(Cpu *cpu, uint64_t *pair, Extended first, Extended second) {
    Extended product = {first.negative != second.negative,
                        first.characteristic + second.characteristic - FLOAT_BIAS,
                        {0}};
    for (size_t i = 1; i <= DIGITS; i++) {
        for (size_t j = 1; j <= DIGITS; j++) {
            product.digits[i + j] += first.digits[i] * second.digits[j];
        }
    }
    propagate_carries(&product);
    product = normalised(product);
    deliver(cpu, pair, &product);
}

INSTRUCTION(MXR) {
    uint64_t *pair = register_pair(cpu, first_field(text));
    multiply(cpu, pair, unpack(pair[0], pair[1]), from_pair(cpu, second_field(text)));
    return at + 2;
}

INSTRUCTION(MXDR) {
    uint64_t *pair = register_pair(cpu, first_field(text));
    multiply(cpu, pair, unpack(pair[0], 0), unpack(*float_register(cpu, second_field(text)), 0));
    return at + 2;
}

INSTRUCTION(MXD) {
    uint64_t *pair = register_pair(cpu, first_field(text));
    multiply(cpu, pair, unpack(pair[0], 0),
             unpack(access_fetch(cpu, indexed_address(cpu, text), 8), 0));
    return at + 4;
}

/* The result is not normalised, and a zero keeps its sign and characteristic. */
static void load_rounded(Cpu *cpu, const uint8_t *text, Extended number, uint32_t digits) {
    uint64_t *target = float_register(cpu, first_field(text));
    const uint64_t untouched = (UINT64_C(1) << FLOAT_DIGIT * (LONG_DIGITS - digits)) - 1;
    number.digits[digits + 1] += RADIX / 2;
    propagate_carries(&number);
    number = shifted(&number, number.digits[0]);
    *target = (*target & untouched) | (pack(&number, 0) & ~untouched);
    float_raise(cpu, float_characteristic_fault(number.characteristic));
}

SEQUENTIAL(LRDR, 2, load_rounded(cpu, text, from_pair(cpu, second_field(text)), LONG_DIGITS))
SEQUENTIAL(LRER, 2,
           load_rounded(cpu, text, unpack(*float_register(cpu, second_field(text)), 0),
                        SHORT_DIGITS))
