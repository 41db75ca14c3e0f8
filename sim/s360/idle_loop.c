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

typedef enum Round {
    ROUND_NONE,
    ROUND_CUT_SHORT, /* by the deadline */
    ROUND_CHANGING,
    ROUND_IDLE,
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

/* Leaves the address of the last branch that led backward in `closing`. */
static Round run_round(Cpu *cpu, uint32_t *closing) {
    const uint32_t start = cpu->psw.address;
    Mark before;
    Mark after;
    set_mark(&before, cpu);
    cpu->search.overwritten.count = 0;
    cpu->search.overwritten.size = 0;
    for (uint32_t i = 0; i < LONGEST_ROUND && !plain_meets_trap(cpu); i++) {
        const uint32_t at = cpu->psw.address;
        plain_step(cpu);
        if (cpu->machine.now >= cpu->deadline) {
            return cpu->deadline == 0 ? ROUND_NONE : ROUND_CUT_SHORT;
        }
        *closing = cpu->psw.address <= at ? at : *closing;
        if (cpu->psw.address == start) {
            set_mark(&after, cpu);
            return memcmp(&before, &after, sizeof after) == 0 && storage_is_as_it_was(cpu)
                       ? ROUND_IDLE
                       : ROUND_CHANGING;
        }
    }
    return ROUND_NONE;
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

void idle_loop_skip(Cpu *cpu) {
    IdleSearch *search = &cpu->search;
    const bool asked = search->asker != NULL;
    uint32_t closing = asked ? search->asker->address : 0;
    Round round = ROUND_CHANGING;
    Time began = 0;
    search->asker = NULL;
    search->under_way = true;
    cpu->store_right = 0;
    for (uint32_t i = 0; i < ROUNDS && round == ROUND_CHANGING; i++) {
        began = cpu->machine.now;
        round = run_round(cpu, &closing);
    }
    idle_loop_end_search(cpu);
    if (round == ROUND_IDLE) {
        search->interval = 0;
        skip_to_deadline(cpu, cpu->machine.now - began);
    }
    if (round == ROUND_IDLE || (round == ROUND_CUT_SHORT && asked)) {
        decoded_find(cpu->storage.decodings, closing)->target = TARGET_IDLE;
    }
    search->interval = MINIMUM(2 * search->interval + SHORTEST_INTERVAL, LONGEST_INTERVAL);
    search->due = cpu->machine.now + search->interval;
}

void idle_loop_end_search(Cpu *cpu) {
    cpu->search.under_way = false;
    cpu->store_right = storage_right(cpu->psw.key, ACCESS_STORE);
}
