#include "sim/debug/stepping.h"

#include <inttypes.h>

#include "sim/debug/line_stops.h"
#include "sim/debug/stack.h"
#include "sim/debug/stops.h"
#include "sim/monitor/past.h"

static void make_ready(Desk *desk, const Target *target) {
    if (target->machine->state == MACHINE_STOPPED) {
        monitor_start_machine(&desk->monitor, target, true);
    }
    desk->focus = target->index;
}

/* The machine does not stop again where it stands. */
static bool pursue(Desk *desk, Target *target) {
    stops_review(desk, target);
    target->machine->traps.passed = target->machine->now;
    desk->order = (RunOrder){.given = true, .until = TIME_NEVER, .has_goal = true};
    return true;
}

static Goal *new_goal(Desk *desk, const Target *target, GoalKind kind) {
    Goal *goal = &stops_of(desk, target)->goal;
    make_ready(desk, target);
    goal_reset(goal, desk->monitor.job->arena, kind);
    return goal;
}

static bool order_steps(Desk *desk, Target *target, uint64_t count) {
    /* The rest of an instruction is a step too. */
    Goal *goal = new_goal(desk, target, GOAL_STEPS);
    goal->steps = count - machine_is_amid_instruction(target->machine);
    return pursue(desk, target);
}

static bool is_at_call(const Machine *machine, uint32_t *from, uint32_t *to) {
    const MachineType *type = machine->type;
    const uint32_t address = type->location(machine);
    return type->is_call != NULL && type->flow != NULL && address < machine->storage_size &&
           (type->is_call(machine, address, from, to) || type->flow(machine).kind == FLOW_CALL);
}

static bool order_step_over(Desk *desk, Target *target) {
    uint32_t from = 0;
    uint32_t to = 0;
    if (!is_at_call(target->machine, &from, &to)) {
        return order_steps(desk, target, 1);
    }
    Goal *goal = new_goal(desk, target, GOAL_CALL);
    goal->from = from;
    goal->to = to;
    goal_set_out(goal, target);
    return pursue(desk, target);
}

bool stepping_order(Desk *desk, Target *target, Stride stride, uint64_t count) {
    if (stride == STRIDE_LINE || stride == STRIDE_LINE_OVER) {
        if (target->machine->type->flow != NULL && goal_has_lines(target)) {
            Goal *goal =
                new_goal(desk, target, stride == STRIDE_LINE ? GOAL_LINES : GOAL_LINES_OVER);
            goal->steps = count;
            goal_set_out(goal, target);
            return pursue(desk, target);
        }
        stride = stride == STRIDE_LINE ? STRIDE_INSTRUCTION : STRIDE_OVER;
    }
    if (stride == STRIDE_INSTRUCTION) {
        return order_steps(desk, target, count);
    }
    order_step_over(desk, target);
    desk->order.again = count - 1;
    return true;
}

void stepping_order_within(Desk *desk, Target *target, uint32_t call) {
    LineWalk *walk = &stops_of(desk, target)->goal.walk;
    stepping_order(desk, target, STRIDE_LINE_OVER, 1);
    walk->start.call = call;
    goal_walk(walk, target, target->machine->type->location(target->machine));
}

bool stepping_order_finish(Desk *desk, Target *target) {
    Arena scratch = arena_make(desk->monitor.job->arena->exhausted);
    Calls calls = {.arena = &scratch};
    Time since = 0;
    const bool found =
        stack_find_calls(desk, target, 1, &calls, &since) &&
        (calls.open.count > 0 ||
         diag_fail(target->job->diag, (Place){0}, "%s is in no subroutine whose call was seen%s",
                   target->machine->name, past_limit_text(&desk->monitor, target->job->arena)));
    if (found) {
        Goal *goal = new_goal(desk, target, GOAL_RETURN);
        calls_copy(&goal->calls, &calls);
        goal->depth = calls_depth(&calls);
        goal_set_out(goal, target);
    }
    arena_release(&scratch);
    return found && pursue(desk, target);
}

void stepping_order_until(Desk *desk, Target *target, uint32_t from, uint32_t to) {
    Goal *goal = new_goal(desk, target, GOAL_ADDRESS);
    goal->from = from;
    goal->to = to;
    pursue(desk, target);
}

void stepping_order_continue(Desk *desk) {
    desk->order = (RunOrder){.given = true, .until = TIME_NEVER};
}

bool stepping_step(Desk *desk, Call *call) {
    uint64_t count = 1;
    const bool lines = desk_take_lines(call);
    Target *target = desk_target_and_count(desk, call, UINT32_MAX, &count);
    return target != NULL &&
           stepping_order(desk, target, lines ? STRIDE_LINE : STRIDE_INSTRUCTION, count);
}

bool stepping_next(Desk *desk, Call *call) {
    uint64_t count = 1;
    const bool lines = desk_take_lines(call);
    Target *target = desk_target_and_count(desk, call, UINT32_MAX, &count);
    return target != NULL &&
           stepping_order(desk, target, lines ? STRIDE_LINE_OVER : STRIDE_OVER, count);
}

bool stepping_finish(Desk *desk, Call *call) {
    Target *target = call_target(call, 0);
    return target != NULL && stepping_order_finish(desk, target);
}

bool stepping_until(Desk *desk, Call *call) {
    Target *target = call_target(call, 0);
    StopPlace place;
    if (target == NULL || !line_stops_read(desk->monitor.job->arena, call, target, false, &place)) {
        return false;
    }
    if (place.nowhere) {
        make_ready(desk, target);
        stepping_order_continue(desk);
        return true;
    }
    Goal *goal = new_goal(desk, target, GOAL_ADDRESS);
    goal->from = place.from;
    goal->to = place.to;
    goal->others = place.search.addresses.items;
    goal->other_count = place.search.addresses.count;
    return pursue(desk, target);
}

bool stepping_go(Desk *desk, Call *call) {
    uint64_t cycles = 1;
    Target *target = desk_target_and_count(desk, call, UINT32_MAX, &cycles);
    if (target == NULL) {
        return false;
    }
    make_ready(desk, target);
    target->machine->traps.passed = target->machine->now;
    desk->order = (RunOrder){
        .given = true, .until = machine_time(target->machine) + cycles * target->machine->cycle};
    return true;
}

bool stepping_cycles(Desk *desk, Call *call) {
    Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    const Machine *machine = target->machine;
    const int64_t cycles = (int64_t)((machine_time(machine) - machine->stood) / machine->cycle);
    if (call->words.count == 1) {
        buffer_printf(&desk->text, "%" PRId64 " cycles of %" PRIu64 " ns",
                      cycles - stops_of(desk, target)->zero_cycle, machine->cycle);
        desk_answer(desk);
    } else if (span_equals_any_case(span_of(call->words.items[1].text), "zero")) {
        stops_of(desk, target)->zero_cycle = cycles;
    } else {
        return call_misused(call);
    }
    return true;
}
