#include "sim/debug/stack.h"

#include "sim/debug/landmarks.h"
#include "sim/debug/sieve.h"
#include "sim/debug/stops.h"
#include "sim/monitor/passage.h"
#include "sim/monitor/past.h"
#include "sim/monitor/sources.h"

/* It first plays so much of the host's work again; and then as much as takes the usual time. */
#define FIRST_REACH (30 * MILLISECOND)
#define USUAL_WAIT (500 * MILLISECOND)

/* A last span that took so long to play is ended, so that the next look starts behind it. */
#define SLOW_SPAN (5 * MILLISECOND)

enum {
    REACH_GROWTH = 4,
};

typedef struct Track {
    Calls calls;
    uint64_t restarts;
} Track;

typedef struct CallMemo {
    Time since;
    bool whole;
    size_t count;
    Track *tracks; /* one for each machine */
} CallMemo;

typedef struct Tracer {
    Onlooker onlooker;
    CallMemo memo;
    Site *site;
    Sieve sieves[MACHINE_LIMIT];
    bool halts[MACHINE_LIMIT]; /* the replay has its own traps everywhere, to find a halt */
} Tracer;

static void mark(Onlooker *onlooker, Target *target) {
    Tracer *tracer = (Tracer *)onlooker;
    tracer->halts[target->index] = target->machine->traps.everywhere;
    if (target->machine->type->flow != NULL) {
        sieve_mark(&tracer->sieves[target->index], target->machine);
    }
}

static void mark_anew(Tracer *tracer, Target *target) {
    traps_clear(target->machine);
    if (tracer->halts[target->index]) {
        traps_mark_everywhere(target->machine);
    }
    mark(&tracer->onlooker, target);
    passage_arm(target);
}

static bool follow(Onlooker *onlooker, const Target *target) {
    Tracer *tracer = (Tracer *)onlooker;
    const Machine *machine = target->machine;
    Calls *calls = &tracer->memo.tracks[target->index].calls;
    Sieve *sieve = &tracer->sieves[target->index];
    if (machine->type->flow != NULL) {
        calls_arrive(calls, machine);
        sieve_learn(sieve, machine, calls_depart(calls, machine));
        if (sieve_is_stale(sieve, machine)) {
            mark_anew(tracer, tracer->site->targets.items[target->index]);
        }
    }
    return false;
}

/* One that the operator has started elsewhere, or loaded, has left all its subroutines. */
static void note_restart(Track *track, const Target *target) {
    if (track->restarts != target->restarts) {
        track->restarts = target->restarts;
        calls_clear(&track->calls);
    }
}

static bool attend(Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome) {
    Tracer *tracer = (Tracer *)onlooker;
    (void)outcome;
    tracer->site = site;
    tracer->memo.count = MAXIMUM(tracer->memo.count, site->targets.count);
    for (size_t i = 0; slice == NULL && i < site->targets.count; i++) {
        Target *target = site->targets.items[i];
        note_restart(&tracer->memo.tracks[i], target);
        if (sieve_has_changed(&tracer->sieves[i], target->machine)) {
            mark_anew(tracer, target);
        }
    }
    return false;
}

static void copy_memo(CallMemo *to, const CallMemo *from, Arena *arena, size_t room) {
    *to = *from;
    to->tracks = ARENA_ARRAY(arena, Track, room);
    for (size_t i = 0; i < room; i++) {
        to->tracks[i] = i < from->count ? from->tracks[i] : (Track){0};
        to->tracks[i].calls = (Calls){.arena = arena};
        if (i < from->count) {
            calls_copy(&to->tracks[i].calls, &from->tracks[i].calls);
        }
    }
}

static void keep(Checkpoints *past, size_t span, const CallMemo *memo) {
    const CallMemo *known = past->items[span].calls;
    if (known == NULL || known->since > memo->since || known->whole < memo->whole) {
        CallMemo *copy = ARENA_NEW(&past->arena, CallMemo);
        copy_memo(copy, memo, &past->arena, memo->count);
        past->items[span].calls = copy;
    }
}

/* The span from which to play, and what was open at its start. */
static size_t choose_start(const Checkpoints *past, Time reach, CallMemo *memo) {
    size_t first = past->count - 1;
    while (first > 0 && past->work - MINIMUM(past->work, past->items[first].work) < reach) {
        first--;
    }
    *memo = (CallMemo){past->items[first].time, first == 0 && !past->forgotten, 0, NULL};
    for (size_t span = past->count; span > first; span--) {
        const CallMemo *known = past->items[span - 1].calls;
        if (known != NULL && (known->whole || known->since <= memo->since)) {
            *memo = *known;
            return span - 1;
        }
    }
    return first;
}

static ReplayEnd trace(Monitor *monitor, Time reach, Arena *arena, CallMemo *memo) {
    Checkpoints *past = monitor->past;
    const Host *host = monitor->host;
    Tracer tracer = {.onlooker = {.mark = mark, .instruction = follow, .attend = attend}};
    CallMemo start;
    Time began = 0;
    size_t span = choose_start(past, reach, &start);
    copy_memo(&tracer.memo, &start, arena, MACHINE_LIMIT);
    for (size_t i = 0; i < MACHINE_LIMIT; i++) {
        sieve_clear(&tracer.sieves[i], arena);
    }
    for (; span < past->count; span++) {
        keep(past, span, &tracer.memo);
        began = host->clock(host->owner);
        const ReplayEnd end = past_look(monitor, span, &tracer.onlooker);
        if (end != REPLAY_WHOLE) {
            return end;
        }
    }
    if (host->clock(host->owner) - began > SLOW_SPAN &&
        checkpoints_records(past, past->count - 1).length > 0) {
        checkpoints_take_now(past, monitor->site);
        keep(past, past->count - 1, &tracer.memo);
    }
    *memo = tracer.memo;
    return REPLAY_WHOLE;
}

/* How far back it can look in the usual time, if a short look has been played anew and took so
 * long. Else 0. A program with many calls plays much slower than it ran. */
static Time affordable_reach(const Checkpoints *past, size_t start, Time taken) {
    const Time played = past->work - MINIMUM(past->work, past->items[start].work);
    const Time reach = MINIMUM(played, SECOND) * USUAL_WAIT / MAXIMUM(MAXIMUM(taken, played), 1);
    return played >= FIRST_REACH && reach > 2 * played ? reach : 0;
}

static ReplayEnd trace_further(Monitor *monitor, Time *reach, Arena *arena, CallMemo *memo) {
    const Host *host = monitor->host;
    const size_t start = choose_start(monitor->past, *reach, &(CallMemo){0});
    const Time began = host->clock(host->owner);
    const ReplayEnd end = trace(monitor, *reach, arena, memo);
    if (end != REPLAY_WHOLE || *reach != FIRST_REACH || memo->since <= past_start_of(monitor, 0)) {
        return end;
    }
    const Time further = affordable_reach(monitor->past, start, host->clock(host->owner) - began);
    *reach = MAXIMUM(*reach, further);
    return further == 0 ? end : trace(monitor, *reach, arena, memo);
}

/* A past that goes astray is dropped, so there is less of it at each try. */
static bool search(Monitor *monitor, const Target *target, size_t wanted, Arena *arena,
                   CallMemo *memo) {
    const Machine *machine = target->machine;
    Time reach = wanted == SIZE_MAX ? TIME_NEVER : FIRST_REACH;
    *memo = (CallMemo){0, true, 0, ARENA_ARRAY(arena, Track, MACHINE_LIMIT)};
    for (size_t tries = machine->type->flow == NULL || past_spans(monitor) == 0 ? 0
                                                                                : CHECKPOINT_LIMIT;
         tries > 0; tries--) {
        const ReplayEnd end = trace_further(monitor, &reach, arena, memo);
        Track *track = &memo->tracks[target->index];
        if (end == REPLAY_BROKEN_OFF) {
            return false;
        }
        if (end == REPLAY_ASTRAY) {
            continue;
        }
        note_restart(track, target);
        if (machine->now > 0 && !machine->failed) {
            calls_arrive(&track->calls, machine);
        }
        if (track->calls.open.count >= wanted || memo->since <= past_start_of(monitor, 0)) {
            break;
        }
        reach = MINIMUM(reach, TIME_NEVER / REACH_GROWTH) * REACH_GROWTH;
    }
    return true;
}

bool stack_find_calls(Desk *desk, const Target *target, size_t wanted, Calls *calls, Time *since) {
    CallMemo memo;
    const bool found = search(&desk->monitor, target, wanted, calls->arena, &memo);
    calls_copy(calls, &memo.tracks[target->index].calls);
    *since = memo.since > past_start_of(&desk->monitor, 0) ? memo.since : 0;
    return found;
}

const Calls *stack_calls_at(const Monitor *monitor, size_t span, size_t machine) {
    static const Calls none = {0};
    const CallMemo *memo = monitor->past->items[span].calls;
    return memo == NULL ? NULL : machine < memo->count ? &memo->tracks[machine].calls : &none;
}

/* A failure is shown at its instruction, and not in the handler that has reported it. */
static void start_at_failure(Stack *stack, const Target *target, uint32_t address) {
    Frame *frames = stack->frames.items;
    size_t first = 0;
    while (first < stack->frames.count && frames[first].address != address) {
        first++;
    }
    if (first == stack->frames.count) {
        while (first > 0 && frames[first - 1].cause == NULL) {
            first--;
        }
        first = MINIMUM(first, stack->frames.count - 1);
        frames[first].address = address;
        frames[first].place = sources_place(target, address);
    }
    stack->frames.count -= first;
    memmove(frames, frames + first, stack->frames.count * sizeof *frames);
}

/* A 360's loader calls the program, or the library that starts it, and is no part of either. */
static bool ends_in_loader(const Stack *stack, const Target *target) {
    const Frame *last = &VECTOR_LAST(&stack->frames);
    bool has_source = false;
    for (const Frame *frame = stack->frames.items; frame < last; frame++) {
        has_source |= frame->place.file != NULL;
    }
    return target->machine->type->word_bits == 8 && has_source && !stack->cut_short &&
           !last->is_named && last->place.file == NULL && last[-1].cause == NULL;
}

bool stack_find(Desk *desk, const Target *target, size_t wanted, Arena *arena, Stack *stack) {
    CallMemo memo;
    if (!search(&desk->monitor, target, wanted, arena, &memo)) {
        return false;
    }
    Calls *calls = &memo.tracks[target->index].calls;
    calls_drop_abandoned(calls, target->machine);
    uint32_t address = target->machine->type->location(target->machine);
    *stack = (Stack){.cut_short = !memo.whole || calls->lost > 0,
                     .since = memo.since,
                     .can_grow = memo.since > past_start_of(&desk->monitor, 0),
                     .too_deep = calls->lost > 0};
    for (size_t i = calls->open.count; i > 0; i--) {
        const Flow *call = &calls->open.items[i - 1];
        VECTOR_PUSH(arena, &stack->frames,
                    (Frame){address, sources_place(target, address),
                            landmarks_name_routine(arena, target, call->target, address), true,
                            call->cause});
        address = call->origin;
    }
    Buffer name = buffer_make(arena);
    const bool is_named = landmarks_append_module(&name, target, address);
    VECTOR_PUSH(
        arena, &stack->frames,
        (Frame){address, sources_place(target, address), buffer_text(&name), is_named, NULL});
    stack->frames.count -= ends_in_loader(stack, target);
    if (stops_blames(desk, target)) {
        start_at_failure(stack, target, desk->stops->blamed);
    }
    return true;
}
