/* The 360's ways of going faster must not show. A machine that is observed runs one instruction at
 * a time, from its text in storage, and so is the standard for one that runs freely. */
#include "lib/base/bytes.h"
#include "lib/isa/s360.h"
#include "sim/core/room.h"
#include "sim/s360/cpu.h"
#include "sim/s360/psw.h"
#include "sim/s360/s360.h"
#include "tests/unit/unit.h"

#define YEAR (SECOND * 3600 * 24 * 365)

enum {
    SEEDS = 8,
    ROUNDS = 1500,

    PROGRAM_OLD_PSW = 40,
    NEW_PSWS = 88,
    HANDLER = 0x200,
    CODE = 0x1780, /* code and data each straddle the edge of a block */
    CODE_SIZE = 0x100,
    DATA = 0x27C0,
    DATA_SIZE = 0x80,
    USED = 0x3000,
    CODE_BASE = 12,
    DATA_BASE = 13,
};

typedef struct Stand {
    Room room;
    Cpu *cpu;
    uint64_t springs; /* a sum of when and where */
} Stand;

static uint32_t draw(uint64_t *chance, size_t outcomes) {
    return (uint32_t)(unit_random(chance) % outcomes);
}

static Stand *make_stand(const char *memory, const char *model, const char *timer) {
    Stand *stand = ARENA_NEW(unit_arena(), Stand);
    Settings settings = {.diag = unit_diag()};
    VECTOR_PUSH(unit_arena(), &settings.given, (Setting){"memory", .value = memory});
    VECTOR_PUSH(unit_arena(), &settings.given, (Setting){"model", .value = model});
    VECTOR_PUSH(unit_arena(), &settings.given, (Setting){"timer", .value = timer});
    stand->room = room_make(unit_arena(), unit_diag(), NULL, NULL);
    stand->cpu = (Cpu *)s360_machine_type.create(&stand->room, "host", &settings);
    return stand;
}

static void put(Cpu *cpu, uint32_t address, uint32_t size, uint64_t value) {
    storage_write_number(&cpu->storage, address, size, value);
}

static void start(Stand *stand, uint64_t psw) {
    s360_machine_type.start(&stand->cpu->machine, NULL);
    psw_load(stand->cpu, psw);
    machine_resume(&stand->cpu->machine);
}

/* Mostly into the data, and now and then into the code or anywhere. */
static uint32_t draw_operand(uint64_t *chance, bool branches) {
    const uint32_t kind = draw(chance, 32);
    const uint32_t boundary = draw(chance, 8) == 0 ? 1 : branches ? 2 : 8;
    if (kind == 0) {
        return draw(chance, 0x10000);
    }
    return branches || kind < 4 ? CODE_BASE << 12 | draw(chance, CODE_SIZE) / boundary * boundary
                                : DATA_BASE << 12 | draw(chance, DATA_SIZE) / boundary * boundary;
}

static uint32_t put_instruction(Cpu *cpu, uint32_t offset, uint64_t *chance) {
    static const uint8_t opcodes[] = {
#define OPCODE(mnemonic, opcode, form, flags) opcode,
        S360_INSTRUCTIONS(OPCODE)
#undef OPCODE
    };
    static const uint8_t common[] = {S360_OP_MVC, S360_OP_CLC, S360_OP_XI, S360_OP_ST, S360_OP_L};
    if (draw(chance, 5) == 0) {
        const uint32_t back = MINIMUM(offset, 4 * draw(chance, 5));
        put(cpu, CODE + offset, 2, S360_OP_BC << 8 | draw(chance, 16) << 4);
        put(cpu, CODE + offset + 2, 2, CODE_BASE << 12 | (offset - back));
        return 4;
    }
    uint8_t text[6] = {draw(chance, 3) == 0 ? common[draw(chance, COUNT_OF(common))]
                                            : opcodes[draw(chance, COUNT_OF(opcodes))]};
    const S360Instruction *instruction = s360_decode(text);
    const uint32_t reach = (instruction->flags & S360_FLOAT) != 0 ? 0x66 : 0x77;
    text[1] = (uint8_t)(draw(chance, 256) & (draw(chance, 8) == 0 ? 0xFF : reach));
    text[1] &= instruction->form == S360_RX && draw(chance, 8) != 0 ? 0xF0 : 0xFF;
    bytes_store16(text + 2, (uint16_t)draw_operand(chance, instruction->flags & S360_BRANCH));
    bytes_store16(text + 4, (uint16_t)draw_operand(chance, false));
    storage_write(&cpu->storage, CODE + offset, text, s360_instruction_length(text[0]));
    return s360_instruction_length(text[0]);
}

/* Every interruption goes on where it came from. */
static void write_program(Cpu *cpu, uint64_t *chance) {
    for (uint32_t i = 0; i < 3; i++) {
        put(cpu, NEW_PSWS + 8 * i, 8, HANDLER + 4 * i);
        put(cpu, HANDLER + 4 * i, 4, (uint32_t)S360_OP_LPSW << 24 | (PROGRAM_OLD_PSW - 16 + 8 * i));
    }
    for (uint32_t offset = 0; offset < CODE_SIZE;) {
        offset += put_instruction(cpu, offset, chance);
    }
    for (uint32_t i = 0; i < DATA_SIZE; i++) {
        put(cpu, DATA + i, 1, draw(chance, 4) == 0 ? 0 : draw(chance, 256));
    }
}

static bool note_spring(void *owner, Machine *machine) {
    Stand *stand = owner;
    stand->springs = stand->springs * 31 + machine->now + stand->cpu->psw.address;
    return false;
}

static void set_traps(Stand *stand, uint64_t *chance) {
    Machine *machine = &stand->cpu->machine;
    const uint32_t kinds = draw(chance, 2) * draw(chance, 8);
    traps_clear(machine);
    if ((kinds & 1) != 0) {
        const uint32_t address = CODE + draw(chance, CODE_SIZE);
        traps_mark_instructions(machine, address, address + 8);
    }
    if ((kinds & 2) != 0) {
        traps_mark_words(machine, DATA + draw(chance, DATA_SIZE), 3);
    }
    if ((kinds & 4) != 0) {
        const uint32_t index = draw(chance, GENERAL_REGISTER_COUNT + FLOAT_REGISTER_COUNT);
        traps_mark_register(machine, index, s360_machine_type.registers[index].bits);
    }
    traps_arm(machine, note_spring, stand);
}

static void meddle(Stand *stand, uint32_t round, uint64_t chance) {
    static const uint8_t keys[] = {0x00, 0x10, 0x10, 0x10, 0x18, 0x18, 0x20, 0x28};
    static const uint32_t values[] = {0, 1, 2, 8, CODE, DATA, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFC};
    Cpu *cpu = stand->cpu;
    if (round % 10 == 0) {
        write_program(cpu, &chance);
    } else if (round % 10 == 3) {
        set_traps(stand, &chance);
    }
    put_instruction(cpu, 2 * draw(&chance, CODE_SIZE / 2), &chance);
    for (uint32_t i = 0; i < 8; i++) {
        const uint32_t address = CODE + draw(&chance, CODE_SIZE / 2) * 2 + 1;
        put(cpu, address, 1, cpu->storage.bytes[address] ^ 0x10U);
    }
    storage_set_key(&cpu->storage, 2 + draw(&chance, 4), keys[draw(&chance, COUNT_OF(keys))]);
    for (uint32_t r = 0; r < GENERAL_REGISTER_COUNT; r++) {
        cpu->general[r] = values[draw(&chance, COUNT_OF(values))];
    }
    cpu->general[CODE_BASE] = CODE;
    cpu->general[DATA_BASE] = DATA;
    const uint64_t key = draw(&chance, 2);
    const uint64_t program_mask = draw(&chance, 16);
    start(stand, key << 52 | program_mask << 24 | (CODE + 2 * draw(&chance, CODE_SIZE / 2)));
}

static void do_nothing(void *observer, Machine *machine) {
    (void)observer;
    (void)machine;
}

static bool are_alike(const Stand *one, const Stand *other) {
    const Cpu *a = one->cpu;
    const Cpu *b = other->cpu;
    return a->machine.now == b->machine.now && a->machine.state == b->machine.state &&
           psw_pack(&a->psw) == psw_pack(&b->psw) && one->springs == other->springs &&
           memcmp(a->general, b->general, sizeof a->general) == 0 &&
           memcmp(a->floating, b->floating, sizeof a->floating) == 0 &&
           memcmp(a->storage.bytes, b->storage.bytes, USED) == 0;
}

START_TEST(a_free_run_ends_as_single_steps_do) {
    const char *memory = _i % 4 == 3 ? "16M" : "12K";
    const char *model = _i % 2 == 0 ? "360" : "370";
    Stand *free = make_stand(memory, model, "on");
    Stand *stepped = make_stand(memory, model, "on");
    stepped->cpu->machine.observe = do_nothing;
    uint64_t chance = (uint64_t)_i;
    Time until = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        meddle(free, round, ~chance);
        meddle(stepped, round, ~chance);
        for (uint32_t part = 0; part < 4; part++) {
            until += 1 + draw(&chance, 200 * MICROSECOND);
            free->cpu->search.due = 0;
            room_catch_up(&free->room, until);
            room_catch_up(&stepped->room, until);
            ck_assert_msg(are_alike(free, stepped), "round %u", round);
        }
    }
}
END_TEST

/* Each is at 1000, and R12 points there. The flag at 1100 is zero. */
static const struct {
    uint16_t text[12];
    Time period;
} idle_loops[] = {
    {{0x9180, 0xC100, 0x4780, 0xC000}, 2600},                         /* TM, BZ */
    {{0x5810, 0xC100, 0x1211, 0x078C}, 2600},                         /* L, LTR, BZR */
    {{0xD503, 0xC100, 0xC104, 0x4780, 0xC000}, 4200},                 /* CLC, BE */
    {{0x9300, 0xC104, 0x47F0, 0xC000}, 2600},                         /* TS, B */
    {{0x8000, 0xC001, 0x8000, 0xC100, 0x47F0, 0xC000}, 3900},         /* SSM, SSM, B */
    {{0x9D00, 0x000C, 0x9180, 0xC100, 0x4780, 0xC000}, 3900},         /* TIO, TM, BZ */
    {{0x45E0, 0xC006, 0x07FC, 0x90EC, 0xC110, 0x07FE}, 3900},         /* BAL, BR; STM, BR */
    {{0x9601, 0xC104, 0x94FE, 0xC104, 0x4110, 0x0002, 0x061C}, 4550}, /* OI, NI, LA, BCTR */
};

/* Instruction by instruction, this would take weeks. */
START_TEST(a_loop_that_changes_nothing_is_skipped_by_whole_rounds) {
    Stand *stand = make_stand("8K", "360", "off");
    for (uint32_t i = 0; i < COUNT_OF(idle_loops[_i].text); i++) {
        put(stand->cpu, 0x1000 + 2 * i, 2, idle_loops[_i].text[i]);
    }
    stand->cpu->general[12] = 0x1000;
    start(stand, UINT64_C(0x1000));
    const Time period = idle_loops[_i].period;
    for (Time rounds = 1000; rounds * period < YEAR; rounds += rounds / 8) {
        ck_assert(room_run(&stand->room, rounds * period) == ROOM_TIME_UP);
        ck_assert_uint_eq(stand->cpu->machine.now, rounds * period);
        ck_assert_uint_eq(stand->cpu->psw.address, 0x1000);
    }
}
END_TEST

/* STCK; L 1,clock; XC clock; LTR 1,1; LA 1,0; BZ; and a branch to itself. The clock's bit 31 comes
 * on after 2^20 microseconds. */
START_TEST(a_loop_that_reads_the_clock_is_not_idle) {
    static const uint16_t text[] = {0xB205, 0xC100, 0x5810, 0xC100, 0xD707, 0xC100, 0xC100,
                                    0x1211, 0x4110, 0x0000, 0x078C, 0x47F0, 0xC016};
    Stand *stand = make_stand("8K", "370", "off");
    for (uint32_t i = 0; i < COUNT_OF(text); i++) {
        put(stand->cpu, 0x1000 + 2 * i, 2, text[i]);
    }
    stand->cpu->general[12] = 0x1000;
    start(stand, UINT64_C(0x1000));
    for (Time until = 0; room_run(&stand->room, until) == ROOM_TIME_UP; until += SECOND / 10) {
    }
    ck_assert_uint_eq(stand->cpu->machine.now / MILLISECOND, (1U << 20) / 1000);
}
END_TEST

/* Each block adds to R1 and goes to the next: LA 1,N(,1); LA 12,2048(,12); BR 12. */
START_TEST(code_may_fill_more_blocks_than_there_are_pages) {
    const uint32_t blocks = DECODED_PAGE_LIMIT - 2 + (uint32_t)_i;
    Stand *stand = make_stand("2M", "360", "off");
    put(stand->cpu, (blocks + 1) * STORAGE_BLOCK_SIZE, 2, 0x07FC);
    for (uint32_t addend = 1; addend <= 3; addend++) {
        for (uint32_t block = 1; block <= blocks; block++) {
            put(stand->cpu, block * STORAGE_BLOCK_SIZE, 4, 0x41101000 + addend);
            put(stand->cpu, block * STORAGE_BLOCK_SIZE + 4, 6, UINT64_C(0x41C0C80007FC));
        }
        stand->cpu->general[12] = STORAGE_BLOCK_SIZE;
        start(stand, STORAGE_BLOCK_SIZE);
        ck_assert(room_run(&stand->room, TIME_NEVER) == ROOM_IDLE);
    }
    ck_assert_uint_eq(stand->cpu->general[1], (uint64_t)blocks * (1 + 2 + 3));
}
END_TEST

void unit_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_free_run_ends_as_single_steps_do, 0, SEEDS);
    tcase_add_loop_test(tests, a_loop_that_changes_nothing_is_skipped_by_whole_rounds, 0,
                        COUNT_OF(idle_loops));
    tcase_add_test(tests, a_loop_that_reads_the_clock_is_not_idle);
    tcase_add_loop_test(tests, code_may_fill_more_blocks_than_there_are_pages, 0, 4);
}
