#include "sim/pdp8/processor.h"

#include "sim/pdp8/perform.h"

enum {
    FIRST_TO_WRAP = PDP8_WORD_MASK - 1, /* a skip from there leads to 0 */
    ACTION_TAD = ACTION_REFERENCE + PDP8_TAD * MODE_COUNT + MODE_DIRECT,
};

/* An indirect store is caught as it is made, and any other before its instruction. */
static ALWAYS_INLINE bool is_trapped(const Pdp8 *pdp8, uint32_t word, uint32_t at) {
    const uint32_t field = pdp8->registers.instruction_field;
    const uint32_t address = direct_address(word, at);
    if (LIKELY((pdp8->marked[field | at] | pdp8->watched[field | address]) == 0)) {
        return false;
    }
    const uint32_t opcode = word >> PDP8_OPCODE_SHIFT;
    const Mode mode = mode_of(word, address);
    return pdp8->marked[field | at] ||
           (mode == MODE_DIRECT ? opcode == PDP8_ISZ || opcode == PDP8_DCA
                                : mode == MODE_AUTOINDEX && opcode < PDP8_IOT);
}

static ALWAYS_INLINE Sequel leave_undone(Running *run) {
    leave_for_trap(run);
    return SEQUEL_THERE;
}

void processor_start(Pdp8 *pdp8) {
    for (uint32_t word = 0; word <= PDP8_WORD_MASK; word++) {
        decode(&pdp8->timing, word, PDP8_PAGE_MASK, &pdp8->meanings[word]);
    }
}

/* In page 0 the current page has the autoindex registers, so that `meanings` do not hold there. */
static NEVER_INLINE void learn_slowly(const Pdp8 *pdp8, Cell *cell, uint32_t at) {
    decode(&pdp8->timing, cell->word, at, cell);
    if (at >= FIRST_TO_WRAP || (pdp8->machine.traps.armed && is_trapped(pdp8, cell->word, at))) {
        cell->action = ACTION_CAREFUL;
        cell->time = 0;
    }
}

static ALWAYS_INLINE Sequel learn(const Pdp8 *pdp8, Running *run) {
    Cell *cell = run->cell;
    const uint32_t at = pc_of(run);
    const uint32_t word = cell->word;
    run->time_left += cell->time;
    if (UNLIKELY(at <= PDP8_OFFSET_MASK || at >= FIRST_TO_WRAP) ||
        (UNLIKELY(pdp8->machine.traps.armed) && is_trapped(pdp8, word, at))) {
        learn_slowly(pdp8, cell, at);
        run->action = cell->action;
        return SEQUEL_THERE;
    }
    const Cell *meaning = &pdp8->meanings[word];
    const bool references = word >> PDP8_OPCODE_SHIFT < PDP8_IOT;
    cell->operand =
        (uint16_t)(meaning->operand & (references ? at | PDP8_OFFSET_MASK : UINT16_MAX));
    cell->time = meaning->time;
    cell->head = meaning->head;
    run->action = meaning->action;
    return SEQUEL_THERE;
}

/* ROW(name, action, work). The work gives its Sequel. An IOT is left undone. */
/* clang-format off */
#define REFERENCE_ROW(ROW, function, opcode, mode) \
    ROW(opcode##_##mode, ACTION_REFERENCE + PDP8_##opcode * MODE_COUNT + MODE_##mode, \
        function(pdp8, run, instruction->operand, PDP8_##opcode, MODE_##mode))
#define REFERENCE_ROWS(ROW, function, opcode) \
    REFERENCE_ROW(ROW, function, opcode, DIRECT) \
    REFERENCE_ROW(ROW, function, opcode, INDIRECT) \
    REFERENCE_ROW(ROW, function, opcode, AUTOINDEX)
#define OPERATE_ROW(ROW, bits) \
    ROW(OPERATE_##bits, ACTION_GROUP_1 + (bits), operate(pdp8, run, instruction->operand, bits)) \
    ROW(SKIP_##bits, ACTION_SKIP + (bits), skip(run, instruction->operand, bits))
#define OPERATE_ROWS(ROW, a, b, c, d) \
    OPERATE_ROW(ROW, a) OPERATE_ROW(ROW, b) OPERATE_ROW(ROW, c) OPERATE_ROW(ROW, d)
#define ACTIONS(ROW) \
    ROW(DECODE, ACTION_DECODE, learn(pdp8, run)) \
    REFERENCE_ROWS(ROW, reference, AND) \
    REFERENCE_ROWS(ROW, reference, TAD) \
    REFERENCE_ROWS(ROW, reference, ISZ) \
    REFERENCE_ROWS(ROW, reference, DCA) \
    REFERENCE_ROWS(ROW, jump, JMS) \
    REFERENCE_ROWS(ROW, jump, JMP) \
    ROW(IOT, ACTION_IOT, SEQUEL_END) \
    OPERATE_ROWS(ROW, 0, 1, 2, 3) \
    OPERATE_ROWS(ROW, 4, 5, 6, 7) \
    OPERATE_ROWS(ROW, 8, 9, 10, 11) \
    OPERATE_ROWS(ROW, 12, 13, 14, 15) \
    ROW(SELDOM, ACTION_SELDOM, operate_seldom(pdp8, run, run->cell->word)) \
    ROW(CAREFUL, ACTION_CAREFUL, leave_undone(run))
/* clang-format on */

static ALWAYS_INLINE Sequel step(Pdp8 *pdp8, Running *run, const Cell *instruction) {
#define CASE(name, action, work)                                                                   \
    case action:                                                                                   \
        sequel = (work);                                                                           \
        break;
    Sequel sequel = SEQUEL_END;
    run->time_left -= instruction->time;
    switch (instruction->action) {
        ACTIONS(CASE)
    default:
        break;
    }
    if (sequel == SEQUEL_NEXT || sequel == SEQUEL_SKIP) {
        go_to(run, pc_of(run) + 1 + (sequel == SEQUEL_SKIP));
    }
    return sequel;
}

/* Each action starts a line of the host's cache. Else the loop's speed changes by a fifth with the
 * place that the linker happens to give it. */
#if HAS_GNU_EXTENSIONS && !defined(__clang__)
#define ALIGNS_ITS_LABELS __attribute__((optimize("align-jumps=64")))
#else
#define ALIGNS_ITS_LABELS
#endif

/* Each action jumps to the next by itself, which the host foresees better than one switch. A skip
 * is a jump too, so that no fetch need wait for the data that decide it. The commonest action
 * is tested for, which is cheaper still. Returns the last sequel. */
static NEVER_INLINE ALIGNS_ITS_LABELS Sequel run_freely(Pdp8 *pdp8, Running *state) {
    Running running = *state;
    Running *const run = &running;
    Sequel sequel;
#if HAS_GNU_EXTENSIONS
#define LABEL(name, action, work) [action] = &&run_##name,
#define THREAD(name, code, work)                                                                   \
    run_##name : instruction = run->cell;                                                          \
    run->time_left -= instruction->time;                                                           \
    sequel = (work);                                                                               \
    if (sequel == SEQUEL_SKIP) {                                                                   \
        goto skipping;                                                                             \
    }                                                                                              \
    run->cell += sequel == SEQUEL_NEXT;                                                            \
    if (UNLIKELY(sequel == SEQUEL_END || run->time_left < 0)) {                                    \
        goto end;                                                                                  \
    }                                                                                              \
    if ((code) != ACTION_DECODE && run->cell->action == ACTION_TAD) {                              \
        goto run_TAD_DIRECT;                                                                       \
    }                                                                                              \
    next = labels[(code) == ACTION_DECODE ? run->action : run->cell->action];                      \
    __asm__ volatile("" : "+r"(next) : "i"(code)); /* or GCC would merge the jumps */              \
    goto *next;
    static const void *const labels[] = {ACTIONS(LABEL)};
    const Cell *instruction;
    const void *next;
    goto *labels[run->cell->action];
    ACTIONS(THREAD)
skipping:
    run->cell += 2;
    if (LIKELY(run->time_left >= 0)) {
        goto *labels[run->cell->action];
    }
end:
#else
    do {
        sequel = step(pdp8, run, run->cell);
    } while (sequel != SEQUEL_END && run->time_left >= 0);
#endif
    *state = running;
    return sequel;
}

static ALWAYS_INLINE bool is_due_for_trap(const Pdp8 *pdp8, uint32_t at) {
    const uint32_t address = pdp8->registers.instruction_field | at;
    return address >= pdp8->machine.storage_size ||
           traps_are_due(&pdp8->machine.traps, address, sizeof at);
}

static void write_back(Pdp8 *pdp8, const Running *run, Time deadline) {
    pdp8->registers.pc = pc_of(run);
    pdp8->registers.lac = run->lac;
    pdp8->machine.now = deadline - 1 - (Time)run->time_left;
}

/* Returns whether the room has halted. */
static bool spring_traps(Pdp8 *pdp8, const Running *run, Time deadline) {
    Traps *traps = &pdp8->machine.traps;
    const bool trapped = is_trapped(pdp8, run->cell->word, pc_of(run));
    if (!trapped && !is_due_for_trap(pdp8, pc_of(run))) {
        return false;
    }
    write_back(pdp8, run, deadline);
    if (traps_spring(&pdp8->machine)) {
        return true;
    }
    /* A store to a direct address does not look whether that is watched. */
    const uint32_t direct = direct_address(run->cell->word, pc_of(run));
    traps->alerted |=
        traps->on_stores && pdp8->watched[pdp8->registers.instruction_field | direct] && trapped;
    return false;
}

/* One instruction, with all that the free loop leaves out. The jump after a CIF ends the loop,
 * since an interrupt may then be due. */
static ALWAYS_INLINE Sequel step_carefully(Pdp8 *pdp8, Running *run, Time deadline) {
    Registers *registers = &pdp8->registers;
    if (UNLIKELY(pdp8->machine.traps.armed) && spring_traps(pdp8, run, deadline)) {
        return SEQUEL_END;
    }
    Cell instruction = *run->cell;
    if (instruction.action <= ACTION_CAREFUL) {
        decode(&pdp8->timing, run->cell->word, pc_of(run), &instruction);
    }
    const uint32_t opcode = run->cell->word >> PDP8_OPCODE_SHIFT;
    const bool changes_field =
        registers->interrupt_inhibited && (opcode == PDP8_JMS || opcode == PDP8_JMP);
    if (changes_field) {
        registers->interrupt_inhibited = false;
        registers->instruction_field = registers->instruction_buffer;
    }
    const Sequel sequel = step(pdp8, run, &instruction);
    return changes_field ? SEQUEL_END : sequel;
}

static ALWAYS_INLINE bool needs_care(const Pdp8 *pdp8, const Running *run) {
    return pdp8->registers.interrupt_inhibited || run->cell->action == ACTION_CAREFUL ||
           (pdp8->machine.traps.armed && is_due_for_trap(pdp8, pc_of(run)));
}

bool processor_execute(Pdp8 *pdp8, Time deadline) {
    const Registers *registers = &pdp8->registers;
    const int64_t allowed = (int64_t)(deadline - 1 - pdp8->machine.now);
    Cell *field = &pdp8->memory[registers->instruction_field];
    Running run = {&field[registers->pc], field, 0, registers->lac, allowed};
    Sequel sequel;
    do {
        sequel =
            needs_care(pdp8, &run) ? step_carefully(pdp8, &run, deadline) : run_freely(pdp8, &run);
        run.time_left += run.time_left < -TRAP_LOAN / 2 ? TRAP_LOAN : 0;
    } while (sequel != SEQUEL_END && run.time_left >= 0);
    write_back(pdp8, &run, deadline);
    return run.time_left != allowed;
}

void processor_review_traps(Machine *machine) {
    Pdp8 *pdp8 = (Pdp8 *)machine;
    const Traps *traps = &machine->traps;
    for (uint32_t address = 0; address < machine->storage_size; address++) {
        pdp8->memory[address].action = ACTION_DECODE;
        pdp8->marked[address] = traps->armed && traps->marked[address] != 0;
        pdp8->watched[address] = traps->on_stores && traps_cover(traps, address, 1);
    }
}

bool processor_will_store(const Pdp8 *pdp8) {
    const Registers *registers = &pdp8->registers;
    const uint32_t word = processor_next_instruction(pdp8);
    const uint32_t opcode = word >> PDP8_OPCODE_SHIFT;
    uint32_t address = direct_address(word, registers->pc);
    uint32_t field = registers->instruction_field;
    if (opcode < PDP8_IOT && (word & PDP8_INDIRECT) != 0) {
        if ((address & AUTOINDEX_MASK) == AUTOINDEX) {
            return true;
        }
        address = processor_read(pdp8, field | address);
        field = registers->data_field;
    }
    switch (opcode) {
    case PDP8_ISZ:
        return true;
    case PDP8_DCA:
        return processor_read(pdp8, field | address) != (registers->lac & PDP8_WORD_MASK);
    case PDP8_JMS:
        return processor_read(pdp8, registers->instruction_buffer | address) !=
               ((registers->pc + 1) & PDP8_WORD_MASK);
    case PDP8_OPR:
        return registers->eae.mode_b && (word & GROUP_2) != 0 && (word & GROUP_3) != 0 &&
               (word & EAE_CODE) != 0;
    default:
        return false;
    }
}
