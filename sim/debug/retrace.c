#include "sim/debug/retrace.h"

#include <inttypes.h>

#include "lib/text/plural.h"
#include "sim/debug/goal.h"
#include "sim/debug/stack.h"
#include "sim/debug/values.h"
#include "sim/monitor/past.h"
#include "sim/monitor/sources.h"

typedef struct Stopper {
    Onlooker onlooker;
    size_t machine;
    Time time;
    const Target *source; /* if not NULL, only an instruction of its programs will do */
    Time met;             /* when it has last looked at one */
} Stopper;

static void mark_for_stopper(Onlooker *onlooker, Target *target) {
    const Stopper *stopper = (const Stopper *)onlooker;
    if (target->index == stopper->machine && stopper->source != NULL) {
        goal_mark_lines(stopper->source, target->machine);
    } else if (target->index == stopper->machine) {
        traps_mark_everywhere(target->machine);
    }
}

/* A loader may have run where the program now is. */
static bool is_in_program(const Target *source, const Machine *machine) {
    const uint32_t address = machine->type->location(machine);
    const uint32_t end = MINIMUM(address + values_usual_words(machine), machine->storage_size);
    for (uint32_t at = address; at < end; at++) {
        if (machine->type->read(machine, at) != machine->type->read(source->machine, at)) {
            return false;
        }
    }
    return sources_place(source, address).file != NULL;
}

static bool has_come(Onlooker *onlooker, const Target *target) {
    Stopper *stopper = (Stopper *)onlooker;
    stopper->met = target->machine->now;
    return target->index == stopper->machine && target->machine->now >= stopper->time &&
           (stopper->source == NULL || is_in_program(stopper->source, target->machine));
}

static Stopper stopper_of(size_t machine, Time time, const Target *source) {
    return (Stopper){{MAXIMUM(time, 1) - 1, mark_for_stopper, .instruction = has_come},
                     machine,
                     time,
                     source,
                     0};
}

bool retrace_to_instruction(Desk *desk, size_t span, size_t machine, Time time) {
    Stopper stopper = stopper_of(machine, time, NULL);
    return past_go_back(&desk->monitor, span, &stopper.onlooker);
}

/* A span that goes astray is dropped, with all before it. */
static ReplayEnd find_first(Monitor *monitor, Stopper *stopper, size_t *span) {
    ReplayEnd end = REPLAY_WHOLE;
    for (size_t next = 0, tries = past_spans(monitor);
         next < past_spans(monitor) && tries > 0 && end != REPLAY_STOPPED &&
         end != REPLAY_BROKEN_OFF;
         tries--) {
        *span = next;
        end = past_look(monitor, *span, &stopper->onlooker);
        next = end == REPLAY_ASTRAY ? 0 : next + 1;
    }
    return end;
}

bool retrace_to_beginning(Desk *desk, const Target *target) {
    Monitor *monitor = &desk->monitor;
    Stopper stopper = stopper_of(target->index, 0, goal_has_lines(target) ? target : NULL);
    size_t span = 0;
    ReplayEnd end = find_first(monitor, &stopper, &span);
    if (end == REPLAY_WHOLE && stopper.source != NULL && !is_in_program(target, target->machine)) {
        stopper.source = NULL;
        end = find_first(monitor, &stopper, &span);
    }
    return end == REPLAY_STOPPED ? past_go_back(monitor, span, &stopper.onlooker)
                                 : end != REPLAY_BROKEN_OFF;
}

/* When it came into its source: TIME_NEVER if it has yet to, and 0 if that cannot be told. */
static Time find_beginning(Monitor *monitor, const Target *target) {
    Stopper stopper = stopper_of(target->index, 0, target);
    size_t span = 0;
    if (!goal_has_lines(target) || monitor->past->forgotten) {
        return 0;
    }
    const ReplayEnd end = find_first(monitor, &stopper, &span);
    if (end != REPLAY_WHOLE) {
        return end == REPLAY_STOPPED ? stopper.met : 0;
    }
    return is_in_program(target, target->machine) ? target->machine->now : TIME_NEVER;
}

bool retrace_was_loading(Desk *desk, const Target *target, Time time) {
    const Time beginning = find_beginning(&desk->monitor, target);
    return beginning != 0 && beginning != TIME_NEVER && time <= beginning;
}

void retrace_tell_if_loading(Desk *desk, const Target *target) {
    if (find_beginning(&desk->monitor, target) == TIME_NEVER) {
        buffer_printf(&desk->text, "%s is back before its program's beginning, in what loads it",
                      target->machine->name);
        desk_tell(desk);
    }
}

/* An instruction that has been run. */
typedef struct Footprint {
    Time time;
    uint32_t address;
    uint32_t depth; /* of calls */
    bool may_return;
} Footprint;

/* Gathers those of a span. What a subroutine has left is dropped when it returns, if that is to be
 * stepped over. Of the rest only the last are kept, and a further replay finds those before. */
typedef struct Tracker {
    Onlooker onlooker;
    const Target *present;
    Retreat retreat;
    LineWalk walk;
    Time before;
    Calls calls;
    VECTOR(Footprint) prints;
    bool has_dropped;
    Time since; /* the calls before it are not known; or 0 */
} Tracker;

enum {
    KEPT_PRINTS = 1 << 16,
};

static void mark(Onlooker *onlooker, Target *target) {
    const Tracker *tracker = (const Tracker *)onlooker;
    if (target->index == tracker->present->index && tracker->retreat.over) {
        traps_mark_everywhere(target->machine);
    } else if (target->index == tracker->present->index) {
        goal_mark_lines(tracker->present, target->machine);
    }
}

static bool follow(Onlooker *onlooker, const Target *target) {
    Tracker *tracker = (Tracker *)onlooker;
    const Machine *machine = target->machine;
    if (target->index != tracker->present->index || machine_is_amid_instruction(machine) ||
        (tracker->prints.count > 0 && VECTOR_LAST(&tracker->prints).time == machine->now)) {
        return false;
    }
    if (machine->now >= tracker->before) {
        return true;
    }
    uint32_t depth = 0;
    bool may_return = false;
    if (tracker->retreat.over) {
        calls_arrive(&tracker->calls, machine);
        depth = (uint32_t)calls_depth(&tracker->calls);
        may_return = calls_depart(&tracker->calls, machine) == FLOW_RETURN;
    }
    while (tracker->prints.count > 0 && VECTOR_LAST(&tracker->prints).depth > depth) {
        tracker->prints.count--;
    }
    if (tracker->prints.count == 2 * (size_t)KEPT_PRINTS) {
        memcpy(tracker->prints.items, tracker->prints.items + KEPT_PRINTS,
               KEPT_PRINTS * sizeof(Footprint));
        tracker->prints.count = KEPT_PRINTS;
        tracker->has_dropped = true;
    }
    VECTOR_PUSH(tracker->calls.arena, &tracker->prints,
                (Footprint){machine->now, machine->type->location(machine), depth, may_return});
    return false;
}

/* Walks back over footprints, the newest first. Whether one begins a line shows only from the one
 * before it. */
typedef struct Walker {
    uint32_t depth; /* none that is deeper counts */
    uint64_t found;
    bool has_candidate;
    Footprint candidate;
    size_t span;   /* of that */
    bool in_doubt; /* it has met what may be the return from a call that is not known */
} Walker;

/* Returns whether the candidate is the one that is wanted. */
static bool walk_over(Walker *walker, const Tracker *tracker, Footprint print, size_t span) {
    LineWalk walk = tracker->walk;
    walker->in_doubt |= tracker->since > 0 && print.may_return && print.depth == 0;
    if (print.depth > walker->depth ||
        (tracker->retreat.lines && !goal_walk(&walk, tracker->present, print.address))) {
        return false;
    }
    walker->depth = print.depth;
    if (tracker->retreat.lines && walker->has_candidate &&
        goal_walk(&walk, tracker->present, walker->candidate.address) &&
        ++walker->found == tracker->retreat.count) {
        return true;
    }
    *walker = (Walker){print.depth,     walker->found + !tracker->retreat.lines, true, print, span,
                       walker->in_doubt};
    return walker->found == tracker->retreat.count;
}

static ReplayEnd walk_span(Monitor *monitor, size_t span, Tracker *tracker, Walker *walker) {
    static const Calls none = {0};
    const Calls *open = stack_calls_at(monitor, span, tracker->present->index);
    do {
        calls_copy(&tracker->calls, open == NULL ? &none : open);
        tracker->prints.count = 0;
        tracker->has_dropped = false;
        const ReplayEnd end = past_look(monitor, span, &tracker->onlooker);
        if (end >= REPLAY_BROKEN_OFF) {
            return end;
        }
        for (size_t i = tracker->prints.count; i > 0; i--) {
            tracker->before = tracker->prints.items[i - 1].time;
            if (walk_over(walker, tracker, tracker->prints.items[i - 1], span) ||
                walker->in_doubt) {
                return REPLAY_STOPPED;
            }
        }
    } while (tracker->has_dropped);
    return REPLAY_WHOLE;
}

static ReplayEnd walk_back(Desk *desk, Tracker *tracker, size_t calls, Walker *walker) {
    Monitor *monitor = &desk->monitor;
    const Target *target = tracker->present;
    ReplayEnd end = REPLAY_WHOLE;
    if (tracker->retreat.over &&
        !stack_find_calls(desk, target, calls, &tracker->calls, &tracker->since)) {
        return REPLAY_BROKEN_OFF;
    }
    *walker = (Walker){.depth = (uint32_t)calls_depth(&tracker->calls)};
    tracker->before = target->machine->now;
    for (size_t span = past_spans(monitor); span > 0 && end == REPLAY_WHOLE; span--) {
        walker->in_doubt = past_start_of(monitor, span - 1) < tracker->since;
        end = walker->in_doubt ? REPLAY_STOPPED : walk_span(monitor, span - 1, tracker, walker);
    }
    if (end == REPLAY_WHOLE && tracker->retreat.lines && walker->has_candidate &&
        ++walker->found == tracker->retreat.count) {
        return REPLAY_STOPPED;
    }
    return end;
}

bool retrace_steps(Desk *desk, const Target *target, Retreat retreat, Place place) {
    Arena scratch = arena_make(desk->monitor.job->arena->exhausted);
    Tracker tracker = {{.mark = mark, .instruction = follow},
                       target,
                       retreat,
                       goal_plan_walk(target, retreat.over),
                       .calls.arena = &scratch};
    Walker walker = {0};
    ReplayEnd end = walk_back(desk, &tracker, 0, &walker);
    if (end == REPLAY_STOPPED && walker.in_doubt) {
        end = walk_back(desk, &tracker, SIZE_MAX, &walker);
    }
    arena_release(&scratch);
    if (end == REPLAY_STOPPED) {
        return retrace_to_instruction(desk, walker.span, target->index, walker.candidate.time);
    }
    return end != REPLAY_BROKEN_OFF &&
           diag_fail(target->job->diag, place, "%s has run only %" PRIu64 " %s%s%s",
                     target->machine->name, walker.found, retreat.lines ? "line" : "instruction",
                     plural(walker.found), past_limit_text(&desk->monitor, target->job->arena));
}
