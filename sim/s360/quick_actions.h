/* The actions of decoded instructions, for the loop in quick.c to take in line. */
#ifndef ISERE_SIM_S360_QUICK_ACTIONS_H
#define ISERE_SIM_S360_QUICK_ACTIONS_H

#include "sim/s360/access.h"
#include "sim/s360/branch.h"
#include "sim/s360/character.h"
#include "sim/s360/fixed.h"
#include "sim/s360/floating.h"

/* What the loop keeps at hand. */
typedef struct Running {
    Cpu *cpu;
    uint8_t *bytes;
    const uint8_t *guards;
    Decoded *at;
    int64_t left;    /* nanoseconds until the end of the run */
    uint32_t target; /* of a branch */
} Running;

typedef enum Sequel {
    SEQUEL_NEXT,
    SEQUEL_CODED, /* the next, which may well test the condition code that this has set */
    SEQUEL_BRANCH,
    SEQUEL_DECLINED,
    SEQUEL_EXCEPTION, /* the one in the Cpu, after the instruction has done its work */
} Sequel;

static ALWAYS_INLINE uint32_t based(const Running *run) {
    return (run->cpu->addressing[run->at->base] + run->at->displacement) & ADDRESS_MASK;
}

static ALWAYS_INLINE uint32_t indexed(const Running *run) {
    const uint32_t *addressing = run->cpu->addressing;
    return (addressing[run->at->base] + addressing[run->at->second] + run->at->displacement) &
           ADDRESS_MASK;
}

static ALWAYS_INLINE uint32_t second_based(const Running *run) {
    return (run->cpu->addressing[run->at->second] + run->at->second_displacement) & ADDRESS_MASK;
}

static ALWAYS_INLINE bool may_fetch(const Running *run, uint32_t address, uint32_t size) {
    return LIKELY(address % size == 0) &&
           LIKELY(storage_permits(&run->cpu->storage, address, run->cpu->fetch_right));
}

/* Of 1, 2, 4 or 8 bytes. */
static ALWAYS_INLINE bool may_store(const Running *run, uint32_t address, uint32_t size) {
    uint32_t guards = 0;
    if (UNLIKELY(address % size != 0) ||
        UNLIKELY(!storage_permits(&run->cpu->storage, address, run->cpu->store_right))) {
        return false;
    }
    memcpy(&guards, run->guards + address / 2, (size + 1) / 2);
    return LIKELY(guards == 0);
}

static ALWAYS_INLINE bool may_store_field(const Running *run, uint32_t address, uint32_t length) {
    return LIKELY(
               storage_permits_field(&run->cpu->storage, address, length, run->cpu->store_right)) &&
           LIKELY(!decoded_guards(run->guards, address, length));
}

/* Fixed point. */

static ALWAYS_INLINE Sequel operate(Running *run,
                                    void (*operation)(Cpu *cpu, uint32_t r1, uint32_t operand),
                                    OperandPlace place, Coding coding) {
    uint32_t operand = place == IN_REGISTER ? run->cpu->general[run->at->second] : indexed(run);
    if (place >= IN_BYTE) {
        if (!may_fetch(run, operand, place == IN_WORD ? 4 : place == IN_HALF ? 2 : 1)) {
            return SEQUEL_DECLINED;
        }
        const uint8_t *bytes = run->bytes + operand;
        operand = place == IN_WORD   ? bytes_load32(bytes)
                  : place == IN_HALF ? (uint32_t)(int16_t)bytes_load16(bytes)
                                     : *bytes;
    }
    operation(run->cpu, run->at->first, operand);
    if (coding == CODING_SIGNED && fixed_overflows(run->cpu)) {
        run->cpu->exception = EXCEPTION_FIXED_OVERFLOW;
        return SEQUEL_EXCEPTION;
    }
    return coding == CODING_PLAIN ? SEQUEL_CODED : SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel store(Running *run, uint32_t size) {
    const uint32_t address = indexed(run);
    const uint32_t value = run->cpu->general[run->at->first];
    if (!may_store(run, address, size)) {
        return SEQUEL_DECLINED;
    }
    if (size == 4) {
        bytes_store32(run->bytes + address, value);
    } else if (size == 2) {
        bytes_store16(run->bytes + address, (uint16_t)value);
    } else {
        run->bytes[address] = (uint8_t)value;
    }
    return SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel move_multiple(Running *run, Access access) {
    const uint32_t address = based(run);
    const uint32_t first = run->at->first;
    const uint32_t count = (run->at->second - first) % GENERAL_REGISTER_COUNT + 1;
    if (address % 4 != 0 ||
        !(access == ACCESS_STORE ? may_store_field(run, address, 4 * count)
                                 : access_is_open(run->cpu, address, 4 * count))) {
        return SEQUEL_DECLINED;
    }
    uint8_t *word = run->bytes + address;
    for (uint32_t r = first; r < first + count; r++, word += 4) {
        if (access == ACCESS_STORE) {
            bytes_store32(word, run->cpu->general[r % GENERAL_REGISTER_COUNT]);
        } else {
            run->cpu->general[r % GENERAL_REGISTER_COUNT] = bytes_load32(word);
        }
    }
    return SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel shift_logical(Running *run, bool left) {
    const uint64_t value = run->cpu->general[run->at->first];
    const uint32_t count = based(run) % 64;
    run->cpu->general[run->at->first] = (uint32_t)(left ? value << count : value >> count);
    return SEQUEL_NEXT;
}

/* Floating point. */

static ALWAYS_INLINE Sequel operate_on_floats(Running *run, uint8_t opcode,
                                              FloatOperation *operation, uint64_t precision) {
    Cpu *cpu = run->cpu;
    const bool in_storage = s360_instruction_length(opcode) == 4;
    const uint32_t address = in_storage ? indexed(run) : 0;
    if (UNLIKELY(!float_is_register(run->at->first | (in_storage ? 0U : run->at->second))) ||
        (in_storage && !may_fetch(run, address, precision == FLOAT_LONG ? 8 : 4))) {
        return SEQUEL_DECLINED;
    }
    const uint64_t second = !in_storage ? cpu->floating[run->at->second / 2]
                            : precision == FLOAT_LONG
                                ? bytes_load64(run->bytes + address)
                                : (uint64_t)bytes_load32(run->bytes + address) << 32;
    const ProgramException exception = operation(cpu, &cpu->floating[run->at->first / 2], second);
    if (UNLIKELY(exception != EXCEPTION_NONE)) {
        cpu->exception = exception;
        return SEQUEL_EXCEPTION;
    }
    return SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel store_float(Running *run, uint32_t size) {
    const uint32_t address = indexed(run);
    if (UNLIKELY(!float_is_register(run->at->first)) || !may_store(run, address, size)) {
        return SEQUEL_DECLINED;
    }
    const uint64_t bits = run->cpu->floating[run->at->first / 2];
    if (size == 8) {
        bytes_store64(run->bytes + address, bits);
    } else {
        bytes_store32(run->bytes + address, (uint32_t)(bits >> 32));
    }
    return SEQUEL_NEXT;
}

/* Bytes and strings. */

static ALWAYS_INLINE Sequel test_immediate(Running *run, bool under_mask) {
    const uint32_t address = based(run);
    const uint8_t immediate = run->at->first;
    if (!may_fetch(run, address, 1)) {
        return SEQUEL_DECLINED;
    }
    const uint8_t byte = run->bytes[address];
    run->cpu->psw.condition = under_mask ? condition_under_mask(byte, immediate)
                                         : condition_of_order(byte < immediate, immediate < byte);
    return SEQUEL_CODED;
}

static ALWAYS_INLINE Sequel store_immediate(Running *run, Combination how) {
    const uint32_t address = based(run);
    if (!may_store(run, address, 1)) {
        return SEQUEL_DECLINED;
    }
    const uint8_t byte = combine(how, run->bytes[address], run->at->first);
    run->bytes[address] = byte;
    if (how >= COMBINE_AND) {
        run->cpu->psw.condition = byte != 0;
    }
    return SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel move_characters(Running *run) {
    const uint32_t to = based(run);
    const uint32_t from = second_based(run);
    const uint32_t length = run->at->first + 1U;
    if (!may_store_field(run, to, length) || !access_is_open(run->cpu, from, length) ||
        to - from < length) {
        return SEQUEL_DECLINED;
    }
    memmove(run->bytes + to, run->bytes + from, length);
    run->left -= length * TIME_PER_BYTE;
    return SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel compare_characters(Running *run) {
    const uint32_t first = based(run);
    const uint32_t second = second_based(run);
    const uint32_t length = run->at->first + 1U;
    if (!access_is_open(run->cpu, first, length) || !access_is_open(run->cpu, second, length)) {
        return SEQUEL_DECLINED;
    }
    const int order = memcmp(run->bytes + first, run->bytes + second, length);
    run->cpu->psw.condition = condition_of_order(order < 0, 0 < order);
    run->left -= length * TIME_PER_BYTE;
    return SEQUEL_CODED;
}

/* Branches. Each takes its target before it changes a register. */

typedef enum BranchForm {
    TO_ADDRESS,
    TO_REGISTER, /* and nowhere if that is 0 */
} BranchForm;

static ALWAYS_INLINE bool aim(Running *run, BranchForm form) {
    run->target =
        form == TO_ADDRESS ? indexed(run) : run->cpu->general[run->at->second] & ADDRESS_MASK;
    return form == TO_ADDRESS || run->at->second != 0;
}

static ALWAYS_INLINE Sequel branch_on_condition(Running *run, BranchForm form) {
    if ((run->at->first << run->cpu->psw.condition & 8) == 0 || !aim(run, form)) {
        return SEQUEL_NEXT;
    }
    return UNLIKELY(run->target == run->at->address) ? SEQUEL_DECLINED : SEQUEL_BRANCH;
}

static ALWAYS_INLINE Sequel branch_and_link(Running *run, BranchForm form) {
    const bool branches = aim(run, form);
    const uint32_t length = form == TO_ADDRESS ? 4 : 2;
    run->cpu->general[run->at->first] = link_word(run->cpu, length, run->at->address + length);
    return branches ? SEQUEL_BRANCH : SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel branch_on_count(Running *run, BranchForm form) {
    const bool branches = aim(run, form);
    return --run->cpu->general[run->at->first] != 0 && branches ? SEQUEL_BRANCH : SEQUEL_NEXT;
}

static ALWAYS_INLINE Sequel branch_on_index(Running *run, bool high) {
    run->target = based(run);
    return step_index(run->cpu, run->at->first, run->at->second) == high ? SEQUEL_BRANCH
                                                                         : SEQUEL_NEXT;
}

/* ROW(mnemonic, what it does to `run`), beside FIXED_OPERATIONS and FLOAT_INSTRUCTIONS. */
/* clang-format off */
#define OTHER_ACTIONS(ROW) \
    ROW(ST,   store(run, 4)) \
    ROW(STH,  store(run, 2)) \
    ROW(STC,  store(run, 1)) \
    ROW(STD,  store_float(run, 8)) \
    ROW(STE,  store_float(run, 4)) \
    ROW(LM,   move_multiple(run, ACCESS_FETCH)) \
    ROW(STM,  move_multiple(run, ACCESS_STORE)) \
    ROW(SLL,  shift_logical(run, true)) \
    ROW(SRL,  shift_logical(run, false)) \
    ROW(CLI,  test_immediate(run, false)) \
    ROW(TM,   test_immediate(run, true)) \
    ROW(MVI,  store_immediate(run, COMBINE_MOVE)) \
    ROW(NI,   store_immediate(run, COMBINE_AND)) \
    ROW(OI,   store_immediate(run, COMBINE_OR)) \
    ROW(XI,   store_immediate(run, COMBINE_XOR)) \
    ROW(MVC,  move_characters(run)) \
    ROW(CLC,  compare_characters(run)) \
    ROW(BC,   branch_on_condition(run, TO_ADDRESS)) \
    ROW(BCR,  branch_on_condition(run, TO_REGISTER)) \
    ROW(BAL,  branch_and_link(run, TO_ADDRESS)) \
    ROW(BALR, branch_and_link(run, TO_REGISTER)) \
    ROW(BCT,  branch_on_count(run, TO_ADDRESS)) \
    ROW(BCTR, branch_on_count(run, TO_REGISTER)) \
    ROW(BXH,  branch_on_index(run, true)) \
    ROW(BXLE, branch_on_index(run, false))
/* clang-format on */

#endif
