#include "workbench/check/judge.h"

#include <inttypes.h>

#include "workbench/check/signal_map.h"

enum {
    REPORTS_OF_A_RULE = 3,
};

void judge_start(Judge *judge, const Job *job, const Sight *sight, bool timed, Time from) {
    *judge = (Judge){.job = job,
                     .timed = timed,
                     .follower = {.sight = sight},
                     .excerpt = excerpt_make(job->arena, from),
                     .time_out = TIME_NEVER};
}

static const char *when(const Judge *judge, Moment moment) {
    return judge->timed ? arena_printf(judge->job->arena, "after %" PRIu64 ".%09" PRIu64 " s",
                                       moment.time / SECOND, moment.time % SECOND)
                        : arena_printf(judge->job->arena, "at #%" PRIu64, moment.ticks);
}

static const char *bus_text(const Judge *judge, uint32_t shift) {
    const Follower *follower = &judge->follower;
    const WireSet present = follower->sight->present >> shift;
    const WireSet bus = follower->levels.up >> shift;
    if ((present & UINT8_MAX) == 0 || (follower->levels.unknown >> shift & BUS_LINES) != 0) {
        return "unknown";
    }
    return arena_printf(judge->job->arena, "%02X%s", bus & UINT8_MAX,
                        (present & BUS_PARITY) == 0 ? ""
                        : (bus & BUS_PARITY) == 0   ? " (parity 0)"
                                                    : " (parity 1)");
}

static void describe(const Judge *judge, Rule rule, Levels before) {
    Arena *arena = judge->job->arena;
    Diagnostics *diag = judge->job->diag;
    const WireSet up = judge->follower.levels.up;
    const WireSet buses = (before.up ^ up) & ~(WireSet)WIRES_OF_TAGS;
    const struct {
        const char *label;
        WireSet wires;
    } lists[] = {{"rose", up & ~before.up & WIRES_OF_TAGS},
                 {"fell", before.up & ~up & WIRES_OF_TAGS},
                 {"changed", buses},
                 {"up", up & WIRES_OF_TAGS}};
    Buffer text = buffer_make(arena);
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (lists[i].wires != 0) {
            buffer_printf(&text, "%s: %s; ", lists[i].label,
                          signal_map_names(arena, lists[i].wires));
        }
    }
    diag_note(diag, (Place){0}, "%sbus_out is %s and bus_in %s", buffer_text(&text),
              bus_text(judge, BUS_OUT_SHIFT), bus_text(judge, BUS_IN_SHIFT));
    if (rule == RULE_SAME_ADDRESS) {
        diag_note(diag, (Place){0}, "the address that was sent is %02X",
                  judge->follower.checker.address);
    }
    if (rule == RULE_STEP_IN_TIME) {
        diag_note(diag, (Place){0}, "the channel waits for a %s of: %s",
                  judge->awaited.rise ? "rise" : "fall",
                  signal_map_names(arena, judge->awaited.tags));
    }
}

static uint16_t shown_bus(const Follower *follower, uint32_t shift) {
    const WireSet bus = follower->levels.up >> shift & BUS_LINES;
    const bool driven = (follower->sight->present >> shift & BUS_LINES) == UINT8_MAX || bus != 0;
    return driven && (follower->levels.unknown >> shift & BUS_LINES) == 0 ? bus & UINT8_MAX
                                                                          : SAMPLE_UNDRIVEN;
}

static void record(Judge *judge, Time time) {
    const Follower *follower = &judge->follower;
    const uint32_t tags = follower->checker.lines.tags | (follower->levels.up & REQUEST_IN);
    excerpt_add(&judge->excerpt,
                (Sample){TRACE_TAGS, "", time, tags, shown_bus(follower, BUS_OUT_SHIFT),
                         shown_bus(follower, BUS_IN_SHIFT), NULL});
}

static void report(Judge *judge, Moment moment, Rules broken, Levels before) {
    for (uint32_t rule = 0; broken >> rule != 0; rule++) {
        if ((broken & RULE_BIT(rule)) == 0) {
            continue;
        }
        excerpt_flag(&judge->excerpt, checker_rule_text((Rule)rule));
        if (++judge->breaches[rule] <= REPORTS_OF_A_RULE) {
            diag_error(judge->job->diag, moment.place, "%s (%s)", checker_rule_text((Rule)rule),
                       when(judge, moment));
            describe(judge, (Rule)rule, before);
        }
    }
}

static Awaited awaited_of(const Follower *follower) {
    const uint32_t tags = follower->checker.lines.tags;
    if ((tags & OPERATIONAL_OUT) == 0 || follower->checker.disconnecting) {
        return (Awaited){0};
    }
    if ((tags & IN_TAGS) != 0) {
        const bool answered = (tags & (COMMAND_OUT | SERVICE_OUT)) != 0 ||
                              (tags & (OPERATIONAL_IN | SELECT_OUT)) == 0;
        return answered ? (Awaited){tags & IN_TAGS, false, RULE_STEP_IN_TIME} : (Awaited){0};
    }
    if ((tags & OPERATIONAL_IN) == 0) {
        return (tags & (SELECT_OUT | SELECT_IN)) == SELECT_OUT
                   ? (Awaited){OPERATIONAL_IN | STATUS_IN | SELECT_IN, true, RULE_STEP_IN_TIME}
                   : (Awaited){0};
    }
    if ((tags & OUT_TAGS) != 0) {
        return (Awaited){0};
    }
    if (follower->commanded || follower->awaits_address) {
        return (Awaited){follower->commanded ? STATUS_IN : ADDRESS_IN, true, RULE_STEP_IN_TIME};
    }
    return (Awaited){SERVICE_IN | STATUS_IN, true, RULE_DATA_IN_TIME};
}

static void await_unit(Judge *judge, Time now) {
    const Sight *sight = judge->follower.sight;
    const Awaited awaited = awaited_of(&judge->follower);
    if (awaited.tags != judge->awaited.tags || awaited.rise != judge->awaited.rise) {
        judge->awaited = awaited;
        judge->time_out = (sight->judged & RULE_BIT(awaited.rule)) == 0 || awaited.rule == RULE_KEPT
                              ? TIME_NEVER
                              : now + sight->leeway.slack + checker_patience(awaited.rule);
    }
}

/* What falls due while the wires stand still is reported at their last change. */
static void pass_time(Judge *judge, Time now) {
    Follower *follower = &judge->follower;
    Moment moment = judge->last;
    while ((moment.time = MINIMUM(follower_deadline(follower), judge->time_out)) <= now) {
        Rules broken = RULE_BIT(judge->awaited.rule);
        if (moment.time == judge->time_out) {
            judge->time_out = TIME_NEVER;
        } else {
            broken =
                follower_take(follower, moment.time, follower->levels).broken & ~judge->lasting;
        }
        if (broken != 0) {
            record(judge, moment.time);
            report(judge, moment, broken, follower->levels);
        }
    }
}

static void follow(Judge *judge, Moment moment, Levels levels) {
    /* These stay broken from one change to the next, and are reported once. */
    const Rules of_states = RULE_BIT(RULE_ONE_IN_TAG) | RULE_BIT(RULE_ONE_OUT_TAG);
    const Levels before = judge->follower.levels;
    const Verdict verdict = follower_take(&judge->follower, moment.time, levels);
    record(judge, moment.time);
    report(judge, moment, verdict.broken & ~judge->lasting, before);
    judge->lasting = verdict.broken & of_states;
    if (verdict.missed != 0 && judge->missed_pulses++ == 0) {
        diag_warning(judge->job->diag, moment.place,
                     "the rules are kept only if a pulse of %s fell between two samples (%s); "
                     "sample faster to be sure",
                     signal_map_names(judge->job->arena, verdict.missed), when(judge, moment));
    }
}

/* A wire is down until it first has a level, as a design's registers have none before its reset. */
void judge_take(Judge *judge, Moment moment, Levels levels, bool switched_off) {
    Follower *follower = &judge->follower;
    const WireSet lost = levels.unknown & judge->seen & WIRES_OF_TAGS;
    judge->seen |= ~levels.unknown;
    levels.unknown &= ~(WireSet)WIRES_OF_TAGS;
    if (judge->following) {
        pass_time(judge, moment.time);
    }
    if (lost != 0) {
        if (judge->following && !switched_off && ++judge->gaps <= REPORTS_OF_A_RULE) {
            diag_warning(judge->job->diag, moment.place,
                         "nothing is checked while these are x: %s (%s)",
                         signal_map_names(judge->job->arena, lost), when(judge, moment));
        }
        judge->following = false;
        doubts_lose_sight(&judge->doubts);
        return;
    }
    doubts_take(&judge->doubts, follower, moment.place, levels);
    judge->started |= ((levels.up | ~follower->sight->present) & OPERATIONAL_OUT) != 0;
    if (judge->started && !judge->following) {
        judge->following = true;
        judge->awaited = (Awaited){0};
        judge->time_out = TIME_NEVER;
        follower_join(follower, moment.time, levels);
        record(judge, moment.time);
    } else if (judge->following &&
               (levels.up != follower->levels.up || levels.unknown != follower->levels.unknown)) {
        follow(judge, moment, levels);
    } else {
        return;
    }
    judge->last = moment;
    await_unit(judge, moment.time);
}

static void append_count(Buffer *text, uint64_t count, const char *one, const char *several) {
    buffer_printf(text, "%" PRIu64 " %s", count, count == 1 ? one : several);
}

bool judge_sum_up(const Judge *judge, Buffer *summary) {
    const Tally *tally = &judge->follower.tally;
    const WireSet unseen = judge->follower.sight->present & ~judge->seen;
    const Place file = place_of_file(judge->last.place.file);
    uint64_t breaches = 0;
    if (!judge->started) {
        return diag_fail(judge->job->diag, file,
                         "operational_out is never up, so there is nothing to check; if the "
                         "signals are inverted, give '*=~*'");
    }
    if (!doubts_check_reset(&judge->doubts, judge->job->diag)) {
        return false;
    }
    if (unseen != 0) {
        diag_warning(judge->job->diag, file, "these are x throughout, and count as down: %s",
                     signal_map_names(judge->job->arena, unseen));
    }
    for (uint32_t rule = 0; rule <= RULE_LAST; rule++) {
        breaches += judge->breaches[rule];
        if (judge->breaches[rule] > 0) {
            buffer_printf(summary, "%7" PRIu64 "  %s\n", judge->breaches[rule],
                          checker_rule_text((Rule)rule));
        }
    }
    append_count(summary, tally->selections, "selection, ", "selections, ");
    append_count(summary, tally->bytes, "byte and ", "bytes and ");
    append_count(summary, tally->statuses, "status: ", "statuses: ");
    if (breaches == 0) {
        buffer_append_text(summary, "no rule is broken");
    } else {
        append_count(summary, breaches, "breach of the rules", "breaches of the rules");
    }
    if (judge->missed_pulses > 0) {
        buffer_append_text(summary, ", if the samples have missed ");
        append_count(summary, judge->missed_pulses, "pulse", "pulses");
    }
    if (breaches == 0 && doubts_report(&judge->doubts, judge->job->diag, file)) {
        buffer_append_text(summary, ", but the signals are in doubt");
    }
    buffer_append_byte(summary, '\n');
    return true;
}
