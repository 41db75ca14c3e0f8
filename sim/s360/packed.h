/* Packed decimal numbers in storage, and the codes that the PSW's ASCII bit chooses. */
#ifndef ISERE_SIM_S360_PACKED_H
#define ISERE_SIM_S360_PACKED_H

#include "sim/s360/access.h"

#define PACKED_BASE UINT64_C(1000000000000000) /* a low part has 15 digits */

/* In binary, as the last eight bytes of a field and those before them. */
typedef struct Packed {
    uint64_t high; /* 16 digits, and one for a carry */
    uint64_t low;
    bool negative;
} Packed;

/* The operands of an instruction with two lengths, checked for access. */
typedef struct Fields {
    Field first;
    Field second;
} Fields;

Fields packed_fields(Cpu *cpu, const uint8_t *text, Access first_access);

/* Raises a data exception on a bad digit or sign. */
Packed packed_load(Cpu *cpu, Field field);

/* Digits that do not fit are dropped. */
void packed_store(Cpu *cpu, Field field, const Packed *number);

bool packed_fits(const Packed *number, Field field);

static inline bool packed_is_zero(const Packed *number) {
    return (number->high | number->low) == 0;
}

static inline bool packed_is_minus(uint32_t sign) {
    return sign == 0xB || sign == 0xD;
}

static inline uint8_t packed_zone(const Cpu *cpu) {
    return (cpu->psw.mode & MODE_ASCII) != 0 ? 0x50 : 0xF0;
}

#endif
