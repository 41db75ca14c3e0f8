#include "sim/debug/rewind.h"

#include <inttypes.h>

#include "lib/text/plural.h"
#include "sim/debug/inspect.h"
#include "sim/debug/last_write.h"
#include "sim/monitor/passage.h"
#include "sim/monitor/past.h"

/* Instructions are counted only in the end of a span, if that is enough, as counting is slow. */
#define USUAL_INSTRUCTION_TIME (4 * MICROSECOND)
#define MARGIN (2 * PASSAGE_SLICE)

enum {
    END_SHARE = 8,
    USUAL_HISTORY = 10,
};

/* Follows one machine through a replay, and numbers its instructions. */
typedef struct Counter {
    Onlooker onlooker;
    size_t machine;
    uint64_t seen;
    Time last; /* when the last of them started */
    uint32_t location;
    Time reached; /* by the machine */

    /* Those from `first` to before `end` are listed, if there is a desk; else it halts at `first`.
     */
    uint64_t first;
    uint64_t end;
    Desk *desk;
} Counter;

/* The end of a span, and the instructions in it. */
typedef struct Stretch {
    size_t age; /* 0 for the newest span */
    Time from;
    uint64_t count;
    uint32_t location; /* of the last that was seen */
} Stretch;

typedef struct Search {
    VECTOR(Stretch) stretches; /* the newest first */
    uint64_t count;
} Search;

static void mark(Onlooker *onlooker, Target *target) {
    if (target->index == ((const Counter *)onlooker)->machine) {
        traps_mark_everywhere(target->machine);
    }
}

static bool count_instruction(Onlooker *onlooker, const Target *target) {
    Counter *counter = (Counter *)onlooker;
    const Machine *machine = target->machine;
    if (target->index != counter->machine || (counter->seen > 0 && machine->now == counter->last)) {
        return false;
    }
    const uint64_t number = counter->seen++;
    counter->last = machine->now;
    counter->location = machine->type->location(machine);
    if (counter->desk != NULL && number >= counter->first && number < counter->end) {
        room_append_stamp(&counter->desk->text, machine->now, machine->name);
        inspect_append_instruction(&counter->desk->text, target, machine->type->location(machine));
        desk_answer(counter->desk);
    }
    return counter->desk == NULL && number == counter->first;
}

static bool attend(Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome) {
    Counter *counter = (Counter *)onlooker;
    (void)outcome;
    if (slice != NULL && counter->machine < site->targets.count) {
        counter->reached = site->targets.items[counter->machine]->machine->now;
    }
    return counter->desk != NULL && counter->seen >= counter->end;
}

static Counter counter_of(const Target *target, const Stretch *stretch, uint64_t first,
                          Desk *desk) {
    return (Counter){.onlooker = {stretch->from, mark, count_instruction, .attend = attend},
                     .machine = target->index,
                     .first = first,
                     .end = stretch->count,
                     .desk = desk};
}

static size_t span_of_age(const Monitor *monitor, size_t age) {
    return past_spans(monitor) - 1 - age;
}

/* The last one that was seen may have been put back. */
static ReplayEnd count_stretch(Monitor *monitor, const Target *target, Stretch *stretch) {
    Counter counter = counter_of(target, stretch, UINT64_MAX, NULL);
    const ReplayEnd end = past_look(monitor, span_of_age(monitor, stretch->age), &counter.onlooker);
    stretch->count = counter.seen - (counter.seen > 0 && counter.last >= counter.reached);
    stretch->location = counter.location;
    return end;
}

static ReplayEnd search_span(Monitor *monitor, const Target *target, uint64_t wanted,
                             Stretch *stretch) {
    const size_t span = span_of_age(monitor, stretch->age);
    const Time start = past_start_of(monitor, span);
    const Time end = MINIMUM(target->machine->now, past_start_of(monitor, span + 1));
    const Time length =
        MARGIN + wanted * USUAL_INSTRUCTION_TIME + (MAXIMUM(end, start) - start) / END_SHARE;
    if (target->machine->now + MARGIN < start) {
        return REPLAY_WHOLE;
    }
    if (end > start + length) {
        stretch->from = end - length;
        const ReplayEnd outcome = count_stretch(monitor, target, stretch);
        if (outcome != REPLAY_WHOLE || stretch->count >= wanted) {
            return outcome;
        }
        stretch->from = 0;
    }
    return count_stretch(monitor, target, stretch);
}

/* Goes back until it has found so many, or all. Fails if the user breaks in. */
static bool search_back(Desk *desk, const Target *target, uint64_t wanted, Search *search) {
    Monitor *monitor = &desk->monitor;
    for (size_t age = 0; age < past_spans(monitor) && search->count < wanted; age++) {
        Stretch stretch = {.age = age};
        const ReplayEnd end = search_span(monitor, target, wanted - search->count, &stretch);
        if (end != REPLAY_WHOLE) {
            return end == REPLAY_ASTRAY;
        }
        if (stretch.count > 0) {
            VECTOR_PUSH(target->job->arena, &search->stretches, stretch);
            search->count += stretch.count;
        }
    }
    return true;
}

static bool says_write(const Call *call) {
    return span_equals_any_case(span_of(call->words.items[1].text), "write");
}

bool rewind_instructions(Desk *desk, const Target *target, uint64_t wanted, Place place) {
    Monitor *monitor = &desk->monitor;
    Search search = {0};
    if (!search_back(desk, target, wanted, &search)) {
        return false;
    }
    if (search.stretches.count == 0 || search.count < wanted) {
        return diag_fail(target->job->diag, place, "%s has run only %" PRIu64 " instruction%s%s",
                         target->machine->name, search.count, plural(search.count),
                         past_limit_text(monitor, target->job->arena));
    }
    const Stretch oldest = VECTOR_LAST(&search.stretches);
    Counter counter = counter_of(target, &oldest, search.count - wanted, NULL);
    desk->focus = counter.machine;
    return past_go_back(monitor, span_of_age(monitor, oldest.age), &counter.onlooker);
}

bool rewind_last_location(Desk *desk, const Target *target, uint32_t *address) {
    Search search = {0};
    const bool found = search_back(desk, target, 1, &search) && search.stretches.count > 0;
    *address = found ? search.stretches.items[0].location : 0;
    return found;
}

/* The second replay shows each instruction as it was when it ran. */
bool rewind_history(Desk *desk, Call *call) {
    Monitor *monitor = &desk->monitor;
    uint64_t wanted = USUAL_HISTORY;
    if (call->words.count > 2) {
        return !says_write(call) ? call_misused(call)
                                 : (call->words.count == 3 ||
                                    desk_read_count(call, MOST_INSTRUCTIONS, &wanted)) &&
                                       last_write_list(desk, call, wanted);
    }
    Search search = {0};
    const Target *target = desk_target_and_count(desk, call, MOST_INSTRUCTIONS, &wanted);
    if (target == NULL || !search_back(desk, target, wanted, &search)) {
        return false;
    }
    uint64_t first = search.count - MINIMUM(search.count, wanted);
    for (size_t i = search.stretches.count; i > 0; i--, first = 0) {
        const Stretch *stretch = &search.stretches.items[i - 1];
        Counter counter = counter_of(target, stretch, first, desk);
        if (past_look(monitor, span_of_age(monitor, stretch->age), &counter.onlooker) >=
            REPLAY_BROKEN_OFF) {
            return false;
        }
    }
    return true;
}
