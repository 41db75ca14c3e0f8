#include "sim/monitor/replay.h"

#include "sim/monitor/actions.h"
#include "sim/monitor/passage.h"

/* The onlooker is not shown what the room had halted before: it will see that when it is done. */
static bool spring(void *owner, Target *target) {
    Replay *replay = owner;
    const uint64_t *numbers = replay->order.numbers;
    if (numbers[PASSAGE_HALTED_BY] == STOP_MACHINE + target->index &&
        numbers[PASSAGE_HALTED_AT] == target->machine->now) {
        return true;
    }
    Onlooker *onlooker = replay->onlooker;
    replay->stopped =
        replay->looking && onlooker->instruction != NULL && onlooker->instruction(onlooker, target);
    return replay->stopped;
}

static bool meet_event(void *owner, uint64_t count) {
    Replay *replay = owner;
    const uint64_t *numbers = replay->order.numbers;
    if (numbers[PASSAGE_HALTED_BY] == STOP_ROOM && numbers[PASSAGE_HALTED_AT] == count) {
        return true;
    }
    Onlooker *onlooker = replay->onlooker;
    replay->stopped =
        replay->looking && onlooker->event != NULL && onlooker->event(onlooker, replay->site);
    return replay->stopped;
}

static void lines(void *owner, const Sample *sample) {
    Onlooker *onlooker = ((Replay *)owner)->onlooker;
    onlooker->lines(onlooker, sample);
}

/* A halt is looked for only in its own slice, as that slows the machine. */
static void arm(Replay *replay, uint64_t halted_by) {
    Site *site = replay->site;
    Onlooker *onlooker = replay->onlooker;
    const uint64_t wanted =
        (halted_by * 2 + replay->looking) * (MACHINE_LIMIT + 1) + site->targets.count;
    const bool events = halted_by == STOP_ROOM || (replay->looking && onlooker->event != NULL);
    site->inspector = (Inspector){replay, NULL, spring, events ? meet_event : NULL,
                                  replay->looking && onlooker->lines != NULL ? lines : NULL};
    for (size_t i = 0; i < site->targets.count; i++) {
        Target *target = site->targets.items[i];
        target->machine->traps.passed = TIME_NEVER;
        if (wanted == replay->armed_for) {
            continue;
        }
        traps_clear(target->machine);
        if (halted_by == STOP_MACHINE + i) {
            traps_mark_everywhere(target->machine);
        }
        if (replay->looking && onlooker->mark != NULL) {
            onlooker->mark(onlooker, target);
        }
        passage_arm(target);
    }
    replay->armed_for = wanted;
}

static bool has_seen_enough(Replay *replay, const Record *slice, RoomOutcome outcome) {
    Onlooker *onlooker = replay->onlooker;
    return replay->looking && onlooker->attend != NULL &&
           onlooker->attend(onlooker, replay->site, slice, outcome);
}

static ReplayEnd pass_time(Replay *replay, const Record *record) {
    const Room *room = &replay->site->room;
    const Time whole = MINIMUM(record->numbers[PASSAGE_UNTIL], STATE_LATEST - SECOND);
    const bool cut = replay->onlooker->until != 0 && replay->onlooker->until <= whole;
    const Time until = cut ? replay->onlooker->until : whole;
    RoomOutcome outcome;
    do {
        Record *order = &replay->order;
        *order = *record;
        order->numbers[PASSAGE_UNTIL] = until;
        order->numbers[PASSAGE_CUT] |= cut;
        const Time end = passage_next_end(replay->site, order);
        if (end < until) {
            order->numbers[PASSAGE_HALTED_BY] = STOP_NONE;
        }
        replay->looking |= end > replay->onlooker->from;
        arm(replay, MINIMUM(order->numbers[PASSAGE_HALTED_BY], STOP_MACHINE + MACHINE_LIMIT));
        if (has_seen_enough(replay, NULL, ROOM_TIME_UP)) {
            return REPLAY_STOPPED;
        }
        outcome = passage_run_slice(replay->site, order, &replay->last);
        if (replay->stopped || has_seen_enough(replay, &replay->last, outcome)) {
            return REPLAY_STOPPED;
        }
        if (replay->host->breaks_in(replay->host->owner, room->clock.now)) {
            return REPLAY_BROKEN_OFF;
        }
    } while (outcome == ROOM_TIME_UP && room->clock.now < until);
    if (cut && room->clock.now >= until) {
        return REPLAY_STOPPED;
    }
    const uint64_t check = record->numbers[PASSAGE_CHECK];
    return check == 0 || check == replay->last.numbers[PASSAGE_CHECK] ? REPLAY_WHOLE
                                                                      : REPLAY_ASTRAY;
}

ReplayEnd replay_play_record(Replay *replay, const Record *record) {
    if (record_is_passage(record)) {
        return pass_time(replay, record);
    }
    return actions_apply(replay->site, record) ? REPLAY_WHOLE : REPLAY_ASTRAY;
}

ReplayEnd replay_play(Replay *replay) {
    ReplayEnd end = REPLAY_WHOLE;
    if (replay->onlooker->lines != NULL && replay->onlooker->from == 0) {
        replay->site->room.probes = (Probes){.owner = replay, .lines = lines};
    }
    while (end == REPLAY_WHOLE && replay->records.length > 0) {
        Span rest = replay->records;
        Record record;
        end = record_take(&rest, &record) ? replay_play_record(replay, &record) : REPLAY_ASTRAY;
        replay->records = end == REPLAY_WHOLE ? rest : replay->records;
    }
    return end;
}
