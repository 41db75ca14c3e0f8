#include "sim/pdp8/processor_state.h"

#include "sim/pdp8/processor.h"

enum {
    LAST_FIELD = (PDP8_FIELD_COUNT - 1) << FIELD_SHIFT,
};

static const char *check_registers(const void *object) {
    const Registers *registers = object;
    return registers->instruction_field % PDP8_FIELD_SIZE != 0    ? "instruction_field"
           : registers->instruction_buffer % PDP8_FIELD_SIZE != 0 ? "instruction_buffer"
           : registers->data_field % PDP8_FIELD_SIZE != 0         ? "data_field"
                                                                  : NULL;
}

static const StateField register_fields[] = {
    STATE_NUMBER(Registers, pc, PDP8_WORD_MASK),
    STATE_NUMBER(Registers, lac, LINK_AND_AC, .name = "link_and_ac"),
    STATE_NUMBER(Registers, eae.mq, PDP8_WORD_MASK, .name = "mq"),
    STATE_NUMBER(Registers, eae.steps, 037, .name = "step_counter"),
    STATE_FLAG(Registers, eae.mode_b, .name = "mode_b"),
    STATE_FLAG(Registers, eae.greater, .name = "greater_than"),
    STATE_NUMBER(Registers, instruction_field, LAST_FIELD),
    STATE_NUMBER(Registers, instruction_buffer, LAST_FIELD),
    STATE_NUMBER(Registers, data_field, LAST_FIELD),
    STATE_NUMBER(Registers, save_field, 077),
    STATE_FLAG(Registers, interrupts_on),
    STATE_FLAG(Registers, interrupt_delayed),
    STATE_FLAG(Registers, interrupt_inhibited),
    {0},
};

static const StateTable register_state = {.fields = register_fields, .check = check_registers};

/* The time since the mark may become the period of a wait. */
static const char *check(const void *object) {
    const Pdp8 *pdp8 = object;
    for (size_t i = pdp8->machine.storage_size; i < COUNT_OF(pdp8->memory); i++) {
        if (pdp8->memory[i].word != 0) {
            return "memory";
        }
    }
    const Time period = pdp8->machine.now - pdp8->probe.time;
    return pdp8->probe.marked && (period == 0 || period > STATE_LONGEST_PERIOD) ? "probe.time"
                                                                                : NULL;
}

static const StateField fields[] = {
    STATE_BASE(Pdp8, registers, &register_state),
    STATE_NUMBER(Pdp8, switches, PDP8_WORD_MASK),
    STATE_NUMBER(Pdp8, bus.requests, UINT64_MAX),
    STATE_NUMBER(Pdp8, bus.signals, UINT64_MAX),
    STATE_NUMBER(Pdp8, probe.steps_left, PROBE_STEPS),
    STATE_FLAG(Pdp8, probe.marked),
    STATE_FLAG(Pdp8, probe.at_iot),
    STATE_STRUCT(Pdp8, probe.registers, &register_state, .name = "probe"),
    STATE_TIME(Pdp8, probe.time),
    STATE_NUMBER(Pdp8, probe.signals, UINT64_MAX),
    STATE_ARRAY(Pdp8, rut.addresses, LAST_FIELD | PDP8_WORD_MASK),
    STATE_NUMBER(Pdp8, rut.count, RUT_ADDRESSES),
    STATE_TIME(Pdp8, rut.since),
    STATE_TIME(Pdp8, rut.length),
    STATE_NUMBER(Pdp8, unanswered.instruction, PDP8_WORD_MASK),
    STATE_NUMBER(Pdp8, unanswered.address, LAST_FIELD | PDP8_WORD_MASK),
    STATE_TIME(Pdp8, unanswered.time),
    STATE_FLAG(Pdp8, unanswered.followed),
    STATE_TIME(Pdp8, search_due),
    STATE_COLUMN(Pdp8, memory, word, PDP8_WORD_MASK, .name = "memory"),
    {0},
};

const StateTable processor_state = {.fields = fields, .check = check};
