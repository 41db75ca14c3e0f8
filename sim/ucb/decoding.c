#include "sim/ucb/decoding.h"

#include "sim/x300/execute.h"

static const uint8_t floating = 0;

static const uint8_t *read_left(Ucb *ucb, Decoded *decoded, uint32_t word) {
    switch (wiring_a2(word)) {
    case A2_TO:
        decoded->tags_read = wiring_bits_read(word);
        decoded->effects |= decoded->opcode == X300_NZT ? 0 : EFFECT_READS_TAGS;
        return &ucb->tags_out;
    case A2_BO:
        decoded->effects |= EFFECT_READS_BUS_OUT;
        return &ucb->bus_out;
    case A2_STA:
        return &ucb->latches.states;
    default:
        break;
    }
    const uint8_t *port = wiring_port(ucb, wiring_a1(word));
    decoded->effects |= port == &ucb->latches.data ? EFFECT_USES_DATA : 0;
    return port == NULL ? &floating : port;
}

static const uint8_t *read_operand(Ucb *ucb, Decoded *decoded, uint32_t word, uint32_t operand) {
    if (!x300_is_bus(operand)) {
        return &ucb->board.chip.registers[operand];
    }
    if (ucb_is_left(operand)) {
        return read_left(ucb, decoded, word);
    }
    decoded->effects |= EFFECT_READS_RIGHT;
    return &ucb->staged;
}

static uint8_t *write_left(Ucb *ucb, Decoded *decoded, uint32_t word) {
    uint8_t *port = wiring_port(ucb, wiring_a1(word));
    const bool states = wiring_a2(word) == A2_STA;
    if ((states && port != NULL) || wiring_a1(word) == A1_ECR) {
        decoded->action = ACTION_PLAIN;
    }
    decoded->effects |= (states ? EFFECT_WRITES_STATES : 0) |
                        (port == &ucb->latches.data ? EFFECT_USES_DATA : 0) |
                        (port == &ucb->latches.bus_in ? EFFECT_WRITES_BUS_IN : 0);
    return port == NULL ? &ucb->staged : port;
}

static uint8_t *write_operand(Ucb *ucb, Decoded *decoded, uint32_t word, uint32_t operand) {
    if (ucb_is_left(operand)) {
        return write_left(ucb, decoded, word);
    }
    decoded->effects |= x300_is_bus(operand) ? EFFECT_WRITES_RIGHT : 0;
    return operand == X300_IVR                         ? &ucb->latches.selected
           : operand <= X300_R6 || operand == X300_R11 ? &ucb->board.chip.registers[operand]
                                                       : &ucb->staged;
}

static void decode_source(Ucb *ucb, Decoded *decoded, uint32_t word, X300Fields fields) {
    const bool from_bus = x300_is_bus(fields.source);
    const bool rotates = fields.opcode < X300_XEC && !x300_is_bus(fields.destination);
    decoded->source = read_operand(ucb, decoded, word, fields.source);
    decoded->rotation =
        (uint8_t)(from_bus ? x300_shift_of(fields.source) : (rotates ? fields.length : 0));
    decoded->mask = (uint8_t)x300_mask_of(from_bus ? fields.length : 0);
}

/* `merged` is the operand whose byte takes the result, if that goes to the bus. */
static void decode_destination(Ucb *ucb, Decoded *decoded, uint32_t word, uint32_t operand,
                               uint32_t merged) {
    const bool to_bus = x300_is_bus(operand);
    const uint32_t length = to_bus ? x300_decode((uint16_t)word).length : 0;
    decoded->latch = to_bus ? read_operand(ucb, decoded, word, merged) : &floating;
    decoded->destination = write_operand(ucb, decoded, word, operand);
    decoded->shift = (uint8_t)(to_bus ? x300_shift_of(operand) : 0);
    decoded->field = (uint8_t)(x300_mask_of(length) << decoded->shift);
    decoded->effects |= decoded->field != UINT8_MAX ? EFFECT_MERGES : 0;
}

static void decode_instruction(Ucb *ucb, Decoded *decoded, uint32_t word, uint32_t address) {
    const X300Fields fields = x300_decode((uint16_t)word);
    decoded->opcode = (uint8_t)fields.opcode;
    switch (fields.opcode) {
    case X300_JMP:
        decoded->target = word % X300_PROGRAM_SIZE;
        break;
    case X300_NZT:
        decode_source(ucb, decoded, word, fields);
        decoded->mask = x300_rotate_right(decoded->mask, (8U - decoded->rotation) % 8);
        decoded->target = x300_in_page(fields, address, fields.literal);
        break;
    case X300_XEC:
        decode_source(ucb, decoded, word, fields);
        decoded->literal = (uint8_t)fields.literal;
        decoded->target = x300_in_page(fields, address, 0);
        decoded->field = (uint8_t)x300_in_page(fields, 0, UINT8_MAX);
        break;
    case X300_XMIT:
        decode_destination(ucb, decoded, word, fields.source, fields.source);
        decoded->literal = (uint8_t)(fields.literal << decoded->shift & decoded->field);
        break;
    default:
        decode_source(ucb, decoded, word, fields);
        decode_destination(ucb, decoded, word, fields.destination,
                           x300_is_bus(fields.source) ? fields.source : fields.destination);
        break;
    }
}

static void decode_extension(Decoded *decoded, uint32_t word) {
    const A2 a2 = wiring_a2(word);
    const A1 a1 = wiring_a1(word);
    const uint8_t tag = a1 == A1_TI ? wiring_tag(word) : 0;
    decoded->tags_kept = a2 == A2_RZTI ? 0 : (uint8_t)~tag;
    decoded->tags_raised = wiring_raises(word) ? tag : 0;
    decoded->effects |= (a2 == A2_RZTI || tag != 0 ? EFFECT_STROBES_TAGS : 0) |
                        (a1 == A1_RZBI ? EFFECT_CLEARS_BUS_IN : 0) |
                        (a2 == A2_RQST ? EFFECT_REQUESTS : 0) |
                        (a2 == A2_SUPRQ ? EFFECT_RELEASES : 0);
    if (a2 == A2_VSOS) {
        decoded->action = ACTION_PLAIN;
    }
}

/* The common memory is not among these: after a change of that the traps are always looked at. */
static bool may_change(const Ucb *ucb, const Decoded *decoded, const uint8_t *home) {
    const Latches *latches = &ucb->latches;
    uint32_t effects = home == &latches->states    ? EFFECT_WRITES_STATES
                       : home == &latches->data    ? EFFECT_USES_DATA | EFFECT_RELEASES
                       : home == &latches->tags_in ? EFFECT_STROBES_TAGS
                       : home == &latches->bus_in  ? EFFECT_CLEARS_BUS_IN
                                                   : 0;
    for (size_t i = 0; i < WORKING_MEMORY_SIZE; i++) {
        effects |= home == &latches->memory[i] ? EFFECT_WRITES_RIGHT : 0;
    }
    return home == decoded->destination || (decoded->effects & effects) != 0 ||
           (home == &ucb->board.chip.registers[X300_OVF] && decoded->opcode == X300_ADD);
}

static bool is_trapped(const Ucb *ucb, const Decoded *decoded, uint32_t address) {
    const Traps *traps = &ucb->board.machine.traps;
    bool trapped = traps->armed && traps->marked[address] != 0;
    for (size_t i = 0; i < traps->sentries.count; i++) {
        trapped |= may_change(ucb, decoded, traps->sentries.items[i].home);
    }
    return trapped;
}

void decoding_learn(Ucb *ucb) {
    const uint32_t address = ucb->board.chip.address;
    const uint32_t word = ucb->board.prom[address];
    Decoded *decoded = &ucb->decoded[address];
    *decoded = (Decoded){.tags_kept = UINT8_MAX};
    decode_instruction(ucb, decoded, word, address);
    if (ucb_addresses_left_bank((uint16_t)word)) {
        decode_extension(decoded, word);
    }
    uint32_t kind = KIND_INNER;
    while ((decoded->effects & ~decoding_effects_of((Kind)kind)) != 0) {
        kind++;
    }
    decoded->action =
        decoded->action == ACTION_PLAIN || is_trapped(ucb, decoded, address)
            ? ACTION_PLAIN
            : (uint8_t)(ACTION_PERFORM + (uint32_t)decoded->opcode * KIND_COUNT + kind);
}

void decoding_review_traps(Machine *machine) {
    Ucb *ucb = (Ucb *)machine;
    for (uint32_t address = 0; address < X300_PROGRAM_SIZE; address++) {
        if (ucb->board.inspected[address]) {
            decoding_forget(ucb, address);
        }
    }
}
