#include "sim/debug/last_write.h"

#include "sim/debug/runs.h"
#include "sim/monitor/cells.h"
#include "sim/monitor/past.h"
#include "sim/monitor/radix.h"

/* Follows a cell through a replay. The first look at a span, at nearly full speed, finds the slice
 * in which it last changed. A close one then numbers each instruction and event from that slice on,
 * to find the one that did it. */
typedef struct Follower {
    Onlooker onlooker;
    const Target *present;
    Cell cell;
    bool close;
    Time until;       /* it has seen enough when a slice starts later */
    uint64_t halt_at; /* the number of an action */

    const Machine *machine; /* the replay's own, once it has one */
    bool begun;
    uint64_t first_value;
    uint64_t value;
    Time slice;
    uint64_t actions;
    uint64_t action; /* the last, and who took it */
    const char *actor;

    /* Of the last change. */
    const char *changer; /* NULL if there was none */
    uint64_t change;
    Time changed_in;
} Follower;

static const char command[] = "a command";

static void compare(Follower *follower) {
    const uint64_t value =
        follower->machine == NULL ? 0 : cells_read(follower->machine, follower->cell);
    if (!follower->begun) {
        follower->first_value = value;
    } else if (value != follower->value) {
        follower->changer = follower->actor;
        follower->change = follower->action;
        follower->changed_in = follower->slice;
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
                      : machine == own ? "its next instruction"
                                       : "another machine";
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
    follower->actor = slice != NULL ? command : "a unit";
    return false;
}

static Follower follower_of(const Target *target, Cell cell) {
    return (Follower){{0, mark, see_instruction, see_event, .attend = attend},
                      target,
                      cell,
                      .until = TIME_NEVER,
                      .halt_at = UINT64_MAX};
}

static Follower close_follower_of(const Follower *rough, uint64_t halt_at) {
    Follower follower = follower_of(rough->present, rough->cell);
    follower.close = true;
    follower.halt_at = halt_at;
    follower.onlooker.from = rough->changed_in;
    follower.until = rough->changed_in;
    return follower;
}

/* Leaves `rough` with the last change, if there was one. Fails if the user breaks in. */
static bool find_span(Monitor *monitor, Follower *rough, size_t *span) {
    uint64_t later = cells_read(rough->present->machine, rough->cell);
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

bool last_write_go_back(Desk *desk, const Call *call) {
    Monitor *monitor = &desk->monitor;
    const Word *where = &call->words.items[2];
    const Target *target = call_target(call, 0);
    Cell cell;
    size_t span = 0;
    if (target == NULL || !cells_find(target, where, &cell)) {
        return false;
    }
    if (cell.words == 0) {
        return diag_fail(call->diag, where->place,
                         "only storage can be followed back, and this is a register");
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
    Follower close = close_follower_of(&rough, UINT64_MAX);
    if (past_look(monitor, span, &close.onlooker) >= REPLAY_BROKEN_OFF) {
        return false;
    }
    buffer_printf(&desk->text, "%s: %s will be changed to ", target->machine->name, where->text);
    radix_append_number(&desk->text, target->machine, rough.value, cell.bits);
    buffer_printf(&desk->text, " by %s", close.changer == NULL ? "a unit" : close.changer);
    desk_tell(desk);
    Follower stopper = close_follower_of(&rough, close.change);
    desk->focus = target->index;
    if (!past_go_back(monitor, span, &stopper.onlooker)) {
        return false;
    }
    runs_report(desk);
    return true;
}
