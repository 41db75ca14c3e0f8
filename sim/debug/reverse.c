#include "sim/debug/reverse.h"

#include "sim/debug/last_write.h"
#include "sim/debug/retrace.h"
#include "sim/debug/rewind.h"
#include "sim/debug/runs.h"
#include "sim/debug/stops.h"
#include "sim/monitor/past.h"

/* Finds the last place in a span at which a run would have stopped. */
typedef struct Scout {
    Onlooker onlooker;
    const Desk *desk;
    uint64_t *values[MACHINE_LIMIT]; /* of what is watched */
    Halt last;
    Time time;
    const Watch *watch;
} Scout;

/* NULL if the machine is not the one for which they were set. */
static const MachineStops *stops_for(const Scout *scout, const Target *target) {
    const MachineStops *stops = stops_of(scout->desk, target);
    return stops->type == target->machine->type &&
                   stops->storage_size == target->machine->storage_size
               ? stops
               : NULL;
}

static void mark(Onlooker *onlooker, Target *target) {
    const MachineStops *stops = stops_for((Scout *)onlooker, target);
    if (stops != NULL) {
        stops_mark(stops, target->machine);
    }
}

static void compare(Scout *scout, const Target *target, bool counts) {
    const MachineStops *stops = stops_for(scout, target);
    const Machine *machine = target->machine;
    for (size_t i = 0; stops != NULL && i < stops->watches.count; i++) {
        const Watch *watch = &stops->watches.items[i];
        const uint64_t value = cells_read(machine, watch->cell);
        if (counts && value != scout->values[target->index][i] &&
            trigger_holds(watch->trigger, machine) &&
            trigger_stopped_at(watch->trigger, machine_time(machine))) {
            scout->last = (Halt){HALT_WATCH, target->index, watch->trigger->id, NULL};
            scout->time = machine_time(machine);
            scout->watch = watch;
        }
        scout->values[target->index][i] = value;
    }
}

static bool see_instruction(Onlooker *onlooker, const Target *target) {
    Scout *scout = (Scout *)onlooker;
    const MachineStops *stops = stops_for(scout, target);
    const Machine *machine = target->machine;
    compare(scout, target, true);
    if (stops == NULL ||
        machine->now >= scout->desk->monitor.site->targets.items[target->index]->machine->now) {
        return false;
    }
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        const Breakpoint *breakpoint = &stops->breakpoints.items[i];
        if (stops_is_at(breakpoint, machine) &&
            trigger_stopped_at(breakpoint->trigger, machine->now)) {
            scout->last = (Halt){HALT_BREAKPOINT, target->index, breakpoint->trigger->id, NULL};
            scout->time = machine->now;
        }
    }
    return false;
}

static bool see_event(Onlooker *onlooker, const Site *site) {
    for (size_t i = 0; i < site->targets.count; i++) {
        compare((Scout *)onlooker, site->targets.items[i], true);
    }
    return false;
}

/* What has changed between two slices was changed by a command. */
static bool attend(Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome) {
    (void)outcome;
    for (size_t i = 0; i < site->targets.count; i++) {
        compare((Scout *)onlooker, site->targets.items[i], slice != NULL);
    }
    return false;
}

static bool arrive(Desk *desk, Halt halt) {
    stops_follow_site(desk);
    desk->focus = halt.machine < desk->monitor.site->targets.count ? halt.machine : 0;
    desk->stops->halt = halt;
    return true;
}

static bool undo_change(Desk *desk, const Scout *scout, size_t span) {
    const Target *target = desk->monitor.site->targets.items[scout->last.machine];
    Buffer name = buffer_make(target->job->arena);
    stops_append_watch(&name, target->machine, scout->watch);
    return last_write_undo_in(desk, target, scout->watch->cell, buffer_text(&name), span,
                              scout->time);
}

static bool go_to_beginning(Desk *desk) {
    Monitor *monitor = &desk->monitor;
    if (monitor->site->targets.count == 0) {
        return diag_fail(monitor->job->diag, (Place){0}, "the room has no machine");
    }
    if (!retrace_to_beginning(desk, monitor->site->targets.items[desk->focus])) {
        return false;
    }
    buffer_printf(&desk->text, "%s is back at its beginning, with nothing to stop it%s",
                  monitor->site->targets.items[desk->focus]->machine->name,
                  past_limit_text(monitor, &monitor->site->arena));
    desk_tell(desk);
    return arrive(desk, (Halt){.cause = HALT_BEGINNING, .machine = desk->focus});
}

bool reverse_continue(Desk *desk) {
    Monitor *monitor = &desk->monitor;
    Scout scout = {.onlooker = {0, mark, see_instruction,
                                desk->stops->on_lines != 0 ? see_event : NULL, .attend = attend},
                   .desk = desk};
    size_t span = 0;
    for (size_t i = 0; i < monitor->site->targets.count; i++) {
        const MachineStops *stops = &desk->stops->machines[i];
        scout.values[i] = ARENA_ARRAY(&monitor->site->arena, uint64_t, stops->watches.count + 1);
        span = stops->watches.count + stops->breakpoints.count > 0 ? past_spans(monitor) : span;
    }
    while (span > 0 && scout.last.cause == HALT_NONE) {
        const ReplayEnd end = past_look(monitor, --span, &scout.onlooker);
        if (end != REPLAY_WHOLE) {
            return end == REPLAY_ASTRAY && go_to_beginning(desk);
        }
    }
    if (scout.last.cause == HALT_WATCH &&
        retrace_was_loading(desk, monitor->site->targets.items[scout.last.machine], scout.time)) {
        desk->focus = scout.last.machine;
        return go_to_beginning(desk);
    }
    if (scout.last.cause != HALT_BREAKPOINT) {
        return scout.last.cause == HALT_NONE
                   ? go_to_beginning(desk)
                   : undo_change(desk, &scout, span) && arrive(desk, scout.last);
    }
    if (!retrace_to_instruction(desk, span, scout.last.machine, scout.time)) {
        return false;
    }
    if (!desk->terse) {
        buffer_printf(&desk->text, "%s is back at a breakpoint",
                      monitor->site->targets.items[scout.last.machine]->machine->name);
        desk_tell(desk);
    }
    return arrive(desk, scout.last);
}

static bool is_on_line(const Target *target) {
    return sources_place(target, target->machine->type->location(target->machine)).file != NULL;
}

static bool step_back(Desk *desk, const Target *target, Stride stride, uint64_t count,
                      Place place) {
    const Halt halt = {.cause = HALT_GOAL, .machine = target->index};
    const bool follows = target->machine->type->flow != NULL;
    const Retreat retreat = {
        .lines = follows && stride >= STRIDE_LINE && goal_has_lines(target),
        .over = follows && (stride == STRIDE_OVER || stride == STRIDE_LINE_OVER),
        .count = count,
    };
    const bool was_on_line = is_on_line(target);
    if (!(retreat.lines || retreat.over ? retrace_steps(desk, target, retreat, place)
                                        : rewind_instructions(desk, target, count, place))) {
        return false;
    }
    const Target *earlier = desk->monitor.site->targets.items[halt.machine];
    if (was_on_line && !is_on_line(earlier)) {
        retrace_tell_if_loading(desk, earlier);
    }
    return arrive(desk, halt);
}

bool reverse_step(Desk *desk, const Target *target, Stride stride, uint64_t count) {
    return step_back(desk, target, stride, count, (Place){0});
}

bool reverse_to_time(Desk *desk, Time time, Place place) {
    Monitor *monitor = &desk->monitor;
    const Time now = monitor->site->room.clock.now;
    size_t span = past_spans(monitor);
    if (time >= now) {
        return diag_fail(monitor->job->diag, place, "that is not in the past: the room is at %s",
                         time_text(now).text);
    }
    while (span > 0 && past_start_of(monitor, span - 1) >= time) {
        span--;
    }
    if (span == 0) {
        return diag_fail(monitor->job->diag, place,
                         "the time must be later than %s, where the room's past begins",
                         time_text(past_start_of(monitor, 0)).text);
    }
    return past_go_back(monitor, span - 1, &(Onlooker){.until = time}) &&
           arrive(desk, (Halt){.cause = HALT_GOAL, .machine = desk->focus});
}

static bool back_to_time(Desk *desk, const Call *call) {
    Time time = 0;
    return call_read_duration(call, 1, &time) &&
           reverse_to_time(desk, time, call->words.items[1].place);
}

static bool back_by_steps(Desk *desk, Call *call) {
    static const Stride strides[2][2] = {{STRIDE_INSTRUCTION, STRIDE_OVER},
                                         {STRIDE_LINE, STRIDE_LINE_OVER}};
    const bool over = desk_take_word(call, "over");
    const bool lines = desk_take_lines(call);
    uint64_t wanted = 1;
    const Target *target = desk_target_and_count(desk, call, MOST_INSTRUCTIONS, &wanted);
    return target != NULL &&
           step_back(desk, target, strides[lines][over], wanted, call->line->place);
}

bool reverse_back(Desk *desk, Call *call) {
    const size_t words = call->words.count;
    if (words == 3 && span_equals_any_case(span_of(call->words.items[1].text), "write")) {
        return last_write_go_back(desk, call);
    }
    const bool timed = words == 2 && span_equals_any_case(span_of(call->words.items[0].text), "to");
    if (!(timed                                            ? back_to_time(desk, call)
          : words == 1 && desk_take_word(call, "continue") ? reverse_continue(desk)
                                                           : back_by_steps(desk, call))) {
        return false;
    }
    runs_report(desk);
    return true;
}
