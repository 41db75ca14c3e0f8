#include "workbench/dap/moves.h"

#include "sim/debug/points.h"
#include "sim/debug/reverse.h"
#include "workbench/dap/course.h"
#include "workbench/dap/handles.h"
#include "workbench/dap/nesting.h"
#include "workbench/dap/stopping.h"

static bool is_by_lines(const json_t *arguments) {
    return strcmp(member_text(arguments, "granularity", ""), "instruction") != 0;
}

bool moves_continue(Session *session, const json_t *arguments, json_t *body) {
    (void)arguments;
    json_object_set_new(body, "allThreadsContinued", json_true());
    if (!course_is_spent(session)) {
        course_resume(session);
    }
    return true;
}

/* Each orders a run, or fails; or shows another frame, and orders none. */
typedef void Stepper(Session *session, Target *target, const Nesting *nesting, bool by_lines);

static void step_over(Session *session, Target *target, const Nesting *nesting, bool by_lines) {
    if (by_lines && nesting_is_macro(nesting, nesting->shown)) {
        stepping_order_within(session_desk(session), target,
                              nesting->chain.items[nesting->shown].call);
    } else {
        stepping_order(session_desk(session), target, by_lines ? STRIDE_LINE_OVER : STRIDE_OVER, 1);
    }
}

static void step_in(Session *session, Target *target, const Nesting *nesting, bool by_lines) {
    if (by_lines && nesting->shown > 0 && nesting->chain.items[nesting->shown - 1].at_hand) {
        nesting_enter(session, target, nesting, nesting->shown - 1);
        stopping_announce(session, target->index, "step", NULL);
    } else {
        stepping_order(session_desk(session), target, by_lines ? STRIDE_LINE : STRIDE_INSTRUCTION,
                       1);
    }
}

static void step_out(Session *session, Target *target, const Nesting *nesting, bool by_lines) {
    if (by_lines && nesting_is_macro(nesting, nesting->shown)) {
        stepping_order_within(session_desk(session), target,
                              nesting->chain.items[nesting->shown + 1].call);
    } else {
        stepping_order_finish(session_desk(session), target);
    }
}

static bool step(Session *session, const json_t *arguments, Stepper *stepper) {
    Target *target = handles_thread(session, arguments);
    if (target == NULL || course_is_spent(session)) {
        return target != NULL;
    }
    const Nesting nesting = nesting_of(session, target);
    session_begin_asking(session);
    stepper(session, target, &nesting, is_by_lines(arguments));
    const bool ordered = session_end_asking(session);
    if (ordered && session_desk(session)->order.given) {
        course_follow(session, debugger_begin(session->debuggee.debugger));
    }
    return ordered;
}

bool moves_next(Session *session, const json_t *arguments, json_t *body) {
    (void)body;
    return step(session, arguments, step_over);
}

bool moves_step_in(Session *session, const json_t *arguments, json_t *body) {
    (void)body;
    return step(session, arguments, step_in);
}

bool moves_step_out(Session *session, const json_t *arguments, json_t *body) {
    (void)body;
    return step(session, arguments, step_out);
}

/* The room is as it was if this fails, as it does when the editor breaks in. */
static bool arrive(Session *session) {
    if (!session_end_asking(session)) {
        return false;
    }
    course_arrive(session);
    return true;
}

/* Whatever the handler has done since, one step leads to just before the instruction. */
static void undo_failure(Desk *desk, Target *target) {
    const uint32_t address = desk->stops->blamed;
    const Point point = points_break_at(desk, target, address, address, &(Terms){0});
    if (point.id == 0) {
        reverse_step(desk, target, STRIDE_LINE, 1);
        return;
    }
    desk->focus = target->index;
    reverse_continue(desk);
    points_remove(desk, point.id);
    if (desk->stops->halt.id == point.id) {
        desk->stops->halt = (Halt){.cause = HALT_GOAL, .machine = desk->focus};
    }
}

/* The protocol has one step back, which by lines undoes `next`, and by instructions `stepIn`. */
bool moves_step_back(Session *session, const json_t *arguments, json_t *body) {
    Target *target = handles_thread(session, arguments);
    (void)body;
    if (target == NULL) {
        return false;
    }
    const Nesting nesting = nesting_of(session, target);
    const bool by_lines = is_by_lines(arguments);
    if (by_lines && nesting_is_macro(&nesting, nesting.shown) &&
        nesting.chain.items[nesting.shown].opens) {
        nesting_enter(session, target, &nesting, nesting.shown + 1);
        stopping_announce(session, target->index, "step", NULL);
        return true;
    }
    session_begin_asking(session);
    if (stopping_blames(session, target)) {
        undo_failure(session_desk(session), target);
    } else {
        const Stride lines = nesting.chain.count > 0 ? STRIDE_LINE_OVER : STRIDE_LINE;
        reverse_step(session_desk(session), target, by_lines ? lines : STRIDE_INSTRUCTION, 1);
    }
    return arrive(session);
}

bool moves_reverse_continue(Session *session, const json_t *arguments, json_t *body) {
    const Target *target = handles_thread(session, arguments);
    (void)body;
    if (target == NULL) {
        return false;
    }
    session_desk(session)->focus = target->index;
    session_begin_asking(session);
    reverse_continue(session_desk(session));
    return arrive(session);
}
