#include "sim/debug/calls.h"

enum {
    SEARCH_DEPTH = 64, /* the most calls that one return can end */
};

static size_t outermost_searched(const Calls *calls) {
    return calls->open.count - MINIMUM(calls->open.count, SEARCH_DEPTH);
}

/* A subroutine that lies just behind its call is no part of where it may return to. */
static void enter(Calls *calls, Flow call) {
    for (size_t i = calls->open.count; call.lodging != 0 && i > outermost_searched(calls); i--) {
        if (calls->open.items[i - 1].lodging == call.lodging) {
            calls->open.count = i - 1;
            break;
        }
    }
    if (calls->open.count == CALL_LIMIT) {
        calls->open.count = CALL_LIMIT / 2;
        calls->lost += CALL_LIMIT / 2;
        memcpy(calls->open.items, calls->open.items + CALL_LIMIT / 2, CALL_LIMIT / 2 * sizeof call);
    }
    call.to = call.target > call.from && call.target <= call.to ? call.target - 1 : call.to;
    VECTOR_PUSH(calls->arena, &calls->open, call);
}

static void leave(Calls *calls, Flow way) {
    calls->lost -= calls->open.count == 0 && calls->lost > 0;
    for (size_t i = calls->open.count; i > outermost_searched(calls); i--) {
        const Flow *call = &calls->open.items[i - 1];
        if ((way.target >= call->from && way.target <= call->to) ||
            (way.link != 0 && way.link == call->link)) {
            calls->open.count = i - 1;
            return;
        }
    }
}

void calls_arrive(Calls *calls, const Machine *machine) {
    if (calls->arrived != machine->now + 1) {
        calls->arrived = machine->now + 1;
        const Flow flow = machine->type->arrival(machine);
        if (flow.kind == FLOW_CALL) {
            enter(calls, flow);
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
        enter(calls, flow);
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
