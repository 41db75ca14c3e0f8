#include "sim/debug/last_write.h"

#include "sim/debug/retrace.h"
#include "sim/debug/runs.h"
#include "sim/debug/stops.h"
#include "sim/debug/values.h"
#include "sim/debug/widths.h"
#include "sim/monitor/past.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"

typedef struct Write {
    Time time;
    const char *actor;
    uint32_t address; /* of the machine's own instruction, if that is the actor */
    uint64_t before;
    uint64_t after;
    Cell part; /* that those values are of; of a long field, none may be known */
} Write;

/* The last so many of a span, as a ring. */
typedef struct Writes {
    Arena *arena;
    uint64_t wanted;
    uint64_t seen;
    VECTOR(Write) ring;
} Writes;

/* Follows a cell through a replay. The first look at a span, at nearly full speed, finds the slice
 * in which it last changed. A close one then numbers each instruction and event from that slice on,
 * to find the one that did it. */
typedef struct Follower {
    Onlooker onlooker;
    const Target *present;
    Cell cell;
    bool close;
    Time until;       /* it has seen enough when a slice starts later */
    Time latest;      /* a change that shows later is passed over */
    uint64_t halt_at; /* the number of an action */

    const Machine *machine; /* the replay's own, once it has one */
    bool begun;
    uint64_t first_value;
    uint64_t value;
    uint8_t bytes[LONGEST_VALUE]; /* of a long field, whose value is only a digest */
    Time slice;
    uint64_t actions;
    uint64_t action; /* the last, and who took it */
    const char *actor;
    Time acted;
    uint32_t address;

    Writes *writes; /* or NULL */
    Time first_changed_in;

    /* Of the last change. */
    const char *changer; /* NULL if there was none */
    uint64_t change;
    Time changed_in;
    uint64_t changed_to;
    Cell changed_part;
} Follower;

static const char command[] = "a command";
static const char own_instruction[] = "its next instruction";

static void note_write(Writes *writes, Write write) {
    if (writes->seen < writes->wanted) {
        VECTOR_PUSH(writes->arena, &writes->ring, write);
    }
    writes->ring.items[writes->seen++ % writes->wanted] = write;
}

static bool is_long(Cell cell) {
    return cell.words > WIDEST_CELL;
}

/* A long field has a digest, which is zero for empty storage. */
static uint64_t value_of(const Machine *machine, Cell cell) {
    static const uint64_t prime = 0x100000001B3;
    uint64_t value = is_long(cell) ? 0 : cells_read(machine, cell);
    for (uint32_t i = 0; is_long(cell) && i < cell.words; i++) {
        value = (value ^ machine->type->read(machine, cell.index + i)) * prime;
    }
    return value;
}

/* Narrows a long field's change to the first bytes that differ, and keeps the new ones. */
static void narrow(Follower *follower, Write *write) {
    const Machine *machine = follower->machine;
    const Cell cell = follower->cell;
    uint8_t old[LONGEST_VALUE];
    uint32_t first = cell.words;
    uint32_t words = 0;
    memcpy(old, follower->bytes, sizeof old);
    for (uint32_t i = 0; i < cell.words; i++) {
        follower->bytes[i] = (uint8_t)machine->type->read(machine, cell.index + i);
        if (follower->bytes[i] != old[i]) {
            first = MINIMUM(first, i);
            words = MINIMUM(i - first + 1, WIDEST_CELL);
        }
    }
    write->part = cells_of_storage(machine, cell.index + first, words);
    write->before = write->after = 0;
    for (uint32_t i = first; i < first + words; i++) {
        write->before = write->before << 8 | old[i];
        write->after = write->after << 8 | follower->bytes[i];
    }
}

static void compare(Follower *follower) {
    const uint64_t value =
        follower->machine == NULL ? 0 : value_of(follower->machine, follower->cell);
    Write write = {follower->acted, follower->actor, follower->address,
                   follower->value, value,           follower->cell};
    if (is_long(follower->cell) && follower->machine != NULL && value != follower->value) {
        narrow(follower, &write);
    }
    if (!follower->begun) {
        follower->first_value = value;
    } else if (value != follower->value &&
               (follower->machine == NULL || machine_time(follower->machine) <= follower->latest)) {
        if (follower->writes != NULL) {
            note_write(follower->writes, write);
        }
        follower->first_changed_in = MINIMUM(follower->first_changed_in, follower->slice);
        follower->changer = follower->actor;
        follower->change = follower->action;
        follower->changed_in = follower->slice;
        follower->changed_to = write.after;
        follower->changed_part = write.part;
    }
    follower->begun = true;
    follower->value = value;
}

static bool is_followed(const Follower *follower, const Target *target) {
    const Machine *present = follower->present->machine;
    return target->index == follower->present->index && target->machine->type == present->type &&
           target->machine->storage_size == present->storage_size;
}

static void mark(Onlooker *onlooker, Target *target) {
    const Follower *follower = (const Follower *)onlooker;
    if (follower->close) {
        traps_mark_everywhere(target->machine);
    } else if (is_followed(follower, target) && follower->cell.words == 0) {
        traps_mark_register(target->machine, follower->cell.index, follower->cell.bits);
    } else if (is_followed(follower, target)) {
        traps_mark_words(target->machine, follower->cell.index, follower->cell.words);
    }
}

/* What happens while the machine's own instruction is under way is put down to that. */
static bool act(Follower *follower, const Machine *machine) {
    const Machine *own = follower->machine;
    compare(follower);
    if (own == NULL || (machine != own && own->active)) {
        return false;
    }
    follower->action = follower->actions++;
    follower->actor = machine == NULL  ? "a unit"
                      : machine == own ? own_instruction
                                       : "another machine";
    follower->acted = machine == NULL ? clock_next(&own->room->clock) : machine->now;
    follower->address = own->type->location(own);
    return follower->action == follower->halt_at;
}

static bool see_instruction(Onlooker *onlooker, const Target *target) {
    return act((Follower *)onlooker, target->machine);
}

static bool see_event(Onlooker *onlooker, const Site *site) {
    (void)site;
    return act((Follower *)onlooker, NULL);
}

static bool attend(Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome) {
    Follower *follower = (Follower *)onlooker;
    const size_t index = follower->present->index;
    (void)outcome;
    if (index < site->targets.count && is_followed(follower, site->targets.items[index])) {
        follower->machine = site->targets.items[index]->machine;
    }
    if (slice == NULL && site->room.clock.now > follower->until) {
        return true;
    }
    compare(follower);
    follower->slice = site->room.clock.now;
    follower->acted = follower->slice;
    follower->actor = slice != NULL ? command : "a unit";
    return false;
}

static Follower follower_of(const Target *target, Cell cell) {
    return (Follower){{0, mark, see_instruction, see_event, .attend = attend},
                      target,
                      cell,
                      .until = TIME_NEVER,
                      .latest = TIME_NEVER,
                      .halt_at = UINT64_MAX,
                      .first_changed_in = TIME_NEVER};
}

/* It looks at the slice of the last change; to list them, at all from that of the first. */
static Follower close_follower_of(const Follower *rough, uint64_t halt_at, Writes *writes) {
    Follower follower = follower_of(rough->present, rough->cell);
    follower.close = true;
    follower.latest = rough->latest;
    follower.halt_at = halt_at;
    follower.writes = writes;
    follower.onlooker.from =
        writes == NULL ? rough->changed_in : MAXIMUM(rough->first_changed_in, 1) - 1;
    follower.until = rough->changed_in;
    return follower;
}

/* Leaves `rough` with the last change, if there was one. Fails if the user breaks in. */
static bool find_span(Monitor *monitor, Follower *rough, size_t *span) {
    uint64_t later = value_of(rough->present->machine, rough->cell);
    for (*span = past_spans(monitor); *span > 0 && rough->changer == NULL;) {
        *rough = follower_of(rough->present, rough->cell);
        const ReplayEnd end = past_look(monitor, --*span, &rough->onlooker);
        if (end != REPLAY_WHOLE) {
            rough->changer = NULL;
            return end == REPLAY_ASTRAY;
        }
        if (rough->begun) {
            rough->changer = rough->value != later ? command : rough->changer;
            later = rough->first_value;
        }
    }
    if (rough->changer == NULL && later != 0 && !monitor->past->forgotten) {
        rough->changer = command;
    }
    return true;
}

/* The call's words are MACHINE write WHERE. */
static const Target *find_cell(const Desk *desk, const Call *call, Cell *cell) {
    const Word *where = &call->words.items[2];
    const Target *target = call_target(call, 0);
    Members members;
    if (target == NULL || !widths_find_cell(desk, target, where, cell)) {
        return NULL;
    }
    if (cell->words == 0 && !cells_is_signal(target->machine, *cell) &&
        !cells_find_members(target->machine, where, &members)) {
        diag_error(call->diag, where->place,
                   "only storage, memories and lines can be followed back, and this is a register; "
                   "'watch' it, and then give 'back continue'");
        return NULL;
    }
    return target;
}

static void append_part(Buffer *text, const Machine *machine, Cell cell, Cell part) {
    if (is_long(cell)) {
        buffer_append_text(text, " at ");
        radix_append_address(text, machine, part.index);
    }
}

static bool undo(Desk *desk, const Follower *rough, size_t span, const char *name) {
    Monitor *monitor = &desk->monitor;
    const Target *target = rough->present;
    Follower close = close_follower_of(rough, UINT64_MAX, NULL);
    if (past_look(monitor, span, &close.onlooker) >= REPLAY_BROKEN_OFF) {
        return false;
    }
    buffer_printf(&desk->text, "%s: %s will be changed to ", target->machine->name, name);
    radix_append_number(&desk->text, target->machine, rough->changed_to, rough->changed_part.bits);
    append_part(&desk->text, target->machine, rough->cell, rough->changed_part);
    buffer_printf(&desk->text, " by %s", close.changer == NULL ? "a unit" : close.changer);
    desk_tell(desk);
    Follower stopper = close_follower_of(rough, close.change, NULL);
    desk->focus = target->index;
    return past_go_back(monitor, span, &stopper.onlooker);
}

bool last_write_undo_in(Desk *desk, const Target *target, Cell cell, const char *name, size_t span,
                        Time latest) {
    Follower rough = follower_of(target, cell);
    rough.latest = latest;
    return past_look(&desk->monitor, span, &rough.onlooker) == REPLAY_WHOLE &&
           undo(desk, &rough, span, name);
}

bool last_write_go_back(Desk *desk, const Call *call) {
    Monitor *monitor = &desk->monitor;
    const Word *where = &call->words.items[2];
    Cell cell;
    size_t span = 0;
    const Target *target = find_cell(desk, call, &cell);
    if (target == NULL) {
        return false;
    }
    Follower rough = follower_of(target, cell);
    if (!find_span(monitor, &rough, &span)) {
        return false;
    }
    if (rough.changer == NULL || rough.changer == command) {
        return diag_fail(call->diag, where->place, "no run has changed this%s",
                         rough.changer == NULL ? past_limit_text(monitor, call->arena)
                                               : " since a command set it");
    }
    if (!undo(desk, &rough, span, where->text)) {
        return false;
    }
    desk->stops->halt = (Halt){.cause = HALT_GOAL, .machine = desk->focus};
    retrace_tell_if_loading(desk, monitor->site->targets.items[desk->focus]);
    runs_report(desk);
    return true;
}

/* Adds the span's to those that are `found`, the newest first. `later` is what the cell held after
 * the span, and becomes what it held before. */
static ReplayEnd gather_span(Monitor *monitor, size_t span, Follower rough, uint64_t *later,
                             Writes *found) {
    ReplayEnd end = past_look(monitor, span, &rough.onlooker);
    if (end != REPLAY_WHOLE || !rough.begun) {
        return end;
    }
    if (rough.value != *later) {
        note_write(found, (Write){past_start_of(monitor, span + 1), command, 0, rough.value, *later,
                                  rough.cell});
    }
    *later = rough.first_value;
    if (rough.changer == NULL || found->seen == found->wanted) {
        return end;
    }
    Writes writes = {.arena = found->arena, .wanted = found->wanted - found->seen};
    Follower close = close_follower_of(&rough, UINT64_MAX, &writes);
    end = past_look(monitor, span, &close.onlooker);
    for (size_t i = 1; i <= writes.ring.count; i++) {
        note_write(found, writes.ring.items[(writes.seen - i) % writes.wanted]);
    }
    return end;
}

static void show_write(Desk *desk, const Target *target, Cell cell, const Write *write) {
    const Machine *machine = target->machine;
    Buffer *text = &desk->text;
    room_append_stamp(text, write->time, machine->name);
    if (is_long(write->part)) {
        buffer_append_text(text, "changed");
    } else {
        radix_append_number(text, machine, write->before, write->part.bits);
        buffer_append_text(text, " to ");
        radix_append_number(text, machine, write->after, write->part.bits);
        append_part(text, machine, cell, write->part);
    }
    buffer_append_text(text, " by ");
    if (write->actor == own_instruction) {
        radix_append_address(text, machine, write->address);
        sources_append_place(text, target, write->address);
    } else {
        buffer_append_text(text, write->actor);
    }
    desk_answer(desk);
}

bool last_write_list(Desk *desk, const Call *call, uint64_t wanted) {
    Monitor *monitor = &desk->monitor;
    Cell cell;
    const Target *target = find_cell(desk, call, &cell);
    if (target == NULL) {
        return false;
    }
    Arena scratch = arena_make(call->arena->exhausted);
    Writes found = {.arena = &scratch, .wanted = wanted};
    uint64_t later = value_of(target->machine, cell);
    ReplayEnd end = REPLAY_WHOLE;
    for (size_t span = past_spans(monitor);
         span > 0 && found.seen < wanted && end < REPLAY_BROKEN_OFF;) {
        end = gather_span(monitor, --span, follower_of(target, cell), &later, &found);
    }
    for (size_t i = found.ring.count; i > 0 && end != REPLAY_BROKEN_OFF; i--) {
        show_write(desk, target, cell, &found.ring.items[i - 1]);
    }
    arena_release(&scratch);
    return end != REPLAY_BROKEN_OFF;
}
