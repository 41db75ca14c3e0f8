#include "sim/x300/x300.h"

#include "sim/core/room.h"
#include "sim/x300/banks.h"
#include "sim/x300/board.h"
#include "sim/x300/execute.h"
#include "sim/x300/fields.h"

typedef struct Bench {
    X300Board board;
    Banks banks;
    X300Bus bus;
} Bench;

/* The indexes of the registers that follow the board's. */
enum {
    REGISTER_BYTES = BOARD_REGISTER_COUNT + BANK_COUNT,
    REGISTER_R12 = REGISTER_BYTES + BANK_COUNT * BANK_SIZE,
};

/* clang-format off */
#define BENCH_REGISTERS \
    BOARD_REGISTERS, {"ivl", 8, 0}, {"ivr", 8, 0}, {"left", 8, BANK_SIZE}, {"right", 8, BANK_SIZE}
/* clang-format on */

static const Register registers_of_8x300[] = {BENCH_REGISTERS, {0}};
static const Register registers_of_8x305[] = {BENCH_REGISTERS,
                                              {"r12", 8, 0},
                                              {"r13", 8, 0},
                                              {"r14", 8, 0},
                                              {"r15", 8, 0},
                                              {"r16", 8, 0},
                                              {0}};

static Machine *create(Room *room, const char *name, Settings *settings, const MachineType *type) {
    Bench *bench = ARENA_NEW(room->arena, Bench);
    board_add(&bench->board, room, type, name);
    bench->board.machine.bus = &bench->banks;
    bench->bus = banks_start(&bench->banks, settings);
    bench->board.chip.is_8x305 = type == &x305_machine_type;
    return &bench->board.machine;
}

static Machine *create_8x300(Room *room, const char *name, Settings *settings) {
    return create(room, name, settings, &x300_machine_type);
}

static Machine *create_8x305(Room *room, const char *name, Settings *settings) {
    return create(room, name, settings, &x305_machine_type);
}

static void run(Machine *machine) {
    X300Board *board = (X300Board *)machine;
    const Time latest = board->madam.validated ? machine->now + 1 : TIME_NEVER;
    const Time deadline = MINIMUM(machine_deadline(machine), latest);
    while (machine->now < deadline && !board_is_trapped(board) && board_can_fetch(board)) {
        const uint16_t address = board->chip.address;
        const uint16_t instruction = (uint16_t)board->prom[address];
        x300_execute(&board->chip, ((Bench *)machine)->bus, instruction);
        machine->now += X300_CYCLE;
        if (x300_is_halt(instruction, address)) {
            machine_stop(machine, "halted at %04X, on a jump to itself", address);
            return;
        }
    }
}

static const void *register_home(const Machine *machine, size_t index) {
    const Bench *bench = (const Bench *)machine;
    return index < BOARD_REGISTER_COUNT ? board_register_home(machine, index)
           : index < REGISTER_BYTES     ? &bench->banks.selected[index - BOARD_REGISTER_COUNT]
           : index < REGISTER_R12       ? &bench->banks.bytes[(index - REGISTER_BYTES) / BANK_SIZE]
                                                       [(index - REGISTER_BYTES) % BANK_SIZE]
                                  : &bench->board.chip.registers[X300_R12 + index - REGISTER_R12];
}

static uint64_t read_register(const Machine *machine, size_t index) {
    return index < BOARD_REGISTER_COUNT ? board_read_register(machine, index)
                                        : *(const uint8_t *)register_home(machine, index);
}

static void write_register(Machine *machine, size_t index, uint64_t value) {
    Bench *bench = (Bench *)machine;
    if (index < BOARD_REGISTER_COUNT) {
        board_write_register(machine, index, value);
    } else if (index < REGISTER_BYTES) {
        x300_write_register(&bench->board.chip, bench->bus,
                            index == BOARD_REGISTER_COUNT ? X300_IVL : X300_IVR, (uint8_t)value);
    } else if (index < REGISTER_R12) {
        bench->banks
            .bytes[(index - REGISTER_BYTES) / BANK_SIZE][(index - REGISTER_BYTES) % BANK_SIZE] =
            (uint8_t)value;
    } else {
        bench->board.chip.registers[X300_R12 + index - REGISTER_R12] = (uint8_t)value;
    }
}

static const StateField bench_fields[] = {
    STATE_BASE(Bench, board, &board_state),
    STATE_ARRAY(Bench, banks.selected, UINT8_MAX),
    STATE_MATRIX(Bench, banks.bytes, UINT8_MAX),
    {0},
};

static const StateTable state = {.fields = bench_fields};

#define BENCH_TYPE(model)                                                                          \
    {                                                                                              \
        BOARD_TYPE, .name = #model, .registers = registers_of_##model, .create = create_##model,   \
                    .run = run, .start = board_start, .at_instruction = board_at_instruction,      \
                    .write = board_write, .read_register = read_register,                          \
                    .write_register = write_register, .register_home = register_home,              \
                    .state = &state, .disassemble = board_disassemble,                             \
                    .operands = fields_find_operands,                                              \
    }
const MachineType x300_machine_type = BENCH_TYPE(8x300);
const MachineType x305_machine_type = BENCH_TYPE(8x305);
