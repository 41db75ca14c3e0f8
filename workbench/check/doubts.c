#include "workbench/check/doubts.h"

#include <inttypes.h>

#include "lib/text/plural.h"

enum {
    SELECT = SELECT_OUT | WIRE_HOLD_OUT,
    ANSWERS = COMMAND_OUT | SERVICE_OUT,
    HANDSHAKE = SELECT | OPERATIONAL_IN | IN_TAGS | OUT_TAGS,
};

static const struct {
    const char *text;
    WireSet wires; /* that must have been recorded */
} signs[DOUBT_COUNT] = {
    [DOUBT_DURING_RESET] = {"the channel raises a tag while operational_out is down, when nothing "
                            "is checked",
                            OPERATIONAL_OUT},
    [DOUBT_NOTHING_ASKED] = {"command_out or service_out answers no in-tag", IN_TAGS},
    [DOUBT_ADDRESS_SERVED] = {"service_out answers address_in, in place of command_out", IN_TAGS},
    [DOUBT_NO_ADDRESS] = {"a unit connects and goes on without address_in", ADDRESS_IN},
    [DOUBT_NO_STATUS] = {"service_in follows a command, in place of status_in", STATUS_IN},
    [DOUBT_COMMAND_IN_POLL] = {"a command is sent to a unit that address_out has not named",
                               ADDRESS_OUT},
};

static void note(Doubts *doubts, const Sight *sight, Doubt doubt, bool seen, Place place) {
    if (seen && (signs[doubt].wires & ~sight->present) == 0 && doubts->counts[doubt]++ == 0) {
        doubts->first[doubt] = place;
    }
}

/* Several wires may have changed since the last sample, so a tag counts if it is up in either. */
static void note_order(Doubts *doubts, const Follower *follower, Place place, WireSet before) {
    const Sight *sight = follower->sight;
    const WireSet up = doubts->levels.up;
    const WireSet rose = up & ~before;
    const WireSet asking = (before | up) & IN_TAGS;
    const bool named = ((before | up) & ADDRESS_OUT) != 0;
    doubts->polled = !named && (doubts->polled || (rose & SELECT) != 0);
    if (sight->misses_pulses || named) {
        return;
    }
    note(doubts, sight, DOUBT_NOTHING_ASKED, (rose & ANSWERS) != 0 && asking == 0, place);
    note(doubts, sight, DOUBT_ADDRESS_SERVED, (rose & SERVICE_OUT) != 0 && asking == ADDRESS_IN,
         place);
    note(doubts, sight, DOUBT_NO_ADDRESS,
         follower->awaits_address && (rose & IN_TAGS) != 0 && (asking & ADDRESS_IN) == 0, place);
    note(doubts, sight, DOUBT_NO_STATUS, follower->commanded && (rose & SERVICE_IN) != 0, place);
    note(doubts, sight, DOUBT_COMMAND_IN_POLL,
         doubts->polled && (rose & COMMAND_OUT) != 0 && asking == ADDRESS_IN &&
             (up & WIRES_BYTE_OUT) != 0,
         place);
}

void doubts_take(Doubts *doubts, const Follower *follower, Place place, Levels levels) {
    const WireSet absent = ~follower->sight->present & OPERATIONAL_OUT;
    const WireSet before = doubts->has_levels ? doubts->levels.up : levels.up;
    const bool steps = ((before ^ levels.up) & HANDSHAKE) != 0;
    doubts->levels = levels;
    doubts->has_levels = true;
    if (((before | levels.up | absent) & OPERATIONAL_OUT) == 0) {
        doubts->steps_in_reset += steps;
        note(doubts, follower->sight, DOUBT_DURING_RESET,
             (levels.up & ~before & (SELECT | OUT_TAGS)) != 0, place);
    } else if (steps) {
        doubts->steps++;
        note_order(doubts, follower, place, before);
    }
}

void doubts_lose_sight(Doubts *doubts) {
    doubts->has_levels = false;
    doubts->polled = false;
}

bool doubts_check_reset(const Doubts *doubts, Diagnostics *diag) {
    return doubts->counts[DOUBT_DURING_RESET] == 0 || doubts->steps_in_reset <= doubts->steps ||
           diag_fail(diag, doubts->first[DOUBT_DURING_RESET],
                     "operational_out is down for %" PRIu64 " of the tags' %" PRIu64
                     " changes, which cannot be checked; is its signal inverted, or the wrong one?",
                     doubts->steps_in_reset, doubts->steps_in_reset + doubts->steps);
}

bool doubts_report(const Doubts *doubts, Diagnostics *diag, Place file) {
    bool any = doubts->steps == 0;
    if (any) {
        diag_warning(diag, file, "no sequence takes a step in it; are the signals the right ones?");
    }
    for (size_t i = 0; i < DOUBT_COUNT; i++) {
        if (doubts->counts[i] > 0) {
            any = true;
            diag_warning(diag, doubts->first[i],
                         "%s (%" PRIu64 " time%s); is a signal inverted, or the wrong one?",
                         signs[i].text, doubts->counts[i], plural(doubts->counts[i]));
        }
    }
    return any;
}
