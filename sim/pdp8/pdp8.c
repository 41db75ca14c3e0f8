#include "sim/pdp8/pdp8.h"

#include "sim/core/room.h"
#include "sim/pdp8/absent.h"
#include "sim/pdp8/devices.h"
#include "sim/pdp8/processor_state.h"
#include "sim/pdp8/reference.h"
#include "sim/pdp8/run.h"
#include "sim/pdp8/transfer.h"

typedef enum RegisterIndex {
    REGISTER_PC,
    REGISTER_AC,
    REGISTER_LINK,
    REGISTER_MQ,
    REGISTER_STEP_COUNTER,
    REGISTER_GREATER,
    REGISTER_MODE_B,
    REGISTER_SWITCHES,
    REGISTER_DATA_FIELD,
    REGISTER_INTERRUPTS_ON,
} RegisterIndex;

static const Register register_table[] = {
    [REGISTER_PC] = {"pc", 15, 0},
    [REGISTER_AC] = {"ac", 12, 0},
    [REGISTER_LINK] = {"l", 1, 0},
    [REGISTER_MQ] = {"mq", 12, 0},
    [REGISTER_STEP_COUNTER] = {"sc", 5, 0},
    [REGISTER_GREATER] = {"gt", 1, 0},
    [REGISTER_MODE_B] = {"modeb", 1, 0},
    [REGISTER_SWITCHES] = {"sr", 12, 0},
    [REGISTER_DATA_FIELD] = {"df", 3, 0},
    [REGISTER_INTERRUPTS_ON] = {"ion", 1, 0},
    {0},
};

static const Layout layouts[] = {
    {"fields",
     1,
     {{"op", 9, 3, NULL}, {"indirect", 8, 1, NULL}, {"page", 7, 1, NULL}, {"offset", 0, 7, NULL}}},
    {0},
};

static Machine *create(Room *room, const char *name, Settings *settings) {
    static const char *const models[] = {
        [MODEL_8E] = "8e", [MODEL_8] = "8", [MODEL_8I] = "8i", NULL};
    static const Timing timings[] = {
        [MODEL_8E] = {1200, 1200, 200, 1400, 0, 300},
        [MODEL_8] = {1500, 1500, 0, 1500, 2250, 500},
        [MODEL_8I] = {1500, 1500, 0, 1500, 2750, 250},
    };
    static const char *const fitted[] = {"on", "off", NULL};
    Pdp8 *pdp8 = ARENA_NEW(room->arena, Pdp8);
    const uint32_t most = COUNT_OF(pdp8->memory);
    room_add_machine(room, &pdp8->machine, &pdp8_machine_type, name,
                     settings_size(settings, "memory", most, PDP8_FIELD_SIZE, most));
    pdp8->machine.bus = &pdp8->bus;
    pdp8->model = (Model)settings_choice(settings, "model", models);
    pdp8->has_eae = settings_choice(settings, "eae", fitted) == 0;
    pdp8->timing = timings[pdp8->model];
    processor_start(pdp8);
    pdp8->machine.cycle = pdp8->timing.fetch;
    pdp8->switches = settings_number(settings, "switches", 8, 0, PDP8_WORD_MASK);
    devices_add_teletype(pdp8, settings);
    devices_add_paper_tape(pdp8);
    return &pdp8->machine;
}

static void load_address(Registers *registers, uint32_t address) {
    registers->pc = address & PDP8_WORD_MASK;
    registers->instruction_field = address - registers->pc;
    registers->instruction_buffer = registers->instruction_field;
}

/* With an address, LOAD ADDRESS and START; without, CONTINUE. */
static void start(Machine *machine, const uint32_t *address) {
    Pdp8 *pdp8 = (Pdp8 *)machine;
    pdp8->probe = (Probe){0};
    if (address != NULL) {
        load_address(&pdp8->registers, *address);
        pdp8->registers.data_field = pdp8->registers.instruction_field;
        pdp8->registers.interrupt_inhibited = false;
        transfer_clear(pdp8);
    }
}

static uint32_t location(const Machine *machine) {
    const Registers *registers = &((const Pdp8 *)machine)->registers;
    return registers->instruction_field | registers->pc;
}

static bool at_instruction(const Machine *machine) {
    return !transfer_interrupt_is_due((const Pdp8 *)machine);
}

static uint64_t read_word(const Machine *machine, uint32_t address) {
    return processor_read((const Pdp8 *)machine, address);
}

static void write_word(Machine *machine, uint32_t address, uint64_t word) {
    Pdp8 *pdp8 = (Pdp8 *)machine;
    processor_set_word(&pdp8->memory[address], (uint32_t)word);
    pdp8->probe.marked = false;
}

static uint64_t read_register(const Machine *machine, size_t index) {
    const Pdp8 *pdp8 = (const Pdp8 *)machine;
    const Registers *registers = &pdp8->registers;
    const uint32_t values[] = {
        [REGISTER_PC] = location(machine),
        [REGISTER_AC] = registers->lac & PDP8_WORD_MASK,
        [REGISTER_LINK] = registers->lac >> FIELD_SHIFT,
        [REGISTER_MQ] = registers->eae.mq,
        [REGISTER_STEP_COUNTER] = registers->eae.steps,
        [REGISTER_GREATER] = registers->eae.greater,
        [REGISTER_MODE_B] = registers->eae.mode_b,
        [REGISTER_SWITCHES] = pdp8->switches,
        [REGISTER_DATA_FIELD] = registers->data_field >> FIELD_SHIFT,
        [REGISTER_INTERRUPTS_ON] = registers->interrupts_on,
    };
    return values[index];
}

static void write_register(Machine *machine, size_t index, uint64_t value) {
    Pdp8 *pdp8 = (Pdp8 *)machine;
    Registers *registers = &pdp8->registers;
    const uint32_t word = (uint32_t)value;
    pdp8->probe.marked = false;
    switch ((RegisterIndex)index) {
    case REGISTER_PC:
        load_address(registers, word);
        break;
    case REGISTER_AC:
        registers->lac = (registers->lac & LINK) | word;
        break;
    case REGISTER_LINK:
        registers->lac = (registers->lac & PDP8_WORD_MASK) | word << FIELD_SHIFT;
        break;
    case REGISTER_MQ:
        registers->eae.mq = word;
        break;
    case REGISTER_STEP_COUNTER:
        registers->eae.steps = word;
        break;
    case REGISTER_GREATER:
        registers->eae.greater = word && pdp8->has_eae && pdp8->model == MODEL_8E;
        break;
    case REGISTER_MODE_B:
        registers->eae.mode_b = word && pdp8->has_eae && pdp8->model == MODEL_8E;
        break;
    case REGISTER_SWITCHES:
        pdp8->switches = word;
        break;
    case REGISTER_DATA_FIELD:
        registers->data_field = word << FIELD_SHIFT;
        break;
    case REGISTER_INTERRUPTS_ON:
        registers->interrupts_on = word;
        break;
    }
}

static uint32_t disassemble(const Machine *machine, uint32_t address, Buffer *text) {
    const IotDevice *const *devices = ((const Pdp8 *)machine)->bus.devices;
    pdp8_disassemble((uint16_t)read_word(machine, address), address & PDP8_WORD_MASK,
                     devices[PDP8_RK8E_CODE] != NULL && devices[PDP8_PDA_CODE] == NULL, text);
    return 1;
}

static bool is_call(const Machine *machine, uint32_t address, uint32_t *from, uint32_t *to) {
    *from = address + 1;
    *to = *from + SKIPPED_WORDS;
    return read_word(machine, address) >> PDP8_OPCODE_SHIFT == PDP8_JMS;
}

/* The loop keeps the first three to itself. */
static const void *register_home(const Machine *machine, size_t index) {
    const Pdp8 *pdp8 = (const Pdp8 *)machine;
    const Registers *registers = &pdp8->registers;
    const uint32_t *const homes[] = {
        [REGISTER_MQ] = &registers->eae.mq,
        [REGISTER_STEP_COUNTER] = &registers->eae.steps,
        [REGISTER_GREATER] = &registers->eae.greater,
        [REGISTER_MODE_B] = &registers->eae.mode_b,
        [REGISTER_SWITCHES] = &pdp8->switches,
        [REGISTER_DATA_FIELD] = &registers->data_field,
        [REGISTER_INTERRUPTS_ON] = &registers->interrupts_on,
    };
    return homes[index];
}

const MachineType pdp8_machine_type = {
    .name = "pdp8",
    .architecture = ARCHITECTURE_PDP8,
    .word_bits = 12,
    .registers = register_table,
    .state = &processor_state,
    .layouts = layouts,
    .characters = CHARACTERS_TELETYPE,
    .doubts_zero = true,
    .create = create,
    .run = run_pdp8,
    .start = start,
    .location = location,
    .at_instruction = at_instruction,
    .read = read_word,
    .write = write_word,
    .read_register = read_register,
    .write_register = write_register,
    .explain_end = absent_explain_end,
    .disassemble = disassemble,
    .is_call = is_call,
    .flow = reference_flow,
    .arrival = reference_arrival,
    .link_words = 1,
    .extend_pointer = reference_extend_pointer,
    .operands = reference_operands,
    .register_home = register_home,
    .register_size = sizeof(uint32_t),
    .review_traps = processor_review_traps,
};
