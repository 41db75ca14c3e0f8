#include "sim/s360/idle_loop.h"

#include "sim/s360/access.h"
#include "sim/s360/channel_set.h"
#include "sim/s360/plain.h"

/* A machine that computes is searched less and less often. */
#define SHORTEST_INTERVAL MILLISECOND
#define LONGEST_INTERVAL (64 * MILLISECOND)

#define LONGEST_SKIP (3600 * SECOND) /* a deadline may be never */

enum {
    LONGEST_ROUND = 32, /* instructions */
    DOUBTS = 4,         /* the branch stops asking after so many searches in vain */
    ROUNDS = 2,         /* the first may have begun with stale registers */
};

/* All that a round could change but for what it overwrites. Test I/O may store a CSW. */
typedef struct Mark {
    uint32_t general[GENERAL_REGISTER_COUNT];
    uint64_t floating[FLOAT_REGISTER_COUNT];
    uint64_t psw;
    uint64_t csw;
    Time next_unit;
} Mark;

typedef enum Outcome {
    OUTCOME_NO_LOOP,
    OUTCOME_CHANGING,
    OUTCOME_IDLE,
} Outcome;

typedef struct Round {
    uint32_t closing; /* the address of its last branch backward */
    uint32_t length;  /* in instructions */
    Time period;
} Round;

static void set_mark(Mark *mark, const Cpu *cpu) {
    memcpy(mark->general, cpu->general, sizeof mark->general);
    memcpy(mark->floating, cpu->floating, sizeof mark->floating);
    mark->psw = psw_pack(&cpu->psw);
    mark->csw = bytes_load64(cpu->storage.bytes + CSW_ADDRESS);
    mark->next_unit = cpu->next_unit;
}

static bool lies_in_any(const Field *fields, uint32_t count, uint32_t address) {
    for (uint32_t i = 0; i < count; i++) {
        if (address - fields[i].address < fields[i].length) {
            return true;
        }
    }
    return false;
}

/* What a byte held at first is known from the first store into it. */
static bool storage_is_as_it_was(const Cpu *cpu) {
    const Overwritten *kept = &cpu->search.overwritten;
    const uint8_t *old = kept->bytes;
    if (kept->count > OVERWRITTEN_FIELD_LIMIT) {
        return false;
    }
    for (uint32_t i = 0; i < kept->count; i++) {
        const Field field = kept->fields[i];
        for (uint32_t at = field.address; at < field.address + field.length; at++, old++) {
            if (*old != cpu->storage.bytes[at] && !lies_in_any(kept->fields, i, at)) {
                return false;
            }
        }
    }
    return true;
}

/* Runs at most the round's length, and measures it anew if it comes round. */
static Outcome run_round(Cpu *cpu, Round *round) {
    const uint32_t start = cpu->psw.address;
    const Time began = cpu->machine.now;
    Round so_far = {0};
    Mark before;
    Mark after;
    set_mark(&before, cpu);
    cpu->search.overwritten.count = 0;
    cpu->search.overwritten.size = 0;
    while (so_far.length++ < round->length && !plain_meets_trap(cpu)) {
        const uint32_t at = cpu->psw.address;
        plain_step(cpu);
        if (cpu->machine.now >= cpu->deadline) {
            break;
        }
        so_far.closing = cpu->psw.address <= at ? at : so_far.closing;
        if (cpu->psw.address == start) {
            so_far.period = cpu->machine.now - began;
            *round = so_far;
            set_mark(&after, cpu);
            return memcmp(&before, &after, sizeof after) == 0 && storage_is_as_it_was(cpu)
                       ? OUTCOME_IDLE
                       : OUTCOME_CHANGING;
        }
    }
    return OUTCOME_NO_LOOP;
}

/* A whole round is still run, as an I/O instruction in it also sets the room's clock. */
static void skip_to_deadline(Cpu *cpu, Time period) {
    const Time rounds = MINIMUM(cpu->deadline - cpu->machine.now - 1, LONGEST_SKIP) / period;
    cpu->machine.now += (rounds - MINIMUM(rounds, 1)) * period;
    const Time end = cpu->machine.now + 2 * period;
    while (cpu->machine.now < MINIMUM(cpu->deadline, end)) {
        plain_step(cpu);
    }
}

/* A search in vain is usual once in each wait: an interruption may return to the loop's branch. */
void idle_loop_skip(Cpu *cpu, Decoded *asker) {
    IdleSearch *search = &cpu->search;
    Round round = {.length = LONGEST_ROUND};
    Outcome outcome = OUTCOME_CHANGING;
    if (asker != NULL) {
        round = (Round){asker->address, asker->target - TARGET_IDLE, 0};
        asker->target = TARGET_UNKNOWN;
    }
    search->under_way = true;
    cpu->store_right = 0;
    for (uint32_t i = 0; i < ROUNDS && outcome == OUTCOME_CHANGING; i++) {
        outcome = run_round(cpu, &round);
    }
    idle_loop_end_search(cpu);
    if (outcome == OUTCOME_IDLE) {
        search->interval = 0;
        search->doubts = 0;
        skip_to_deadline(cpu, round.period);
    }
    if (outcome == OUTCOME_IDLE || (asker != NULL && ++search->doubts < DOUBTS)) {
        decoded_find(cpu->storage.decodings, round.closing)->target = TARGET_IDLE + round.length;
    }
    search->interval = MINIMUM(2 * search->interval + SHORTEST_INTERVAL, LONGEST_INTERVAL);
    search->due = cpu->machine.now + search->interval;
}

void idle_loop_end_search(Cpu *cpu) {
    cpu->search.under_way = false;
    cpu->store_right = storage_right(cpu->psw.key, ACCESS_STORE);
}
