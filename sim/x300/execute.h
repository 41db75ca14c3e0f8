/* The 8X300's instructions. They are inline so that a board's loop is compiled together with its
 * own bus, and calls nothing for a port. */
#ifndef ISERE_SIM_X300_EXECUTE_H
#define ISERE_SIM_X300_EXECUTE_H

#include "lib/isa/x300.h"
#include "sim/x300/core.h"

static ALWAYS_INLINE uint8_t x300_rotate_right(uint8_t byte, uint32_t places) {
    return (uint8_t)(byte >> places | byte << (8 - places));
}

static ALWAYS_INLINE X300Bank x300_bank_of(uint32_t operand) {
    return (operand & X300_RIGHT_BANK) != 0 ? X300_RIGHT : X300_LEFT;
}

/* Bit 0 is the top one, and an operand names its field's lowest. */
static ALWAYS_INLINE uint32_t x300_shift_of(uint32_t operand) {
    return 7 - (operand & 7);
}

static ALWAYS_INLINE uint32_t x300_mask_of(uint32_t length) {
    return length == 0 ? 0xFF : (1U << length) - 1;
}

static ALWAYS_INLINE uint8_t x300_extract(uint8_t latch, uint32_t operand, uint32_t length) {
    return (uint8_t)(x300_rotate_right(latch, x300_shift_of(operand)) & x300_mask_of(length));
}

static ALWAYS_INLINE uint8_t x300_read_bus(X300Bus bus, uint32_t operand) {
    return bus.read(bus.board, x300_bank_of(operand));
}

static ALWAYS_INLINE void x300_merge(X300Bus bus, uint8_t latch, uint32_t operand, uint32_t length,
                                     uint32_t value) {
    const uint32_t field = x300_mask_of(length) << x300_shift_of(operand);
    bus.write(bus.board, x300_bank_of(operand),
              (uint8_t)((latch & ~field) | (value << x300_shift_of(operand) & field)));
}

/* OVF takes nothing. On the 8X300, IVL, IVR and the unassigned numbers keep nothing, and so read as
 * zero. */
static ALWAYS_INLINE void x300_write_register(X300 *chip, X300Bus bus, uint32_t number,
                                              uint8_t value) {
    if (number == X300_IVL || number == X300_IVR) {
        bus.select(bus.board, number == X300_IVL ? X300_LEFT : X300_RIGHT, value);
    }
    if (number <= X300_R6 || number == X300_R11 || (chip->is_8x305 && number != X300_OVF)) {
        chip->registers[number] = value;
    }
}

static ALWAYS_INLINE uint8_t x300_calculate(X300 *chip, X300Opcode opcode, uint8_t operand) {
    const uint8_t aux = chip->registers[X300_AUX];
    switch (opcode) {
    case X300_ADD:
        chip->registers[X300_OVF] = operand + aux > 0xFF;
        return (uint8_t)(operand + aux);
    case X300_AND:
        return operand & aux;
    case X300_XOR:
        return operand ^ aux;
    default:
        return operand;
    }
}

/* From bus to bus, the result is merged into the source's byte, even across banks. */
static ALWAYS_INLINE void x300_move(X300 *chip, X300Bus bus, X300Fields fields) {
    const bool from_bus = x300_is_bus(fields.source);
    const bool to_bus = x300_is_bus(fields.destination);
    const uint8_t latch =
        from_bus || to_bus ? x300_read_bus(bus, from_bus ? fields.source : fields.destination) : 0;
    const uint8_t operand =
        from_bus ? x300_extract(latch, fields.source, fields.length)
                 : x300_rotate_right(chip->registers[fields.source], to_bus ? 0 : fields.length);
    const uint8_t result = x300_calculate(chip, fields.opcode, operand);
    if (to_bus) {
        x300_merge(bus, latch, fields.destination, fields.length, result);
    } else {
        x300_write_register(chip, bus, fields.destination, result);
    }
}

static ALWAYS_INLINE uint8_t x300_tested(const X300 *chip, X300Bus bus, X300Fields fields) {
    return x300_is_bus(fields.source)
               ? x300_extract(x300_read_bus(bus, fields.source), fields.source, fields.length)
               : chip->registers[fields.source];
}

static ALWAYS_INLINE void x300_transmit(X300 *chip, X300Bus bus, X300Fields fields) {
    if (x300_is_bus(fields.source)) {
        x300_merge(bus, x300_read_bus(bus, fields.source), fields.source, fields.length,
                   fields.literal);
    } else if (chip->is_8x305 && (fields.source == X300_R12 || fields.source == X300_R13)) {
        bus.write(bus.board, fields.source == X300_R12 ? X300_LEFT : X300_RIGHT,
                  (uint8_t)fields.literal);
    } else {
        x300_write_register(chip, bus, fields.source, (uint8_t)fields.literal);
    }
}

/* Runs the instruction that the board has fetched from chip->address. */
static ALWAYS_INLINE void x300_execute(X300 *chip, X300Bus bus, uint16_t instruction) {
    const X300Fields fields = x300_decode(instruction);
    uint16_t next = (chip->pc + 1U) % X300_PROGRAM_SIZE;
    switch (fields.opcode) {
    case X300_XEC:
        chip->address =
            x300_in_page(fields, chip->address, fields.literal + x300_tested(chip, bus, fields));
        return;
    case X300_NZT:
        next = x300_tested(chip, bus, fields) != 0
                   ? x300_in_page(fields, chip->address, fields.literal)
                   : next;
        break;
    case X300_XMIT:
        x300_transmit(chip, bus, fields);
        break;
    case X300_JMP:
        next = instruction % X300_PROGRAM_SIZE;
        break;
    default:
        x300_move(chip, bus, fields);
        break;
    }
    chip->pc = next;
    chip->address = next;
}

/* Whether it is a JMP to its own address, which is how an 8X300 halts. */
static inline bool x300_is_halt(uint16_t instruction, uint16_t address) {
    return x300_decode(instruction).opcode == X300_JMP &&
           instruction % X300_PROGRAM_SIZE == address;
}

#endif
