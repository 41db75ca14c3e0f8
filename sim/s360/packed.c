#include "sim/s360/packed.h"

#include "sim/s360/instruction.h"

enum {
    ASCII_PLUS = 0xA, /* each minus is the next code */
    EBCDIC_PLUS = 0xC,
};

Fields packed_fields(Cpu *cpu, const uint8_t *text, Access first_access) {
    const Field first = {based_address(cpu, text + 2), first_field(text) + 1};
    const Field second = {based_address(cpu, text + 4), second_field(text) + 1};
    access_check(cpu, first.address, first.length, first_access);
    access_check(cpu, second.address, second.length, ACCESS_FETCH);
    cpu->machine.now += (first.length + second.length) * TIME_PER_BYTE;
    return (Fields){first, second};
}

/* Sixteen digits of four bits are worked on side by side, in one word. */

static bool are_digits(uint64_t digits) {
    return (digits & (digits << 1 | digits << 2) & UINT64_C(0x8888888888888888)) == 0;
}

/* Neighbours are joined into numbers of 2, 4, 8 and 16 digits. */
static uint64_t to_binary(uint64_t digits) {
    digits -= (digits >> 4 & UINT64_C(0x0F0F0F0F0F0F0F0F)) * (0x10 - 10);
    digits -= (digits >> 8 & UINT64_C(0x00FF00FF00FF00FF)) * (0x100 - 100);
    digits -= (digits >> 16 & UINT64_C(0x0000FFFF0000FFFF)) * (0x10000 - 10000);
    return digits - (digits >> 32) * (UINT64_C(0x100000000) - 100000000);
}

/* Of a number below 10,000. Each quotient that is added back moves one more digit up. */
static uint64_t four_digits(uint32_t number) {
    return number + 6 * (number / 10 + 0x10 * (number / 100) + 0x100 * (number / 1000));
}

static uint64_t to_digits(uint64_t number) {
    uint64_t digits = 0;
    for (uint32_t shift = 0; number != 0 && shift < 64; shift += 16, number /= 10000) {
        digits |= four_digits((uint32_t)(number % 10000)) << shift;
    }
    return digits;
}

static uint32_t high_bytes(Field field) {
    return field.length - MINIMUM(field.length, 8);
}

static uint64_t load_bytes(const Cpu *cpu, Field field, uint32_t from, uint32_t end) {
    uint64_t value = 0;
    for (uint32_t i = from; i < end; i++) {
        value = value << 8 | *access_field(cpu, field, i);
    }
    return value;
}

static void store_bytes(const Cpu *cpu, Field field, uint32_t from, uint32_t end, uint64_t value) {
    uint8_t *const bytes = cpu->storage.bytes;
    for (uint32_t i = end; i > from; i--, value >>= 8) {
        bytes[(field.address + i - 1) & ADDRESS_MASK] = (uint8_t)value;
    }
}

Packed packed_load(Cpu *cpu, Field field) {
    const uint64_t high = load_bytes(cpu, field, 0, high_bytes(field));
    const uint64_t low = load_bytes(cpu, field, high_bytes(field), field.length);
    const uint32_t sign = low & 0xF;
    if (sign <= 9 || !are_digits(high) || !are_digits(low >> 4)) {
        psw_raise(cpu, EXCEPTION_DATA);
    }
    return (Packed){high == 0 ? 0 : to_binary(high), to_binary(low >> 4), packed_is_minus(sign)};
}

void packed_store(Cpu *cpu, Field field, const Packed *number) {
    const uint32_t plus = (cpu->psw.mode & MODE_ASCII) != 0 ? ASCII_PLUS : EBCDIC_PLUS;
    store_bytes(cpu, field, high_bytes(field), field.length,
                to_digits(number->low) << 4 | (plus + number->negative));
    store_bytes(cpu, field, 0, high_bytes(field), to_digits(number->high));
}

bool packed_fits(const Packed *number, Field field) {
    static const uint64_t powers_of_100[] = {
        1,           100,           10000,           1000000,           100000000,
        10000000000, 1000000000000, 100000000000000, 10000000000000000,
    };
    return field.length >= 8 ? number->high < powers_of_100[high_bytes(field)]
                             : number->high == 0 && number->low < powers_of_100[field.length] / 10;
}
