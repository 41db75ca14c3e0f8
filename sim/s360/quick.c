#include "sim/s360/quick.h"

#include "sim/s360/plain.h"
#include "sim/s360/quick_actions.h"

#define LONGEST_RUN (3600 * SECOND) /* a deadline may be never */

/* Each expansion defines ACTION(mnemonic, work) first. */
#define FIXED_ACTION(mnemonic, operation, place, coding)                                           \
    ACTION(mnemonic, operate(run, operation, place, coding))
#define FLOAT_INSTRUCTION(mnemonic, operation, precision)                                          \
    ACTION(mnemonic, operate_on_floats(run, S360_OP_##mnemonic, operation, precision))
#define ALL_ACTIONS FIXED_OPERATIONS(FIXED_ACTION) FLOAT_INSTRUCTIONS OTHER_ACTIONS(ACTION)

static const bool has_action[256] = {
#define ACTION(mnemonic, work) [S360_OP_##mnemonic] = true,
    ALL_ACTIONS
#undef ACTION
};

/* Where the loop goes from an entry. */
typedef enum Way {
    WAY_ON,    /* to the entry at which it now stands */
    WAY_FAR,   /* to the target, whose entry is to be sought */
    WAY_PLAIN, /* through this entry's plain function */
    WAY_EXCEPTION,
    WAY_OUT, /* before this entry, as the time is up */
    WAY_STUCK,
    WAY_IDLE,
} Way;

/* A branch remembers its target's entry, so the host need not wait for the address. */
static ALWAYS_INLINE Way pass(Running *run, Sequel sequel, uint8_t opcode) {
    if (sequel == SEQUEL_DECLINED) {
        return WAY_PLAIN;
    }
    run->left -= (int64_t)instruction_time(opcode);
    if (sequel == SEQUEL_EXCEPTION) {
        return WAY_EXCEPTION;
    }
    if (sequel != SEQUEL_BRANCH) {
        run->at += s360_instruction_length(opcode) / 2;
    } else if (LIKELY(run->target == run->at->target)) {
        run->at += run->at->jump;
    } else {
        return WAY_FAR;
    }
    return LIKELY(run->left > 0) ? WAY_ON : WAY_OUT;
}

/* A test and its BC are one action, which spares the host a jump. */
static ALWAYS_INLINE Way follow(Running *run, Sequel sequel, uint8_t opcode) {
    const Way way = pass(run, sequel, opcode);
    return sequel == SEQUEL_CODED && way == WAY_ON && LIKELY(run->at->action == S360_OP_BC)
               ? pass(run, branch_on_condition(run, TO_ADDRESS), S360_OP_BC)
               : way;
}

static ALWAYS_INLINE Way seek(Running *run) {
    Cpu *cpu = run->cpu;
    if (UNLIKELY(run->left <= 0) || !may_fetch(run, run->target, 2)) {
        cpu->psw.address = run->target;
        run->at = NULL;
        return run->left <= 0 ? WAY_OUT : WAY_STUCK;
    }
    run->at = decoded_find(cpu->storage.decodings, run->target);
    return WAY_ON;
}

static ALWAYS_INLINE Way branch_far(Running *run) {
    Decoded *branch = run->at;
    if (UNLIKELY(branch->target >= TARGET_IDLE) && run->left > TIME_OTHER) {
        return WAY_IDLE;
    }
    if ((run->target ^ branch->address) >= STORAGE_BLOCK_SIZE || run->target % 2 != 0 ||
        branch->target >= TARGET_IDLE) {
        return seek(run);
    }
    branch->target = run->target;
    branch->jump = (int16_t)(((int32_t)run->target - (int32_t)branch->address) / 2);
    run->at += branch->jump;
    return run->left > 0 ? WAY_ON : WAY_OUT;
}

/* An instruction may change the traps, and then the entry is not to be looked at again. */
static ALWAYS_INLINE Way run_plainly(Running *run, Time end) {
    Cpu *cpu = run->cpu;
    const Traps *traps = &cpu->machine.traps;
    do {
        const uint32_t at = run->at->address;
        const uint8_t *text = run->bytes + at;
        const uint32_t length = s360_instruction_length(text[0]);
        cpu->psw.address = at;
        cpu->opcode = text[0];
        cpu->machine.now = end - (Time)run->left + instruction_time(text[0]);
        const uint32_t next = plain_dispatch(cpu, text, at);
        run->left = (int64_t)(end - cpu->machine.now);
        if (UNLIKELY(cpu->deadline == 0 || traps_see_change(traps, sizeof(uint32_t)))) {
            cpu->psw.address = next & ADDRESS_MASK;
            run->at = NULL;
            return WAY_OUT;
        }
        if (UNLIKELY(next != at + length || (next ^ at) >= STORAGE_BLOCK_SIZE || run->left <= 0)) {
            run->target = next & ADDRESS_MASK;
            return seek(run);
        }
        run->at += length / 2;
    } while (run->at->action == ACTION_PLAIN);
    return WAY_ON;
}

static ALWAYS_INLINE Way run_special(Running *run) {
    Decoded *entry = run->at;
    switch (entry->action) {
    case ACTION_UNDECODED:
        decoded_decode(run->cpu->storage.decodings, entry, has_action);
        return WAY_ON;
    case ACTION_ONWARD:
        run->target = entry->address & ADDRESS_MASK;
        return seek(run);
    case ACTION_ACROSS:
        return access_is_open(run->cpu, entry->address, LONGEST_INSTRUCTION) ? WAY_PLAIN
                                                                             : WAY_STUCK;
    default:
        return WAY_STUCK;
    }
}

/* Each action jumps to the next by itself, which the host foresees better than one switch. */
QuickEnd quick_run(Cpu *cpu, Decoded **branch) {
    const Time length = MINIMUM(cpu->deadline - cpu->machine.now, LONGEST_RUN);
    const Time end = cpu->machine.now + length;
    Running running = {cpu,  cpu->storage.bytes, cpu->storage.decodings->guards,
                       NULL, (int64_t)length,    cpu->psw.address};
    Running *const run = &running;
    Way way = seek(run);
#if HAS_GNU_EXTENSIONS
#define ACTION(mnemonic, work) [S360_OP_##mnemonic] = &&run_##mnemonic,
    static const void *const labels[256] = {
        [ACTION_UNDECODED] = &&special, [ACTION_ACROSS] = &&special, [ACTION_ONWARD] = &&special,
        [ACTION_TRAP] = &&special,      [ACTION_PLAIN] = &&plain,    ALL_ACTIONS};
#undef ACTION
#define GO_ON(mark)                                                                                \
    if (LIKELY(way == WAY_ON)) {                                                                   \
        const void *next = labels[run->at->action];                                                \
        __asm__ volatile("" : "+r"(next) : "i"(mark)); /* or GCC would merge the jumps */          \
        goto *next;                                                                                \
    }                                                                                              \
    if (way == WAY_FAR) {                                                                          \
        goto far;                                                                                  \
    }                                                                                              \
    if (way == WAY_PLAIN) {                                                                        \
        goto plain;                                                                                \
    }                                                                                              \
    goto out;
#define ACTION(mnemonic, work)                                                                     \
    run_##mnemonic : way = follow(run, work, S360_OP_##mnemonic);                                  \
    GO_ON(S360_OP_##mnemonic)
    GO_ON(-1)
    ALL_ACTIONS
far:
    way = branch_far(run);
    GO_ON(-2)
plain:
    way = run_plainly(run, end);
    GO_ON(ACTION_PLAIN)
special:
    way = run_special(run);
    GO_ON(ACTION_UNDECODED)
out:
#else
#define ACTION(mnemonic, work)                                                                     \
    case S360_OP_##mnemonic:                                                                       \
        way = follow(run, work, S360_OP_##mnemonic);                                               \
        break;
    while (way == WAY_ON) {
        switch (run->at->action) {
            ALL_ACTIONS
        default:
            way = run->at->action == ACTION_PLAIN ? WAY_PLAIN : run_special(run);
        }
        way = way == WAY_FAR ? branch_far(run) : way == WAY_PLAIN ? run_plainly(run, end) : way;
    }
#endif
    cpu->machine.now = end - (Time)run->left;
    if (way == WAY_IDLE) {
        *branch = run->at;
        cpu->psw.address = run->target;
    } else if (run->at != NULL) {
        cpu->psw.address = run->at->address & ADDRESS_MASK;
    }
    if (way == WAY_EXCEPTION) {
        cpu->opcode = run->bytes[cpu->psw.address];
        psw_raise(cpu, cpu->exception);
    }
    return way == WAY_IDLE ? QUICK_AT_IDLE_LOOP : way == WAY_STUCK ? QUICK_STUCK : QUICK_FREE;
}
