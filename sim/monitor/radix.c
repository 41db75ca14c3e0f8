#include "sim/monitor/radix.h"

void radix_append_number(Buffer *text, const Machine *machine, uint64_t number, uint32_t bits) {
    const uint32_t radix = architecture_info(machine->type->architecture)->radix;
    const uint32_t digit_bits = radix == 8 ? 3 : 4;
    buffer_append_digits(text, number, radix, (bits + digit_bits - 1) / digit_bits, '0');
}

void radix_append_address(Buffer *text, const Machine *machine, uint32_t address) {
    const ArchitectureInfo *info = architecture_info(machine->type->architecture);
    buffer_append_digits(text, address, info->radix, info->address_digits, '0');
}

void radix_append_offset(Buffer *text, const Machine *machine, uint32_t offset) {
    const bool marked = architecture_info(machine->type->architecture)->radix == 16 && offset > 9;
    if (offset != 0) {
        buffer_append_text(text, marked ? "+0x" : "+");
        radix_append_number(text, machine, offset, 1);
    }
}
