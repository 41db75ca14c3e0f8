#include "sim/pdp8/reference.h"

#include "sim/pdp8/processor.h"

enum {
    INDIRECT_BIT = 00400,
    PAGE_BIT = 00200,
    OFFSET_BITS = 00177,
    HANDLER = 1,
    SAVED_FIELD_BITS = 070,
    SAVED_FIELD_SHIFT = FIELD_SHIFT - 3,
    ACCUMULATOR_INDEX = 1, /* among the monitor's registers */
};

typedef struct Reference {
    uint32_t opcode;
    bool indirect;
    uint32_t pointer; /* if so */
    uint32_t address;
} Reference;

static uint32_t location_of(const Pdp8 *pdp8) {
    return pdp8->registers.instruction_field | pdp8->registers.pc;
}

/* Of the instruction at `at`, as if it were the next. */
static Reference reference_of(const Pdp8 *pdp8, uint32_t at) {
    const uint32_t word = processor_read(pdp8, at);
    const uint32_t field = at & ~(uint32_t)PDP8_WORD_MASK;
    const uint32_t page = (word & PAGE_BIT) != 0 ? at & PDP8_WORD_MASK & ~(uint32_t)OFFSET_BITS : 0;
    Reference reference = {word >> PDP8_OPCODE_SHIFT, (word & INDIRECT_BIT) != 0,
                           field | page | (word & OFFSET_BITS), page | (word & OFFSET_BITS)};
    if (reference.indirect) {
        const bool counts = (reference.address & AUTOINDEX_MASK) == AUTOINDEX;
        reference.address = (processor_read(pdp8, reference.pointer) + counts) & PDP8_WORD_MASK;
    }
    reference.address |= reference.opcode >= PDP8_JMS ? pdp8->registers.instruction_buffer
                         : reference.indirect         ? pdp8->registers.data_field
                                                      : field;
    return reference;
}

/* A subroutine's first word is its link, and so is word 0 for the interrupt's handler. */
Flow reference_flow(const Machine *machine) {
    const Pdp8 *pdp8 = (const Pdp8 *)machine;
    const uint32_t at = location_of(pdp8);
    const Reference reference = reference_of(pdp8, at);
    const uint32_t entry = reference.address + 1;
    if (reference.opcode == PDP8_JMS) {
        return (Flow){FLOW_CALL, entry, at + 1, at + 1 + SKIPPED_WORDS, entry, entry, .origin = at};
    }
    if (reference.opcode == PDP8_JMP && reference.indirect) {
        return (Flow){FLOW_RETURN, reference.address, .link = reference.pointer + 1};
    }
    return (Flow){.kind = at == HANDLER ? FLOW_ONWARD : FLOW_PLAIN};
}

/* A program that only starts at the handler's address has left word 0 clear. */
Flow reference_arrival(const Machine *machine) {
    const Pdp8 *pdp8 = (const Pdp8 *)machine;
    const Registers *registers = &pdp8->registers;
    if (location_of(pdp8) != HANDLER || registers->interrupts_on || processor_read(pdp8, 0) == 0) {
        return (Flow){.kind = FLOW_PLAIN};
    }
    const uint32_t back =
        (registers->save_field & SAVED_FIELD_BITS) << SAVED_FIELD_SHIFT | processor_read(pdp8, 0);
    return (Flow){FLOW_CALL, HANDLER, back, back, HANDLER, HANDLER, back, "an interrupt"};
}

uint32_t reference_extend_pointer(const Machine *machine, uint32_t word) {
    return ((const Pdp8 *)machine)->registers.data_field | word;
}

void reference_operands(const Machine *machine, uint32_t address, MachineOperands *operands) {
    *operands = (MachineOperands){0};
    if (address >= machine->storage_size) {
        return;
    }
    const Reference reference = reference_of((const Pdp8 *)machine, address);
    const bool jumps = reference.opcode == PDP8_JMS || reference.opcode == PDP8_JMP;
    if (!jumps && reference.opcode != PDP8_ISZ) {
        operands->items[operands->count++] = (MachineOperand){true, ACCUMULATOR_INDEX, 1, NULL};
    }
    if (reference.opcode < PDP8_IOT && reference.indirect) {
        operands->items[operands->count++] = (MachineOperand){.at = reference.pointer, .count = 1};
    }
    if (reference.opcode < PDP8_IOT) {
        operands->items[operands->count++] =
            (MachineOperand){.at = reference.address, .count = jumps ? 0 : 1};
    }
}
