#include "sim/ucb/ucb.h"

#include "lib/isa/ucb.h"
#include "sim/ucb/decoding.h"
#include "sim/ucb/idling.h"
#include "sim/ucb/running.h"
#include "sim/ucb/signals.h"
#include "sim/ucb/wiring_state.h"
#include "sim/x300/fields.h"

enum {
    REGISTER_COMMON = BOARD_REGISTER_COUNT + sizeof(Latches),
    REGISTER_SIGNALS = REGISTER_COMMON + PIAR_MEMORY_SIZE,
    A1_SHIFT = 16,
    A2_SHIFT = 19,
    PORT_CODES = 8,
};

static const Register registers[] = {
    BOARD_REGISTERS,
    {"ivr", 8, 0},
    {"sta", 8, 0},
    {"bi", 8, 0},
    {"data", 8, 0},
    {"adhi", 8, 0},
    {"adlo", 8, 0},
    {"ti", 8, 0},
    {"right", 8, WORKING_MEMORY_SIZE},
    {"common", 8, PIAR_MEMORY_SIZE},
    SIGNAL_REGISTERS,
    {0},
};

static Machine *create(Room *room, const char *name, Settings *settings) {
    static const char *const modes[] = {[MODE_BURST] = "burst",
                                        [MODE_MULTIPLEX] = "multiplex",
                                        [MODE_MULTIBYTE] = "multibyte",
                                        NULL};
    Ucb *ucb = ARENA_NEW(room->arena, Ucb);
    board_add(&ucb->board, room, &ucb_machine_type, name);
    ucb->mode = (TransferMode)settings_choice(settings, "mode", modes);
    wiring_start(ucb);
    return &ucb->board.machine;
}

static bool at_instruction(const Machine *machine) {
    return !((const Ucb *)machine)->in_reset;
}

static void start(Machine *machine, const uint32_t *address) {
    idling_wake(machine);
    board_start(machine, address);
}

static void write_word(Machine *machine, uint32_t address, uint64_t word) {
    idling_wake(machine);
    board_write(machine, address, word);
    decoding_forget((Ucb *)machine, address);
}

static const void *register_home(const Machine *machine, size_t index) {
    const Ucb *ucb = (const Ucb *)machine;
    return index < BOARD_REGISTER_COUNT ? board_register_home(machine, index)
           : index < REGISTER_COMMON ? (const uint8_t *)&ucb->latches + index - BOARD_REGISTER_COUNT
           : index < REGISTER_SIGNALS ? &ucb->piar.memory[index - REGISTER_COMMON]
                                      : NULL;
}

static uint64_t read_register(const Machine *machine, size_t index) {
    return index < BOARD_REGISTER_COUNT ? board_read_register(machine, index)
           : index < REGISTER_SIGNALS
               ? *(const uint8_t *)register_home(machine, index)
               : signals_read((const Ucb *)machine, index - REGISTER_SIGNALS);
}

static uint32_t disassemble(const Machine *machine, uint32_t address, Buffer *text) {
    ucb_disassemble((uint32_t)board_read(machine, address), address, text);
    return 1;
}

static void find_operands(const Machine *machine, uint32_t address, MachineOperands *operands) {
    static const char *const by_a2[PORT_CODES] = {[A2_TO] = "to", [A2_BO] = "bo", [A2_STA] = "sta"};
    static const char *const by_a1[PORT_CODES] = {
        [A1_DATA] = "data", [A1_ADHI] = "adhi", [A1_ADLO] = "adlo", [A1_BI] = "bi"};
    const uint64_t word = board_read(machine, address % X300_PROGRAM_SIZE);
    const char *of_a1 = by_a1[(word >> A1_SHIFT) % PORT_CODES];
    const char *of_a2 = by_a2[(word >> A2_SHIFT) % PORT_CODES];
    const char *const ports[] = {of_a2 != NULL ? of_a2 : of_a1,
                                 of_a1 == NULL && of_a2 == by_a2[A2_STA] ? of_a2 : of_a1};
    fields_find_with_ports(machine, address, ports, operands);
}

static void write_register(Machine *machine, size_t index, uint64_t value) {
    Ucb *ucb = (Ucb *)machine;
    idling_wake(machine);
    if (index < BOARD_REGISTER_COUNT) {
        board_write_register(machine, index, value);
    } else if (index < REGISTER_COMMON) {
        ((uint8_t *)&ucb->latches)[index - BOARD_REGISTER_COUNT] = (uint8_t)value;
        wiring_drive(ucb);
    } else {
        piar_write(&ucb->piar, (uint32_t)(index - REGISTER_COMMON), (uint8_t)value);
    }
}

const MachineType ucb_machine_type = {
    BOARD_TYPE,
    .name = "ucb",
    .registers = registers,
    .follows = true,
    .state = &wiring_state,
    .create = create,
    .run = running_run,
    .start = start,
    .at_instruction = at_instruction,
    .write = write_word,
    .read_register = read_register,
    .write_register = write_register,
    .disassemble = disassemble,
    .operands = find_operands,
    .first_signal = REGISTER_SIGNALS,
    .describe_signals = signals_describe,
    .register_home = register_home,
    .review_traps = decoding_review_traps,
    .loop_springs_trap = idling_springs_trap,
};
