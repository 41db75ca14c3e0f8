/* What each decoded instruction does. It is for processor.c alone, whose loop is compiled together
 * with it, and counts the time. */
#ifndef ISERE_SIM_PDP8_PERFORM_H
#define ISERE_SIM_PDP8_PERFORM_H

#include "sim/core/old_behaviour.h"
#include "sim/pdp8/decode.h"
#include "sim/pdp8/eae.h"

static inline uint32_t rotate_left(uint32_t lac, uint32_t places) {
    return (lac << places | lac >> (13 - places)) & LINK_AND_AC;
}

/* Both ways at once is not defined, but programs tell the models apart by it. Of the first
 * model they know only that it is not as the 8/I, so the OR is unverified. */
static uint32_t rotate_both_ways(const Pdp8 *pdp8, uint32_t lac, uint32_t word, uint32_t at) {
    const uint32_t places = (word & TWICE) != 0 ? 2 : 1;
    if (pdp8->model == MODEL_8 &&
        !room_behaves_as_of_old(pdp8->machine.room, OLD_MODEL_8_ROTATIONS)) {
        return rotate_left(lac, places) | rotate_left(lac, 13 - places);
    }
    if (pdp8->model != MODEL_8E) {
        return rotate_left(lac, places) & rotate_left(lac, 13 - places);
    }
    return places == 1 ? lac & (LINK | word)
                       : (lac & LINK) | (at & PDP8_PAGE_MASK) | (word & PDP8_OFFSET_MASK);
}

static ALWAYS_INLINE bool skips(uint32_t lac, uint32_t word) {
    const uint32_t facts = ((lac & SIGN) != 0 ? SMA : 0U) |
                           ((lac & PDP8_WORD_MASK) == 0 ? SZA : 0U) |
                           ((lac & LINK) != 0 ? SNL : 0U);
    return ((facts & word) != 0) != ((word & REVERSE_SKIP) != 0);
}

typedef enum Sequel {
    SEQUEL_NEXT,
    SEQUEL_SKIP,
    SEQUEL_THERE, /* the instruction has said which is next */
    SEQUEL_END,   /* likewise, and the loop ends */
} Sequel;

/* What the loop keeps in the host's registers. */
typedef struct Running {
    Cell *cell; /* the instruction's */
    Cell *field;
    uint32_t action; /* that has just been learnt, which so need not be read back */
    uint32_t lac;
    int64_t time_left; /* until the last nanosecond in which an instruction may start */
} Running;

/* The loop tests only its time, so a trap ends it by borrowing more than it can have. */
#define TRAP_LOAN (INT64_MAX / 8)

static ALWAYS_INLINE void leave_for_trap(Running *run) {
    run->time_left -= TRAP_LOAN;
}

static ALWAYS_INLINE void store(Pdp8 *pdp8, Running *run, uint32_t address, uint32_t value) {
    if (UNLIKELY(processor_store(pdp8, address, value))) {
        leave_for_trap(run);
    }
}

static ALWAYS_INLINE uint32_t pc_of(const Running *run) {
    return (uint32_t)(run->cell - run->field);
}

static ALWAYS_INLINE void go_to(Running *run, uint32_t address) {
    run->cell = &run->field[address & PDP8_WORD_MASK];
}

static ALWAYS_INLINE uint32_t defer(Running *run, uint32_t address, Mode mode) {
    if (mode == MODE_AUTOINDEX) {
        processor_set_word(&run->field[address], run->field[address].word + 1U);
    }
    return mode == MODE_DIRECT ? address : run->field[address].word;
}

static ALWAYS_INLINE Sequel reference(Pdp8 *pdp8, Running *run, uint32_t operand, Pdp8Opcode opcode,
                                      Mode mode) {
    const uint32_t address =
        defer(run, operand, mode) | (mode == MODE_DIRECT ? 0 : pdp8->registers.data_field);
    const uint32_t word = (mode == MODE_DIRECT ? run->field : pdp8->memory)[address].word;
    const uint32_t result = (opcode == PDP8_DCA ? run->lac : word + 1) & PDP8_WORD_MASK;
    if (opcode == PDP8_AND || opcode == PDP8_TAD) {
        run->lac = opcode == PDP8_AND ? run->lac & (word | LINK) : (run->lac + word) & LINK_AND_AC;
        return SEQUEL_NEXT;
    }
    if (mode == MODE_DIRECT) {
        processor_set_word(&run->field[address], result);
    } else {
        store(pdp8, run, address, result);
    }
    if (opcode == PDP8_DCA) {
        run->lac &= LINK;
    }
    return opcode == PDP8_ISZ && UNLIKELY(result == 0) ? SEQUEL_SKIP : SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel jump(Pdp8 *pdp8, Running *run, uint32_t operand, Pdp8Opcode opcode,
                                 Mode mode) {
    const uint32_t address = defer(run, operand, mode);
    if (opcode == PDP8_JMS) {
        store(pdp8, run, pdp8->registers.instruction_field | address, pc_of(run) + 1);
        go_to(run, address + 1);
    } else {
        run->cell = &run->field[address];
    }
    return SEQUEL_THERE;
}

/* `bits` are its rotation and IAC. */
static ALWAYS_INLINE uint32_t operate_group_1(const Pdp8 *pdp8, uint32_t lac, uint32_t word,
                                              uint32_t at, uint32_t bits) {
    static const uint32_t complements[] = {0, LINK, PDP8_WORD_MASK, LINK_AND_AC};
    lac = ((lac ^ complements[(word & (CMA | CML)) / CML]) + (bits & IAC)) & LINK_AND_AC;
    switch (bits & ROTATION) {
    case 0:
        return lac;
    case RAL:
        return rotate_left(lac, 1);
    case RAL | TWICE:
        return rotate_left(lac, 2);
    case RAR:
        return rotate_left(lac, 12);
    case RAR | TWICE:
        return rotate_left(lac, 11);
    case TWICE:
        return pdp8->model == MODEL_8E ? (lac & LINK) | (lac >> 6 & 077) | (lac & 077) << 6 : lac;
    default:
        return rotate_both_ways(pdp8, lac, word, at);
    }
}

static ALWAYS_INLINE Sequel operate_eae(Pdp8 *pdp8, Running *run, uint32_t word) {
    Registers *registers = &pdp8->registers;
    const Traps *traps = &pdp8->machine.traps;
    registers->pc = (pc_of(run) + 1) & PDP8_WORD_MASK;
    registers->lac = run->lac;
    run->time_left -= eae_operate(pdp8, word);
    go_to(run, registers->pc);
    run->lac = registers->lac;
    if (UNLIKELY(traps->armed) && (traps->alerted || traps_see_change(traps, sizeof word))) {
        leave_for_trap(run);
    }
    return SEQUEL_THERE;
}

static ALWAYS_INLINE Sequel operate_seldom(Pdp8 *pdp8, Running *run, uint32_t word) {
    if ((word & GROUP_3) != 0) {
        return operate_eae(pdp8, run, word);
    }
    const uint32_t at = pc_of(run);
    go_to(run, at + 1 + skips(run->lac, word));
    run->lac &= (word & CLA) != 0 ? LINK : LINK_AND_AC;
    run->lac |= (word & OSR) != 0 ? pdp8->switches : 0;
    if ((word & HLT) != 0) {
        const uint32_t field = pdp8->registers.instruction_field;
        machine_stop(&pdp8->machine, "halted at %05o, PC %05o, L %o, AC %04o", field | at,
                     field | pc_of(run), run->lac >> FIELD_SHIFT, run->lac & PDP8_WORD_MASK);
    }
    return (word & HLT) == 0 ? SEQUEL_THERE : SEQUEL_END;
}

static ALWAYS_INLINE Sequel operate(const Pdp8 *pdp8, Running *run, uint32_t operand,
                                    uint32_t bits) {
    run->lac = operate_group_1(pdp8, run->lac & operand, run->cell->word, pc_of(run), bits);
    return SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel skip(Running *run, uint32_t operand, uint32_t conditions) {
    const uint32_t lac = run->lac;
    run->lac &= operand;
    return skips(lac, conditions << 3) ? SEQUEL_SKIP : SEQUEL_NEXT;
}

#endif
