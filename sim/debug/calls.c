#include "sim/debug/calls.h"

#include "sim/monitor/link_words.h"

enum {
    NEAR_CALLS = 64, /* one further out is ended only through its very link */
};

static size_t first_near(const Calls *calls) {
    return calls->open.count - MINIMUM(calls->open.count, NEAR_CALLS);
}

static void end_from(Calls *calls, size_t index) {
    calls->open.count = index;
    calls->lost = index < OUTER_CALLS ? 0 : calls->lost;
}

static void lose_some(Calls *calls) {
    const size_t count = CALL_LIMIT / 2;
    Flow *first = calls->open.items + OUTER_CALLS;
    calls->open.count -= count;
    calls->lost += count;
    memmove(first, first + count, (calls->open.count - OUTER_CALLS) * sizeof *first);
}

/* A subroutine that lies just behind its call is no part of where it may return to. */
static void enter(Calls *calls, const Machine *machine, Flow call) {
    for (size_t i = calls->open.count; call.lodging != 0 && i > first_near(calls); i--) {
        if (calls->open.items[i - 1].lodging == call.lodging) {
            if (!link_words_is_saved(machine, &calls->open.items[i - 1])) {
                end_from(calls, i - 1);
            }
            break;
        }
    }
    if (calls->open.count == CALL_LIMIT) {
        lose_some(calls);
    }
    call.to = call.target > call.from && call.target <= call.to ? call.target - 1 : call.to;
    VECTOR_PUSH(calls->arena, &calls->open, call);
}

/* It is by chance if a handler's jump lands behind a call of what it has interrupted. */
static void leave(Calls *calls, Flow way) {
    bool near = true;
    if (calls->open.count == OUTER_CALLS && calls->lost > 0) {
        calls->lost--;
        return;
    }
    for (size_t i = calls->open.count; i > 0 && (near || way.link != 0); i--) {
        const Flow *call = &calls->open.items[i - 1];
        const bool lands = way.target >= call->from && way.target <= call->to;
        if ((near && lands) || (way.link != 0 && way.link == call->link)) {
            end_from(calls, i - 1);
            return;
        }
        near &= i > first_near(calls) + 1 && (call->cause == NULL || way.link == 0);
    }
}

void calls_arrive(Calls *calls, const Machine *machine) {
    if (calls->arrived != machine->now + 1) {
        calls->arrived = machine->now + 1;
        const Flow flow = machine->type->arrival(machine);
        if (flow.kind == FLOW_CALL) {
            enter(calls, machine, flow);
        }
    }
}

FlowKind calls_depart(Calls *calls, const Machine *machine) {
    if (calls->departed == machine->now + 1) {
        return FLOW_ONWARD;
    }
    calls->departed = machine->now + 1;
    const Flow flow = machine->type->flow(machine);
    if (flow.kind == FLOW_CALL) {
        enter(calls, machine, flow);
    } else if (flow.kind == FLOW_RETURN) {
        leave(calls, flow);
    }
    return flow.kind;
}

void calls_copy(Calls *to, const Calls *from) {
    to->open.count = 0;
    for (size_t i = 0; i < from->open.count; i++) {
        VECTOR_PUSH(to->arena, &to->open, from->open.items[i]);
    }
    to->lost = from->lost;
    to->arrived = from->arrived;
    to->departed = from->departed;
}

void calls_clear(Calls *calls) {
    calls_copy(calls, &(Calls){0});
}

/* How often each halfword occurs in storage, or ends a register. */
static uint32_t *count_halfwords(Arena *arena, const Machine *machine) {
    const MachineType *type = machine->type;
    uint32_t *counts = ARENA_ARRAY(arena, uint32_t, UINT16_MAX + 1);
    for (uint32_t at = 0; at + 1 < machine->storage_size; at += 2) {
        counts[type->read(machine, at) << 8 | type->read(machine, at + 1)]++;
    }
    for (size_t i = 0; type->registers[i].name != NULL && type->registers[i].count == 0; i++) {
        counts[(uint16_t)type->read_register(machine, i)] += type->registers[i].bits == 32;
    }
    return counts;
}

static bool take_way_back(uint32_t *counts, const Flow *call) {
    for (uint32_t address = call->from; address <= call->to; address += 2) {
        if (counts[(uint16_t)address] > 0) {
            counts[(uint16_t)address]--;
            return true;
        }
    }
    return false;
}

static bool has_same_origin(const Flow *calls, size_t count, const Flow *call) {
    for (size_t i = 0; i < count; i++) {
        if (calls[i].origin == call->origin) {
            return true;
        }
    }
    return false;
}

static bool has_repeats(const Calls *calls) {
    for (size_t i = 1; i < calls->open.count; i++) {
        if (has_same_origin(calls->open.items, i, &calls->open.items[i])) {
            return true;
        }
    }
    return false;
}

void calls_drop_abandoned(Calls *calls, const Machine *machine) {
    if (machine->type->word_bits != 8 || !has_repeats(calls)) {
        return;
    }
    uint32_t *counts = count_halfwords(calls->arena, machine);
    Flow *const end = calls->open.items + calls->open.count;
    Flow *kept = end;
    for (size_t i = calls->open.count; i > 0; i--) {
        const Flow call = calls->open.items[i - 1];
        if (take_way_back(counts, &call) || !has_same_origin(kept, (size_t)(end - kept), &call)) {
            *--kept = call;
        }
    }
    calls->open.count = (size_t)(end - kept);
    memmove(calls->open.items, kept, calls->open.count * sizeof *kept);
    calls->lost = calls->open.count > OUTER_CALLS ? calls->lost : 0;
}
