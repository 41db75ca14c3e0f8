#include "sim/pdp8/transfer.h"

#include "sim/core/room.h"

enum {
    SKON = 06000,
    ION = 06001,
    IOF = 06002,
    SRQ = 06003,
    GTF = 06004,
    RTF = 06005,
    SGT = 06006,
    CAF = 06007,
    EXTENSION = 06200,
    EXTENSION_MASK = 07700,
    CDF = 1,
    CIF = 2,
    FIELD_READS = 4, /* the field digit then tells which */
    RDF = 1,
    RIF = 2,
    RIB = 3,
    RMF = 4,
    FLAG_LINK = 04000,
    FLAG_GREATER = 02000,
    FLAG_REQUEST = 01000,
    FLAG_INTERRUPTS_ON = 00200,
};

/* A field in bits 6-8 of a word. */
static uint32_t field_bits(uint32_t field) {
    return field >> FIELD_SHIFT << 3;
}

static uint32_t field_of(uint32_t digit) {
    return (digit & 7) << FIELD_SHIFT;
}

static void restore_fields(Registers *registers, uint32_t saved) {
    registers->instruction_buffer = field_of(saved >> 3);
    registers->data_field = field_of(saved);
    registers->interrupt_inhibited = true;
}

static void extend_memory(Registers *registers, uint32_t word) {
    if ((word & CDF) != 0) {
        registers->data_field = field_of(word >> 3);
    }
    if ((word & CIF) != 0) {
        registers->instruction_buffer = field_of(word >> 3);
        registers->interrupt_inhibited = true;
    }
    switch ((word & 7) == FIELD_READS ? word >> 3 & 7 : 0) {
    case RDF:
        registers->lac |= field_bits(registers->data_field);
        break;
    case RIF:
        registers->lac |= field_bits(registers->instruction_field);
        break;
    case RIB:
        registers->lac |= registers->save_field;
        break;
    case RMF:
        restore_fields(registers, registers->save_field);
        break;
    default:
        break;
    }
}

void transfer_clear(Pdp8 *pdp8) {
    pdp8->registers.lac = 0;
    pdp8->registers.eae.mode_b = false;
    pdp8->registers.eae.greater = false;
    pdp8->registers.interrupts_on = false;
    for (size_t i = 0; i < IOT_DEVICE_COUNT; i++) {
        const IotDevice *device = pdp8->bus.devices[i];
        if (device != NULL && device->clear != NULL) {
            device->clear(device->owner);
        }
    }
}

static void turn_interrupts_on(Registers *registers) {
    registers->interrupts_on = true;
    registers->interrupt_delayed = true;
}

/* Returns whether it skips. The earlier models know only the pulses of ION and IOF. */
static NEVER_INLINE bool control_processor(Pdp8 *pdp8, uint32_t word) {
    Registers *registers = &pdp8->registers;
    const bool was_on = registers->interrupts_on;
    if (pdp8->model != MODEL_8E) {
        word = (word & 1) != 0 ? ION : (word & 2) != 0 ? IOF : 0;
    }
    switch (word) {
    case SKON:
    case IOF:
        registers->interrupts_on = false;
        return word == SKON && was_on;
    case ION:
        turn_interrupts_on(registers);
        return false;
    case SRQ:
        return pdp8->bus.requests != 0;
    case SGT:
        return registers->eae.greater;
    case GTF:
        registers->lac = (registers->lac & LINK) | (registers->lac & LINK) >> 1 |
                         (registers->eae.greater ? FLAG_GREATER : 0U) |
                         (pdp8->bus.requests != 0 ? FLAG_REQUEST : 0U) |
                         (was_on ? FLAG_INTERRUPTS_ON : 0U) | registers->save_field;
        return false;
    case RTF:
        restore_fields(registers, registers->lac);
        registers->eae.greater = pdp8->has_eae && (registers->lac & FLAG_GREATER) != 0;
        registers->lac = (registers->lac & PDP8_WORD_MASK) | (registers->lac & FLAG_LINK) << 1;
        turn_interrupts_on(registers);
        return false;
    case CAF:
        transfer_clear(pdp8);
        return false;
    default:
        return false;
    }
}

bool transfer_execute(Pdp8 *pdp8) {
    Registers *registers = &pdp8->registers;
    const uint32_t word = processor_next_instruction(pdp8);
    const uint32_t code = iot_code(word);
    IotCycle cycle = {.instruction = (uint16_t)word, .ac = registers->lac & PDP8_WORD_MASK};
    if ((word & EXTENSION_MASK) == EXTENSION) {
        extend_memory(registers, word);
    } else if (code == 0) {
        cycle.skip = control_processor(pdp8, word);
    } else {
        const IotDevice *device = pdp8->bus.devices[code];
        if (device != NULL) {
            device->pulse(device->owner, &cycle);
            pdp8->unanswered.followed = true;
        } else {
            pdp8->unanswered = (Unanswered){word, registers->instruction_field | registers->pc,
                                            pdp8->machine.now, false};
        }
        pdp8->bus.futile = cycle.futile ? word : 0;
        registers->lac = (registers->lac & LINK) | cycle.ac;
        pdp8->machine.now += pdp8->timing.device;
    }
    pdp8->machine.now += pdp8->timing.fetch;
    registers->pc = (registers->pc + 1 + cycle.skip) & PDP8_WORD_MASK;
    return cycle.acted;
}

bool transfer_interrupt_is_due(const Pdp8 *pdp8) {
    const Registers *registers = &pdp8->registers;
    return pdp8->bus.requests != 0 && registers->interrupts_on && !registers->interrupt_delayed &&
           !registers->interrupt_inhibited;
}

bool transfer_interrupt(Pdp8 *pdp8) {
    Registers *registers = &pdp8->registers;
    if (!transfer_interrupt_is_due(pdp8)) {
        return false;
    }
    Room *room = pdp8->machine.room;
    if (room->traced[TRACE_INTERRUPTIONS]) {
        machine_synchronise(&pdp8->machine);
        room_trace(room, pdp8->machine.name, "an interrupt at %05o",
                   registers->instruction_field | registers->pc);
    }
    processor_store(pdp8, 0, registers->pc);
    *registers = (Registers){
        .pc = 1,
        .lac = registers->lac,
        .eae = registers->eae,
        .save_field =
            field_bits(registers->instruction_field) | registers->data_field >> FIELD_SHIFT,
    };
    pdp8->machine.now += pdp8->timing.execute;
    return true;
}
