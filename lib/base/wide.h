/* Arithmetic that passes through 128 bits, and counting bits: by the compiler where it can. */
#ifndef ISERE_BASE_WIDE_H
#define ISERE_BASE_WIDE_H

#include <stdint.h>

#include "lib/base/compiler.h"

/* Of a number that is not zero. */
static inline uint32_t wide_leading_zeros(uint64_t number) {
#if HAS_GNU_EXTENSIONS
    return (uint32_t)__builtin_clzll(number);
#else
    uint32_t count = 0;
    for (; number >> 63 == 0; number <<= 1) {
        count++;
    }
    return count;
#endif
}

/* The top half of the product. */
static inline uint64_t wide_multiply(uint64_t first, uint64_t second) {
#if HAS_GNU_EXTENSIONS && defined(__SIZEOF_INT128__)
    return (uint64_t)((unsigned __int128)first * second >> 64);
#else
    const uint64_t low = (first & UINT32_MAX) * (second & UINT32_MAX);
    const uint64_t one = (first >> 32) * (second & UINT32_MAX) + (low >> 32);
    const uint64_t other = (first & UINT32_MAX) * (second >> 32) + (one & UINT32_MAX);
    return (first >> 32) * (second >> 32) + (one >> 32) + (other >> 32);
#endif
}

/* The first 64 bits of a fraction that is less than 1. */
static inline uint64_t wide_divide(uint64_t dividend, uint64_t divisor) {
#if HAS_GNU_EXTENSIONS && defined(__SIZEOF_INT128__)
    return (uint64_t)(((unsigned __int128)dividend << 64) / divisor);
#else
    uint64_t quotient = 0;
    for (uint32_t i = 0; i < 64; i++) {
        const uint64_t bit = dividend >= divisor - dividend;
        dividend = 2 * dividend - bit * divisor;
        quotient = quotient << 1 | bit;
    }
    return quotient;
#endif
}

#endif
