#include "workbench/check/check.h"

#include <stdlib.h>

#include "lib/base/path.h"
#include "workbench/check/judge.h"
#include "workbench/check/signal_map.h"

#define FEMTOSECONDS UINT64_C(1000000) /* in a nanosecond */
#define LONGEST_RECORDING (TIME_NEVER / 8)

enum {
    SHORTEST_PULSE = 250,  /* nanoseconds; samples further apart may miss one of a fast unit */
    LONGEST_PERIOD = 2000, /* past this, they may miss several of a 2870's */
    UNTIMED_TICK = 10,     /* nanoseconds, for the diagram */
    HANDSHAKE = SELECT_OUT | OPERATIONAL_IN | IN_TAGS | OUT_TAGS,
};

/* What must have been recorded, for a report to be sure. A missing wire is taken to be down, so a
 * rule does not need those that could only break it. */
typedef struct Need {
    Rule rule;
    WireSet wires;
    bool times;
} Need;

static const Need needs[] = {
    {RULE_ONE_IN_TAG, 0, false},
    {RULE_IN_TAG_NEEDS_CONNECTION, OPERATIONAL_IN | ADDRESS_OUT | SELECT_OUT, false},
    {RULE_CONNECT_UNDER_SELECT, OPERATIONAL_IN | SELECT_OUT, false},
    {RULE_DISCONNECT_WITHOUT_SELECT, OPERATIONAL_IN | SELECT_OUT, false},
    {RULE_SELECTION_WHEN_QUIET, OPERATIONAL_IN | ADDRESS_OUT, false},
    {RULE_AWAIT_ANSWER, OPERATIONAL_IN | SELECT_OUT | OUT_TAGS, false},
    {RULE_SAME_ADDRESS,
     WIRES_BYTE_OUT | WIRES_BYTE_IN | ADDRESS_OUT | ADDRESS_IN | COMMAND_OUT | SELECT_OUT, false},
    {RULE_PARITY, OPERATIONAL_IN, false},
    {RULE_BUS_OUT_LEADS, OPERATIONAL_IN, true},
    {RULE_BUS_IN_STEADY, WIRES_BYTE_IN | OPERATIONAL_IN | SELECT_OUT | OUT_TAGS, true},
    {RULE_HOLD_OUT_REST, SELECT_OUT, true},
    {RULE_ONE_OUT_TAG, OPERATIONAL_IN, false},
    {RULE_OUT_TAGS_DOWN_FIRST, OPERATIONAL_IN | SELECT_OUT, false},
    {RULE_PASS_SELECT, SELECT_OUT | SELECT_IN, true},
    {RULE_LINES_FALL_TOGETHER, OPERATIONAL_IN, true},
    {RULE_DISCONNECT_IN_TIME, OPERATIONAL_IN | ADDRESS_OUT | SELECT_OUT, true},
    {RULE_RESET_IN_TIME, OPERATIONAL_OUT, true},
    {RULE_STEP_IN_TIME, HANDSHAKE | SELECT_IN, true},
    {RULE_DATA_IN_TIME, HANDSHAKE, true},
};

struct Check {
    const Job *job;
    CheckOptions options;
    SignalMap map;
    Vcd vcd;
    uint64_t tick; /* in femtoseconds */
    Sight sight;
    Judge judge;
    Moment moment;
    Levels levels;
    bool changed; /* at this moment */
    bool switched_off;
    bool failed;
};

static uint32_t number_of(Rule rule) {
    return (uint32_t)strtoul(checker_rule_text(rule) + strlen("rule "), NULL, 10);
}

static Rules choose_rules(const Check *check, bool timed) {
    const WireSet present = check->sight.present;
    /* Either of select-out and hold-out may stand for both. */
    const WireSet shown = present | ((present & WIRE_HOLD_OUT) != 0 ? SELECT_OUT : 0);
    const WireSet missing = ~(shown | WIRE_HOLD_OUT | METERING_IN | REQUEST_IN | SUPPRESS_OUT);
    Rules judged = 0;
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if ((needs[i].wires & ~shown) == 0 && (timed || !needs[i].times) &&
            (check->options.ignored >> number_of(needs[i].rule) & 1) == 0) {
            judged |= RULE_BIT(needs[i].rule);
        }
    }
    if (missing != 0) {
        diag_warning(check->job->diag, place_of_file(check->vcd.place.file),
                     "these lines have no signal, so what depends on them is not checked: %s",
                     signal_map_names(check->job->arena, missing));
    }
    return judged;
}

/* The time between two samples, if they are known to be samples. Their times are rounded to ticks.
 */
static Time sampling_period(const Check *check, Time tick) {
    const uint64_t rate = check->options.timescale != 0 ? 0 : check->vcd.sample_rate;
    if (check->options.resolution != 0 || rate == 0) {
        return check->options.resolution;
    }
    const bool even = SECOND % rate == 0 && SECOND / rate % tick == 0;
    return SECOND / rate + (even ? 0 : 1 + tick);
}

/* Verilog counts in seconds where a design has no `timescale. */
static bool take_declarations(void *owner) {
    Check *check = owner;
    const CheckOptions *options = &check->options;
    const uint64_t given = options->timescale != 0
                               ? MINIMUM(options->timescale, SECOND) * FEMTOSECONDS
                               : check->vcd.tick;
    const bool timed = given != 0 && given < SECOND * FEMTOSECONDS;
    check->tick = timed ? given : UNTIMED_TICK * FEMTOSECONDS;
    const Time tick = (check->tick + FEMTOSECONDS - 1) / FEMTOSECONDS;
    const Time period = sampling_period(check, tick);
    check->sight = (Sight){
        .present = signal_map_bind(&check->map, check->job, &check->vcd),
        .leeway = {MAXIMUM(period, tick) - 1,
                   options->units != 0 ? options->units : CHECK_MOST_UNITS},
        .misses_pulses = period > SHORTEST_PULSE,
    };
    if (check->sight.present == 0) {
        return false;
    }
    if (!timed) {
        diag_warning(check->job->diag, place_of_file(check->vcd.place.file),
                     "%s, so no limit of time is checked; say how long a step is, as in "
                     "--timescale 10ns",
                     given == 0 ? "it has no timescale" : "it counts in seconds");
    }
    if (period > LONGEST_PERIOD) {
        diag_warning(
            check->job->diag, place_of_file(check->vcd.place.file),
            "its samples are %s apart and may miss whole sequences, so reports may be false",
            time_text(period).text);
    }
    check->sight.judged = choose_rules(check, timed);
    check->levels.unknown = check->sight.present;
    judge_start(&check->judge, check->job, &check->sight, timed, options->from);
    check->judge.last.place = check->vcd.place;
    check->moment.place = check->vcd.place;
    return true;
}

static void end_moment(Check *check) {
    judge_take(&check->judge, check->moment, check->levels, check->switched_off);
    check->changed = false;
}

static bool advance(void *owner, uint64_t ticks) {
    Check *check = owner;
    const uint64_t whole = check->tick / FEMTOSECONDS;
    const uint64_t part = check->tick % FEMTOSECONDS;
    if (check->changed) {
        end_moment(check);
    }
    if (ticks / FEMTOSECONDS > LONGEST_RECORDING / check->tick) {
        check->failed = true;
        return diag_fail(check->job->diag, check->vcd.place, "this time is more than 70 years");
    }
    const Time time =
        ticks * whole + ticks / FEMTOSECONDS * part + ticks % FEMTOSECONDS * part / FEMTOSECONDS;
    check->moment = (Moment){time, ticks, check->vcd.place};
    return true;
}

static void change(void *owner, const VcdSignal *signal, Span value) {
    Check *check = owner;
    signal_map_change(&check->levels, signal, value);
    check->changed = true;
    check->switched_off = check->vcd.dumping_off;
}

Check *check_start(const Job *job, const char *path, const CheckOptions *options) {
    Check *check = ARENA_NEW(job->arena, Check);
    check->job = job;
    check->options = *options;
    bool good = options->map == NULL || signal_map_read(&check->map, job, options->map);
    for (size_t i = 0; i < options->entries.count; i++) {
        good &= signal_map_add(&check->map, job, span_of(options->entries.items[i]), (Place){0});
    }
    vcd_start(&check->vcd, job->arena, job->diag, path,
              (VcdListener){check, take_declarations, advance, change});
    return good ? check : NULL;
}

bool check_feed(Check *check, Span piece) {
    return vcd_feed(&check->vcd, piece);
}

bool check_finish(Check *check, CheckProduct *product) {
    const Job *job = check->job;
    const char *path = check->vcd.place.file;
    *product = (CheckProduct){buffer_make(job->arena), buffer_make(job->arena)};
    if (!vcd_finish(&check->vcd) || check->failed) {
        return false;
    }
    end_moment(check);
    if (!judge_sum_up(&check->judge, &product->summary)) {
        return false;
    }
    const WireSet present = check->sight.present;
    if (check->options.draws &&
        !excerpt_draw(&check->judge.excerpt, &product->diagram, path_base_name(path),
                      present | ((present & WIRE_HOLD_OUT) != 0 ? SELECT_OUT : 0))) {
        diag_error(job->diag, place_of_file(path), "no line changes%s, so there is nothing to draw",
                   check->options.from != 0 ? " after that time" : "");
    }
    return true;
}
