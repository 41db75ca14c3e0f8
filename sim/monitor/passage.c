#include "sim/monitor/passage.h"

#include "sim/core/old_behaviour.h"

/* An idle room's time passes in pieces, so that a replay can be broken off. Any event may set a
 * machine going, so a piece ends a second after the first. */
#define LONGEST_WAIT (3600 * SECOND)

enum {
    CHECK_MODULUS = 16381, /* a prime that takes two bytes of a record */
};

/* A slice that is under way. */
typedef struct Slice {
    Site *site;
    const uint64_t *ordered;
    uint64_t *played;
    uint64_t events;
    Time looked_at[MACHINE_LIMIT]; /* by an observer, */
    uint64_t looks[MACHINE_LIMIT]; /* so many times */
} Slice;

/* In a replay, this pauses the room where it had paused. */
static void note_pause(const Slice *slice, uint64_t cause, uint64_t at, uint64_t looks) {
    Room *room = &slice->site->room;
    room->paused |= slice->ordered[PASSAGE_PAUSED_BY] == cause &&
                    at >= slice->ordered[PASSAGE_PAUSED_AT] &&
                    looks >= slice->ordered[PASSAGE_LOOKS];
    if (room->paused && slice->played[PASSAGE_PAUSED_BY] == STOP_NONE) {
        slice->played[PASSAGE_PAUSED_BY] = cause;
        slice->played[PASSAGE_PAUSED_AT] = at;
        slice->played[PASSAGE_LOOKS] = looks;
    }
}

static bool note_halt(const Slice *slice, bool halts, uint64_t cause, uint64_t at) {
    if (halts) {
        slice->played[PASSAGE_HALTED_BY] = cause;
        slice->played[PASSAGE_HALTED_AT] = at;
    }
    return halts;
}

static void note_screen(void *owner, bool matched) {
    const Slice *slice = owner;
    slice->site->room.paused |= matched;
    note_pause(slice, STOP_ROOM, slice->site->screen.shown, 0);
}

static void observe(void *observer, Machine *machine) {
    Slice *slice = observer;
    const Inspector *inspector = &slice->site->inspector;
    Target *target = site_target_of(slice->site, machine);
    const size_t i = target->index;
    if (inspector->observe != NULL) {
        inspector->observe(inspector->owner, target);
    }
    slice->looks[i] = machine->now == slice->looked_at[i] ? slice->looks[i] + 1 : 1;
    slice->looked_at[i] = machine->now;
    note_pause(slice, STOP_MACHINE + i, machine->now, slice->looks[i]);
}

static bool spring(void *owner, Machine *machine) {
    Target *target = owner;
    const Slice *slice = machine->observer;
    if (slice == NULL) {
        return false;
    }
    const Inspector *inspector = &slice->site->inspector;
    return note_halt(slice, inspector->spring(inspector->owner, target),
                     STOP_MACHINE + target->index, machine->now);
}

void passage_arm(Target *target) {
    traps_arm(target->machine, spring, target);
}

static bool probe_event(void *owner) {
    Slice *slice = owner;
    const Inspector *inspector = &slice->site->inspector;
    slice->events++;
    return note_halt(slice, inspector->event(inspector->owner, slice->events), STOP_ROOM,
                     slice->events);
}

static void probe_lines(void *owner, const Sample *sample) {
    const Inspector *inspector = &((const Slice *)owner)->site->inspector;
    inspector->lines(inspector->owner, sample);
}

static void open_slice(Slice *slice) {
    Site *site = slice->site;
    for (size_t i = 0; i < site->targets.count; i++) {
        Machine *machine = site->targets.items[i]->machine;
        machine->observe = (slice->ordered[PASSAGE_OBSERVED] >> i & 1) != 0 ? observe : NULL;
        machine->stepped = (slice->ordered[PASSAGE_STEPPED] >> i & 1) != 0;
        machine->observer = slice;
    }
    site->screen.written = note_screen;
    site->screen.owner = slice;
    site->room.probes = (Probes){slice, site->inspector.event == NULL ? NULL : probe_event,
                                 site->inspector.lines == NULL ? NULL : probe_lines};
}

/* A key or a command may change the lines too. */
static void close_slice(Site *site) {
    for (size_t i = 0; i < site->targets.count; i++) {
        site->targets.items[i]->machine->observe = NULL;
        site->targets.items[i]->machine->observer = NULL;
    }
    site->screen.written = NULL;
    site->room.probes = (Probes){.owner = site->inspector.owner, .lines = site->inspector.lines};
    site->room.cut = 0;
}

/* Nearly any difference in a replay soon shows in the times. */
static uint64_t check_of(const Room *room) {
    uint64_t sum = room->clock.now + 3 * clock_next(&room->clock);
    for (size_t i = 0; i < room->machines.count; i++) {
        const Machine *machine = room->machines.items[i];
        sum = sum * 31 + machine->now + machine->state +
              (uint64_t)machine->type->location(machine) * 7;
    }
    return sum % CHECK_MODULUS + 1;
}

static Time end_of_whole_slice(const Site *site, RecordKind kind) {
    const Time now = site->room.clock.now;
    if (kind == RECORD_WAIT) {
        const Time next = room_is_idle(&site->room) ? clock_next(&site->room.clock) : now;
        return MINIMUM(next, now + LONGEST_WAIT) + SECOND;
    }
    return site->slice_end != 0 ? site->slice_end : now + PASSAGE_SLICE;
}

Time passage_next_end(const Site *site, const Record *order) {
    const Time whole = end_of_whole_slice(site, order->kind);
    return MINIMUM(order->numbers[PASSAGE_UNTIL], whole);
}

static RoomOutcome run(Site *site, const Record *order, Record *played) {
    Room *room = &site->room;
    const Time whole = end_of_whole_slice(site, RECORD_RUN);
    const Time end = played->numbers[PASSAGE_UNTIL];
    const bool cut = (end < whole ||
                      (order->numbers[PASSAGE_CUT] != 0 && end == order->numbers[PASSAGE_UNTIL])) &&
                     !room_behaves_as_of_old(room, OLD_CUT_ENDS_SLICE);
    room->cut = cut && end < whole ? end : 0;
    const RoomOutcome outcome = room_run(room, end);
    site->slice_end = room->halted || (cut && outcome == ROOM_TIME_UP) ? whole : 0;
    played->numbers[PASSAGE_CUT] = cut;
    return outcome;
}

static RoomOutcome let_time_pass(Room *room, Time end) {
    room->paused = false;
    room->halted = false;
    room_catch_up(room, end);
    return room->paused ? ROOM_PAUSED : ROOM_TIME_UP;
}

RoomOutcome passage_run_slice(Site *site, const Record *order, Record *played) {
    *played = (Record){order->kind,
                       {[PASSAGE_UNTIL] = passage_next_end(site, order),
                        [PASSAGE_OBSERVED] = order->numbers[PASSAGE_OBSERVED],
                        [PASSAGE_STEPPED] = order->numbers[PASSAGE_STEPPED]},
                       {0}};
    Slice slice = {.site = site, .ordered = order->numbers, .played = played->numbers};
    open_slice(&slice);
    const RoomOutcome outcome = order->kind == RECORD_RUN
                                    ? run(site, order, played)
                                    : let_time_pass(&site->room, played->numbers[PASSAGE_UNTIL]);
    close_slice(site);
    played->numbers[PASSAGE_CHECK] = check_of(&site->room);
    return outcome;
}
