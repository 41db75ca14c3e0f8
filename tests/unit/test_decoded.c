/* Two UCBs run the same random firmware under the same random lines: one from decoded words, and
 * one, being recorded, through the plain instruction set. They must never differ. */
#include "sim/ucb/ucb.h"
#include "sim/ucb/wiring.h"
#include "tests/unit/unit.h"

enum {
    SEEDS = 12,
    ROUNDS = 4000,
    PAGE = 256,
    LAST_PAGE = X300_PROGRAM_SIZE - PAGE,
};

typedef struct Board {
    Room room;
    Ucb *ucb;
    uint64_t random;
    uint64_t
        history; /* a sum of all that it has driven, and of the traps that have seen a change */
    uint8_t watched;
    size_t watched_index;
    uint32_t marked;
} Board;

static uint32_t below(Board *board, uint32_t limit) {
    return unit_random(&board->random) % limit;
}

static void note(Board *board, uint64_t fact) {
    board->history = (board->history * 31 + board->ucb->board.machine.now) * 31 + fact;
}

static void note_lines(BusTagPort *port) {
    note(port->cable,
         (uint64_t)port->culprit << 32 | (uint32_t)port->driven.tags << 16 | port->driven.bus);
}

static bool note_trap(void *owner, Machine *machine) {
    Board *board = owner;
    const uint8_t value = (uint8_t)machine->type->read_register(machine, board->watched_index);
    if (value != board->watched || machine->type->location(machine) == board->marked) {
        note(board, value);
    }
    board->watched = value;
    return false;
}

static void record_nothing(BusTagPort *port) {
    (void)port;
}

static Place nowhere(void *owner, const Machine *machine, uint32_t address) {
    (void)owner, (void)machine, (void)address;
    return (Place){0};
}

static uint32_t random_address(Board *board) {
    return below(board, 2) * LAST_PAGE + below(board, PAGE);
}

/* Jumps stay in the first page and the last, from whose end the program counter wraps. */
static void write_random_word(Board *board, uint32_t address) {
    Machine *machine = &board->ucb->board.machine;
    uint32_t word = unit_random(&board->random);
    if (x300_decode((uint16_t)word).opcode == X300_JMP || address == PAGE) {
        word = X300_JMP << 13 | random_address(board);
    }
    machine->type->write(machine, address, word);
}

static Board *make_board(uint64_t seed, bool plain) {
    Board *board = ARENA_NEW(unit_arena(), Board);
    board->room = room_make(unit_arena(), unit_diag(), NULL, NULL);
    board->room.source_place = nowhere;
    board->random = seed;
    board->ucb = (Ucb *)ucb_machine_type.create(&board->room, "ucb", &(Settings){0});
    board->ucb->port.cable = board;
    board->ucb->port.drive = note_lines;
    board->ucb->port.record = plain ? record_nothing : NULL;
    for (uint32_t offset = 0; offset < PAGE; offset++) {
        write_random_word(board, offset);
        write_random_word(board, LAST_PAGE + offset);
    }
    write_random_word(board, PAGE);
    machine_resume(&board->ucb->board.machine);
    return board;
}

static void set_random_traps(Board *board) {
    Machine *machine = &board->ucb->board.machine;
    board->watched_index = below(board, BOARD_REGISTER_COUNT + sizeof(Latches));
    board->watched = (uint8_t)machine->type->read_register(machine, board->watched_index);
    board->marked = random_address(board);
    traps_clear(machine);
    if (below(board, 2) == 0) {
        traps_mark_register(machine, board->watched_index, 8);
        traps_mark_instructions(machine, board->marked, board->marked);
    }
    traps_arm(machine, note_trap, board);
}

static void play_round(Board *board) {
    Ucb *ucb = board->ucb;
    Machine *machine = &ucb->board.machine;
    const uint32_t tags = below(board, SUPPRESS_OUT << 1) | (below(board, 16) != 0);
    ucb->port.receive(&ucb->port, (Signals){(uint16_t)tags, (uint16_t)below(board, BUS_LINES + 1)});
    write_random_word(board, random_address(board));
    if (below(board, 2) == 0) {
        machine->type->start(machine, &(uint32_t){random_address(board)});
    }
    if (below(board, 100) == 0) {
        set_random_traps(board);
    }
    ucb->piar.free_at = board->room.clock.now + below(board, 1000);
    room_catch_up(&board->room, board->room.clock.now + below(board, 20000));
}

/* Check makes a system call for each assertion that holds. */
#define ASSERT_SAME(member)                                                                        \
    if (memcmp(&a->member, &b->member, sizeof a->member) != 0) {                                   \
        ck_abort_msg(#member " differs");                                                          \
    }

/* Their padding is zeros, from the arena. */
/* NOLINTBEGIN(bugprone-suspicious-memory-comparison) */
static void compare(const Ucb *a, const Ucb *b) {
    ASSERT_SAME(board.machine.now);
    ASSERT_SAME(board.machine.state);
    ASSERT_SAME(board.chip);
    ASSERT_SAME(port.culprit);
    ASSERT_SAME(latches);
    ASSERT_SAME(cycle);
    ASSERT_SAME(reading);
    ASSERT_SAME(granted);
    ASSERT_SAME(holding);
    ASSERT_SAME(short_access_told);
    ASSERT_SAME(recognised);
    ASSERT_SAME(piar.held);
    ASSERT_SAME(piar.memory);
}
/* NOLINTEND(bugprone-suspicious-memory-comparison) */

START_TEST(decoded_words_do_as_plain_ones) {
    Board *decoded = make_board((uint64_t)_i, false);
    Board *plain = make_board((uint64_t)_i, true);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        play_round(decoded);
        play_round(plain);
        compare(decoded->ucb, plain->ucb);
        ck_assert(decoded->history == plain->history);
    }
    ck_assert(decoded->history != 0);
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_loop_test(tests, decoded_words_do_as_plain_ones, 0, SEEDS);
}
