/* Two PDP-8s run the same random program. One runs freely. The other has a trap before every
 * instruction, so that it decodes each afresh and takes no short cut. They must never differ. */
#include "sim/core/room.h"
#include "sim/pdp8/drive.h"
#include "sim/pdp8/pdp8.h"
#include "tests/unit/unit.h"

enum {
    SEEDS = 12,
    ROUNDS = 3000,
    TSF = 06041,
    TLS = 06046,
    DSKP = 06741,
    DCLR = 06742,
    LCD = 06751,
    XDR = 06752,
    STR = 06753,
    CLA = 07200,
    JMP_IN_PAGE = 05200,
    CDF = 06201,
    CIF = 06202,
};

typedef struct Stand {
    Room room;
    Sink screen;
    Pdp8 *pdp8;
    Control *control;
    Event data_break;
    uint32_t breaks_left;
    uint64_t random;
} Stand;

static void print_nothing(Sink *sink, Span text) {
    (void)sink, (void)text;
}

static bool go_on(void *owner, Machine *machine) {
    (void)owner, (void)machine;
    return false;
}

static uint32_t below(Stand *stand, uint32_t limit) {
    return unit_random(&stand->random) % limit;
}

/* Often at either end of its field, where the autoindex registers are and the counter wraps. */
static uint32_t random_address(Stand *stand) {
    const uint32_t place =
        below(stand, 2) == 0 ? below(stand, 64) - 32 : below(stand, PDP8_FIELD_SIZE);
    return below(stand, 2) << FIELD_SHIFT | (place & PDP8_WORD_MASK);
}

static void put(Stand *stand, uint32_t address, uint32_t offset, uint32_t word) {
    const uint32_t field = address & ~(uint32_t)PDP8_WORD_MASK;
    pdp8_machine_type.write(&stand->pdp8->machine, field | ((address + offset) & PDP8_WORD_MASK),
                            word);
}

static void put_jump(Stand *stand, uint32_t address, uint32_t offset, uint32_t target) {
    put(stand, address, offset, JMP_IN_PAGE | ((address + target) & PDP8_OFFSET_MASK));
}

/* They come at the steps of the processor's time, and now and then strike the loop that waits. */
static void break_in(void *owner) {
    Stand *stand = owner;
    const Registers *registers = &stand->pdp8->registers;
    const uint32_t address = below(stand, 50) == 0 ? registers->instruction_field | registers->pc
                                                   : random_address(stand);
    control_break_in(stand->control, address, (uint16_t)below(stand, PDP8_WORD_MASK + 1));
    if (--stand->breaks_left > 0) {
        clock_schedule(&stand->room.clock, &stand->data_break, below(stand, 150) * UINT64_C(100));
    }
}

/* Its third field is not there. */
static Stand *make_stand(uint64_t seed, bool careful) {
    static const char *const models[] = {"8e", "8", "8i"};
    Stand *stand = ARENA_NEW(unit_arena(), Stand);
    Settings settings = {.diag = unit_diag()};
    VECTOR_PUSH(unit_arena(), &settings.given, (Setting){.name = "memory", .value = "8K"});
    VECTOR_PUSH(unit_arena(), &settings.given,
                (Setting){.name = "model", .value = models[seed % COUNT_OF(models)]});
    stand->screen.write = print_nothing;
    stand->room = room_make(unit_arena(), unit_diag(), &stand->screen, NULL);
    stand->random = seed;
    stand->pdp8 = (Pdp8 *)pdp8_machine_type.create(&stand->room, "pdp", &settings);
    stand->control = control_fit(&stand->pdp8->machine, &rk8e_control_type, &settings);
    control_fit(&stand->pdp8->machine, &rx8e_control_type, &settings);
    stand->data_break = (Event){.fire = break_in, .owner = stand};
    for (uint32_t address = 0; address < 2 * PDP8_FIELD_SIZE; address++) {
        put(stand, address, 0, below(stand, PDP8_WORD_MASK + 1));
    }
    if (careful) {
        traps_clear(&stand->pdp8->machine);
        traps_mark_everywhere(&stand->pdp8->machine);
        traps_arm(&stand->pdp8->machine, go_on, NULL);
    }
    return stand;
}

static void play_round(Stand *stand) {
    Machine *machine = &stand->pdp8->machine;
    const uint32_t address = random_address(stand);
    for (uint32_t offset = 0; offset < 4; offset++) {
        put(stand, address, offset, below(stand, PDP8_WORD_MASK + 1));
    }
    const uint32_t kind = below(stand, 8);
    if (kind == 0) {
        put(stand, address, 0, TLS);
        put(stand, address, 1, TSF);
        put_jump(stand, address, 2, 1);
    } else if (kind == 1) {
        put(stand, address, 0, (below(stand, 2) == 0 ? CDF : CIF) | below(stand, 3) << 3);
    } else if (kind == 2) {
        put(stand, address, 0, DCLR);
        put(stand, address, 1, DSKP);
        put_jump(stand, address, 2, 1);
        stand->breaks_left = 1 + below(stand, 100);
        clock_schedule(&stand->room.clock, &stand->data_break, 0);
    } else if (kind == 3) {
        put(stand, address, 0, CLA);
        put(stand, address, 1, LCD);
        put(stand, address, 2, STR);
        put_jump(stand, address, 3, 2);
        put(stand, address, 4, XDR);
        put_jump(stand, address, 5, 2);
    }
    machine->type->start(machine, &address);
    machine_resume(machine);
    const Time longest = below(stand, 50) == 0 ? 120 * MILLISECOND : 200 * MICROSECOND;
    room_catch_up(&stand->room, stand->room.clock.now + below(stand, (uint32_t)longest));
}

static bool search_alike(const Probe *a, const Probe *b) {
    return a->steps_left == b->steps_left && a->marked == b->marked && a->at_iot == b->at_iot &&
           a->time == b->time && a->signals == b->signals &&
           memcmp(&a->registers, &b->registers, sizeof a->registers) == 0;
}

static bool are_alike(const Pdp8 *a, const Pdp8 *b) {
    return a->machine.now == b->machine.now && a->machine.state == b->machine.state &&
           a->machine.period == b->machine.period && a->search_due == b->search_due &&
           search_alike(&a->probe, &b->probe) && a->rut.length == b->rut.length &&
           memcmp(&a->registers, &b->registers, sizeof a->registers) == 0;
}

START_TEST(a_free_run_does_as_a_careful_one) {
    Stand *unwatched = make_stand((uint64_t)_i, false);
    Stand *careful = make_stand((uint64_t)_i, true);
    uint32_t round = 0;
    for (; round < ROUNDS && are_alike(unwatched->pdp8, careful->pdp8); round++) {
        play_round(unwatched);
        play_round(careful);
    }
    ck_assert_uint_eq(round, ROUNDS);
    uint32_t differences = 0;
    for (uint32_t address = 0; address < COUNT_OF(careful->pdp8->memory); address++) {
        differences +=
            processor_read(unwatched->pdp8, address) != processor_read(careful->pdp8, address);
    }
    ck_assert_uint_eq(differences, 0);
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_free_run_does_as_a_careful_one, 0, SEEDS);
}
