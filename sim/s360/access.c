#include "sim/s360/access.h"

#include "lib/isa/s360.h"
#include "sim/s360/s370.h"

uint32_t access_fault(const Cpu *cpu, uint32_t address, uint32_t length, Access access) {
    const Storage *storage = &cpu->storage;
    const uint32_t last = (address + length - 1) & ADDRESS_MASK;
    if (address >= storage->size || last >= storage->size) {
        return EXCEPTION_ADDRESSING;
    }
    const uint32_t right = storage_right(cpu->psw.key, access);
    const bool permitted =
        storage_permits(storage, address, right) && storage_permits(storage, last, right);
    return permitted ? 0 : EXCEPTION_PROTECTION;
}

static void keep_overwritten(Cpu *cpu, Field field) {
    Overwritten *kept = &cpu->search.overwritten;
    if (kept->count >= OVERWRITTEN_FIELD_LIMIT || kept->size + field.length > sizeof kept->bytes) {
        kept->count = OVERWRITTEN_FIELD_LIMIT + 1;
        return;
    }
    kept->fields[kept->count++] = field;
    memcpy(kept->bytes + kept->size, access_field(cpu, field, 0), field.length);
    kept->size += field.length;
}

/* Of a field that does not wrap. */
static void announce_store(Cpu *cpu, Field field) {
    Traps *traps = &cpu->machine.traps;
    decoded_forget(cpu->storage.decodings, field.address, field.length);
    if (cpu->search.under_way) {
        keep_overwritten(cpu, field);
    }
    if (traps->on_stores && traps_cover(traps, field.address, field.length)) {
        traps->alerted = true;
        cpu->deadline = 0;
    }
}

void access_check_slowly(Cpu *cpu, uint32_t address, uint32_t length, Access access) {
    const uint32_t fault = access_fault(cpu, address, length, access);
    if (fault != 0) {
        psw_raise(cpu, (ProgramException)fault);
    }
    if (access == ACCESS_STORE) {
        const uint32_t below_top = MINIMUM(length, ADDRESS_MASK + 1 - address);
        announce_store(cpu, (Field){address, below_top});
        if (below_top < length) {
            announce_store(cpu, (Field){0, length - below_top});
        }
    }
}

uint64_t access_fetch_anywhere(Cpu *cpu, uint32_t address, uint32_t size) {
    uint64_t value = 0;
    access_check(cpu, address, size, ACCESS_FETCH);
    for (uint32_t i = 0; i < size; i++) {
        value = value << 8 | *access_byte(cpu, address + i);
    }
    return value;
}

void access_store_anywhere(Cpu *cpu, uint32_t address, uint32_t size, uint64_t value) {
    access_check(cpu, address, size, ACCESS_STORE);
    for (uint32_t i = size; i > 0; i--, value >>= 8) {
        *access_byte(cpu, address + i - 1) = (uint8_t)value;
    }
}

uint64_t access_fetch_slowly(Cpu *cpu, uint32_t address, uint32_t size) {
    if (address % size != 0) {
        s370_allow_unaligned(cpu);
    }
    return access_fetch_anywhere(cpu, address, size);
}

void access_store_unaligned(Cpu *cpu, uint32_t address, uint32_t size, uint64_t value) {
    s370_allow_unaligned(cpu);
    access_store_anywhere(cpu, address, size, value);
}

void access_instruction(Cpu *cpu, uint32_t address, uint8_t *text) {
    const uint32_t length = s360_instruction_length(*access_aligned(cpu, address, 2, ACCESS_FETCH));
    access_check(cpu, address, length, ACCESS_FETCH);
    for (uint32_t i = 0; i < length; i++) {
        text[i] = *access_byte(cpu, address + i);
    }
}
