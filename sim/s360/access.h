/* The processor's way into storage, with its specification, addressing and protection checks. */
#ifndef ISERE_SIM_S360_ACCESS_H
#define ISERE_SIM_S360_ACCESS_H

#include "lib/base/bytes.h"
#include "sim/s360/psw.h"

/* The exception that an access of up to 256 bytes would meet, or 0. Addresses wrap at 16M. */
uint32_t access_fault(const Cpu *cpu, uint32_t address, uint32_t length, Access access);
void access_check_slowly(Cpu *cpu, uint32_t address, uint32_t length, Access access);

/* Whether a field can be fetched, and does not wrap. */
static inline bool access_is_open(const Cpu *cpu, uint32_t address, uint32_t length) {
    return storage_permits_field(&cpu->storage, address, length, cpu->fetch_right);
}

/* Whether it can be stored into, with nobody to be told. */
static ALWAYS_INLINE bool access_is_free(const Cpu *cpu, uint32_t address, uint32_t length) {
    return storage_permits_field(&cpu->storage, address, length, cpu->store_right) &&
           !decoded_guards(cpu->storage.decodings->guards, address, length);
}

static ALWAYS_INLINE void access_check(Cpu *cpu, uint32_t address, uint32_t length, Access access) {
    if (UNLIKELY(access == ACCESS_STORE ? !access_is_free(cpu, address, length)
                                        : !access_is_open(cpu, address, length))) {
        access_check_slowly(cpu, address, length, access);
    }
}

/* A byte of a range that has been checked. */
static inline uint8_t *access_byte(const Cpu *cpu, uint32_t address) {
    return &cpu->storage.bytes[address & ADDRESS_MASK];
}

/* An operand of 1, 2, 4 or 8 bytes, which must lie on its own boundary even on a 370. */
static ALWAYS_INLINE uint8_t *access_aligned(Cpu *cpu, uint32_t address, uint32_t size,
                                             Access access) {
    if (UNLIKELY(address % size != 0)) {
        psw_raise(cpu, EXCEPTION_SPECIFICATION);
    }
    if (access == ACCESS_STORE ||
        UNLIKELY(!storage_permits(&cpu->storage, address, cpu->fetch_right))) {
        access_check(cpu, address, size, access);
    }
    return &cpu->storage.bytes[address];
}

static inline uint8_t access_fetch8(Cpu *cpu, uint32_t address) {
    return *access_aligned(cpu, address & ADDRESS_MASK, 1, ACCESS_FETCH);
}

/* An operand of up to 8 bytes that has no boundary. */
uint64_t access_fetch_anywhere(Cpu *cpu, uint32_t address, uint32_t size);
void access_store_anywhere(Cpu *cpu, uint32_t address, uint32_t size, uint64_t value);

uint64_t access_fetch_slowly(Cpu *cpu, uint32_t address, uint32_t size);
void access_store_unaligned(Cpu *cpu, uint32_t address, uint32_t size, uint64_t value);

/* An operand of 2, 4 or 8 bytes, which a 360 needs on its boundary and a 370 does not. */
static ALWAYS_INLINE uint64_t access_fetch(Cpu *cpu, uint32_t address, uint32_t size) {
    if (UNLIKELY(address % size != 0 ||
                 !storage_permits(&cpu->storage, address, cpu->fetch_right))) {
        return access_fetch_slowly(cpu, address, size);
    }
    const uint8_t *bytes = cpu->storage.bytes + address;
    return size == 2 ? bytes_load16(bytes) : size == 4 ? bytes_load32(bytes) : bytes_load64(bytes);
}

static ALWAYS_INLINE void access_store(Cpu *cpu, uint32_t address, uint32_t size, uint64_t value) {
    if (UNLIKELY(address % size != 0)) {
        access_store_unaligned(cpu, address, size, value);
        return;
    }
    uint8_t *bytes = access_aligned(cpu, address, size, ACCESS_STORE);
    if (size == 2) {
        bytes_store16(bytes, (uint16_t)value);
    } else if (size == 4) {
        bytes_store32(bytes, (uint32_t)value);
    } else {
        bytes_store64(bytes, value);
    }
}

enum {
    LONGEST_INSTRUCTION = 6,
};

/* Copies the instruction at an address. */
void access_instruction(Cpu *cpu, uint32_t address, uint8_t *text);

static inline uint8_t *access_field(const Cpu *cpu, Field field, uint32_t index) {
    return access_byte(cpu, field.address + index);
}

#endif
