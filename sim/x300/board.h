/* What every machine around an 8X300 has: the chip, its PROM, and the monitor's view of both. A
 * machine's own struct starts with an X300Board. A word has the UCB's 32 bits. */
#ifndef ISERE_SIM_X300_BOARD_H
#define ISERE_SIM_X300_BOARD_H

#include "sim/x300/custom.h"
#include "sim/x300/madam.h"

typedef struct X300Board {
    Machine machine;
    X300 chip;
    uint32_t prom[X300_PROGRAM_SIZE];
    bool programmed[X300_PROGRAM_SIZE];
    Madam madam;
    bool inspected[X300_PROGRAM_SIZE]; /* it has been fetched since it was written */
    bool model_told;                   /* that it runs an 8X305's instructions */
} X300Board;

/* A machine's table of registers starts with these. */
/* clang-format off */
#define BOARD_REGISTERS \
    {"aux", 8, 0}, {"r1", 8, 0}, {"r2", 8, 0}, {"r3", 8, 0}, {"r4", 8, 0}, {"r5", 8, 0}, \
    {"r6", 8, 0}, {"r11", 8, 0}, {"ovf", 1, 0}, {"pc", 13, 0}
/* clang-format on */

enum {
    BOARD_REGISTER_COUNT = 10,
};

/* Adds it to the room. */
void board_add(X300Board *board, Room *room, const MachineType *type, const char *name);

/* Fails the machine if the next instruction's word was never loaded, and warns if it is one that
 * only an 8X305 has. */
bool board_inspect(X300Board *board);

/* If so, the instruction must be run, and the deadline then be taken anew if MADAM's marks are
 * validated. */
static inline bool board_can_fetch(X300Board *board) {
    if (UNLIKELY(!board->inspected[board->chip.address]) && !board_inspect(board)) {
        return false;
    }
    if (UNLIKELY(board->madam.validated)) {
        madam_note_fetch(&board->madam, board->chip.address);
    }
    return true;
}

/* The base of a machine's table. */
extern const StateTable board_state;

/* Whether a trap halts the room before the next instruction. */
static ALWAYS_INLINE bool board_is_trapped(X300Board *board) {
    Machine *machine = &board->machine;
    return UNLIKELY(machine->traps.armed) &&
           traps_are_due(&machine->traps, board->chip.address, sizeof(uint8_t)) &&
           traps_spring(machine);
}

/* What the MachineTypes of all boards share. */
#define BOARD_TYPE                                                                                 \
    .architecture = ARCHITECTURE_8X300, .word_bits = 32, .layouts = board_layouts,                 \
    .regroups = true, .controls = true, .location = board_location, .read = board_read,            \
    .is_call = board_is_call, .flow = custom_flow, .arrival = custom_arrival,                      \
    .register_size = sizeof(uint8_t)

/* For a MachineType. */
extern const Layout board_layouts[];
bool board_is_call(const Machine *machine, uint32_t address, uint32_t *from, uint32_t *to);
const void *board_register_home(const Machine *machine, size_t index);
void board_start(Machine *machine, const uint32_t *address);
uint32_t board_location(const Machine *machine);
bool board_at_instruction(const Machine *machine);
uint64_t board_read(const Machine *machine, uint32_t address);
void board_write(Machine *machine, uint32_t address, uint64_t word);
uint64_t board_read_register(const Machine *machine, size_t index);
void board_write_register(Machine *machine, size_t index, uint64_t value);
uint32_t board_disassemble(const Machine *machine, uint32_t address, Buffer *text);

#endif
