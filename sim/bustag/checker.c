#include "sim/bustag/checker.h"

enum {
    BUS_IN_SETTLING = 100,
    LONGEST_PASS = 1800,
    LONGEST_FALL = 100,
    LONGEST_DISCONNECT = 6000,
    LONGEST_RESET = 1500,
};

const char *checker_rule_text(Rule rule) {
    static const char *const texts[] = {
        [RULE_KEPT] = "",
        [RULE_ONE_IN_TAG] = "rule 1: only one of address-in, status-in and service-in may be up",
        [RULE_IN_TAG_NEEDS_CONNECTION] =
            "rule 2: an in-tag needs operational-in, except in a short busy",
        [RULE_CONNECT_UNDER_SELECT] = "rule 3: operational-in may rise only while select-out is up",
        [RULE_DISCONNECT_WITHOUT_SELECT] =
            "rule 3: operational-in may fall only while select-out is down",
        [RULE_SELECTION_WHEN_QUIET] = "rule 4: a selection may start only on a quiet interface",
        [RULE_AWAIT_ANSWER] = "rule 5: an in-tag must stay up until it is answered",
        [RULE_SAME_ADDRESS] = "rule 6: the address that comes back must be the one that was sent",
        [RULE_PARITY] = "rule 6: both buses must have odd parity",
        [RULE_BUS_OUT_LEADS] =
            "rule 7: bus-out must lead its tag, and address-out must lead select-out",
        [RULE_BUS_IN_STEADY] =
            "rule 8: bus-in must be steady from 100 ns after its tag until the answer",
        [RULE_HOLD_OUT_REST] = "rule 8: hold-out must stay down for 4 us",
        [RULE_ONE_OUT_TAG] = "rule 9: only one out-tag may be up, except in a disconnect",
        [RULE_OUT_TAGS_DOWN_FIRST] = "rule 9: an in-tag may rise only when the out-tags are down",
        [RULE_PASS_SELECT] = "rule 10: select-out must be passed on within 1.8 us, or not at all",
        [RULE_LINES_FALL_TOGETHER] =
            "rule 10: the in-tags and bus-in must fall within 100 ns of operational-in",
        [RULE_DISCONNECT_IN_TIME] = "rule 10: operational-in must fall within 6 us of a disconnect",
        [RULE_RESET_IN_TIME] = "rule 10: all lines must fall within 1.5 us of a reset",
        [RULE_STEP_IN_TIME] =
            "rule 11: time-out: the unit must take a sequence's next step within 1 ms",
        [RULE_DATA_IN_TIME] =
            "rule 11: time-out: a connected unit must go on, or leave, within 500 ms",
        [RULE_KNOWN_ADDRESS] = "rule 12: the unit must give an address that the room has for it",
        [RULE_REQUEST_HAS_PURPOSE] =
            "rule 12: the unit has asked for a poll, a byte or a status 1,000 times in vain",
    };
    return texts[rule];
}

/* One change of the lines. */
typedef struct Change {
    Time now;
    Leeway leeway;
    const Lines *was;
    const Lines *is;
    uint32_t rose;
    uint32_t moved;
    uint32_t fell;
} Change;

static bool several(uint32_t bits) {
    return (bits & (bits - 1)) != 0;
}

static bool all_up(uint32_t tags, uint32_t wanted) {
    return (tags & wanted) == wanted;
}

static bool is_short_busy(uint32_t tags) {
    return (tags & (IN_TAGS | OPERATIONAL_IN | ADDRESS_OUT)) == (STATUS_IN | ADDRESS_OUT);
}

static bool is_disconnect(uint32_t tags) {
    return all_up(tags, ADDRESS_OUT | OPERATIONAL_IN) && (tags & SELECT_OUT) == 0;
}

static Rules broken_if(bool broken, Rule rule) {
    return broken ? RULE_BIT(rule) : 0;
}

static bool is_before(const Change *change, Time earliest) {
    return change->now + change->leeway.slack < earliest;
}

static bool is_after(const Change *change, Time latest) {
    return change->now > latest + change->leeway.slack;
}

static Rules check_connection(const Checker *checker, const Change *change) {
    const bool select = (change->is->tags & SELECT_OUT) != 0;
    bool late = false;
    for (size_t i = 1; change->is->select >> i != 0; i++) {
        late |= (change->is->select & ~change->was->select & 1U << i) != 0 &&
                (change->was->select & 1U << (i - 1)) != 0 &&
                is_after(change, checker->select_reached[i - 1] +
                                     (Time)LONGEST_PASS * change->leeway.units);
    }
    return broken_if((change->rose & OPERATIONAL_IN) != 0 && !select, RULE_CONNECT_UNDER_SELECT) |
           broken_if((change->fell & OPERATIONAL_IN) != 0 && select,
                     RULE_DISCONNECT_WITHOUT_SELECT) |
           broken_if(late, RULE_PASS_SELECT);
}

static Rules check_in_tags(const Checker *checker, const Change *change) {
    const uint32_t tags = change->is->tags;
    const bool short_busy = is_short_busy(tags) && (tags & SELECT_OUT) != 0;
    const bool rose = (change->rose & IN_TAGS) != 0 && !short_busy;
    const bool fell = (change->fell & IN_TAGS) != 0;
    const bool unanswered =
        (change->was->tags & IN_TAGS) != 0 && !checker->answered && !checker->disconnecting;
    const bool carries = !fell && !(change->is->writing && (tags & SERVICE_IN) != 0);
    return broken_if(several(tags & IN_TAGS), RULE_ONE_IN_TAG) |
           broken_if(rose && (tags & OPERATIONAL_IN) == 0, RULE_IN_TAG_NEEDS_CONNECTION) |
           broken_if(unanswered && fell, RULE_AWAIT_ANSWER) |
           broken_if(rose && (tags & OUT_TAGS) != 0 && !checker->disconnecting,
                     RULE_OUT_TAGS_DOWN_FIRST) |
           broken_if(unanswered && carries && change->is->bus_in != change->was->bus_in &&
                         is_after(change, checker->in_tag_rose + BUS_IN_SETTLING),
                     RULE_BUS_IN_STEADY);
}

static bool is_answer(const Change *change) {
    return (change->is->tags & IN_TAGS) != 0 &&
           ((change->rose & (COMMAND_OUT | SERVICE_OUT)) != 0 ||
            ((change->fell & SELECT_OUT) != 0 && is_short_busy(change->is->tags)));
}

static Rules check_buses(const Checker *checker, const Change *change) {
    const Lines *lines = change->is;
    const bool byte_out = lines->writing && (lines->tags & SERVICE_IN) != 0;
    const bool names = (change->rose & ADDRESS_OUT) != 0 && (lines->tags & OPERATIONAL_IN) == 0;
    const bool commands = (change->rose & COMMAND_OUT) != 0 && (lines->tags & ADDRESS_IN) != 0;
    const bool sends = names || commands || (byte_out && (change->rose & SERVICE_OUT) != 0);
    const Time set = lines->bus_out == change->was->bus_out ? checker->bus_out_set : change->now;
    return broken_if((is_answer(change) && !byte_out && !bustag_parity_is_good(lines->bus_in)) ||
                         (sends && !lines->spoiled && !bustag_parity_is_good(lines->bus_out)),
                     RULE_PARITY) |
           broken_if(commands && checker->selecting && (uint8_t)lines->bus_in != checker->address,
                     RULE_SAME_ADDRESS) |
           broken_if(sends && is_before(change, set + (names ? ADDRESS_LEAD : BUS_LEAD)),
                     RULE_BUS_OUT_LEADS);
}

static Rules check_out_tags(const Checker *checker, const Change *change) {
    const uint32_t tags = change->is->tags;
    const bool disconnect = is_disconnect(tags);
    const bool names = (change->rose & ADDRESS_OUT) != 0;
    const bool selects = (change->rose & SELECT_OUT) != 0;
    const Time named = names ? change->now : checker->address_out_rose;
    return broken_if(names && !disconnect &&
                         (tags & (SELECT_OUT | SELECT_IN | STATUS_IN | OPERATIONAL_IN)) != 0,
                     RULE_SELECTION_WHEN_QUIET) |
           broken_if(several(tags & OUT_TAGS) && !disconnect && !checker->disconnecting,
                     RULE_ONE_OUT_TAG) |
           broken_if(selects && (tags & ADDRESS_OUT) != 0 && is_before(change, named + SELECT_LEAD),
                     RULE_BUS_OUT_LEADS) |
           broken_if(selects && is_before(change, checker->select_free), RULE_HOLD_OUT_REST);
}

/* Most changes are of one line, and concern few rules. */
static Rules check_change(const Checker *checker, const Change *change) {
    const uint32_t tags = change->is->tags;
    Rules broken = 0;
    if ((change->moved & OPERATIONAL_IN) != 0 || change->is->select > 1) {
        broken |= check_connection(checker, change);
    }
    if ((change->moved & IN_TAGS) != 0 || several(tags & IN_TAGS) ||
        change->is->bus_in != change->was->bus_in) {
        broken |= check_in_tags(checker, change);
    }
    if ((change->rose & (ADDRESS_OUT | SELECT_OUT)) != 0 || several(tags & OUT_TAGS)) {
        broken |= check_out_tags(checker, change);
    }
    if (((change->rose & OUT_TAGS) | (change->fell & SELECT_OUT)) != 0) {
        broken |= check_buses(checker, change);
    }
    return broken;
}

static void note_times(Checker *checker, const Change *change) {
    const uint32_t tags = change->is->tags;
    if (change->is->bus_out != change->was->bus_out) {
        checker->bus_out_set = change->now;
    }
    if ((change->rose & ADDRESS_OUT) != 0) {
        checker->address_out_rose = change->now;
        checker->address = (uint8_t)change->is->bus_out;
    }
    if ((change->rose & SELECT_OUT) != 0) {
        checker->selecting = (tags & ADDRESS_OUT) != 0;
    }
    if ((change->fell & SELECT_OUT) != 0) {
        checker->select_free = change->now + HOLD_OUT_REST;
    }
    if ((change->rose & IN_TAGS) != 0) {
        checker->in_tag_rose = change->now;
        checker->answered = false;
    }
    checker->answered |= is_answer(change);
    for (uint32_t i = 0, rose = change->is->select & ~(uint32_t)change->was->select; rose != 0;
         i++, rose >>= 1) {
        checker->select_reached[i] = (rose & 1) != 0 ? change->now : checker->select_reached[i];
    }
}

/* A selective reset, which has suppress-out up, is not for the units that only request. */
static bool still_owes(Rule rule, const Lines *lines) {
    const bool lingers = (lines->tags & IN_TAGS) != 0 || lines->bus_in != 0;
    const bool connected = (lines->tags & OPERATIONAL_IN) != 0;
    switch (rule) {
    case RULE_DISCONNECT_IN_TIME:
        return connected;
    case RULE_LINES_FALL_TOGETHER:
        return lingers;
    case RULE_RESET_IN_TIME:
        return lingers || connected || (lines->tags & (REQUEST_IN | SUPPRESS_OUT)) == REQUEST_IN;
    default:
        return false;
    }
}

static Rule check_deadlines(Checker *checker, const Change *change) {
    const uint32_t tags = change->is->tags;
    if (checker->due == RULE_KEPT && (change->fell & (OPERATIONAL_OUT | OPERATIONAL_IN)) == 0 &&
        (tags & ADDRESS_OUT) == 0) {
        checker->disconnecting = false;
        return RULE_KEPT;
    }
    const bool disconnect = is_disconnect(tags);
    const Time start = change->now + change->leeway.slack;
    const Rule late = change->now >= checker->deadline ? checker->due : RULE_KEPT;
    if ((change->fell & OPERATIONAL_OUT) != 0) {
        checker->due = RULE_RESET_IN_TIME;
        checker->deadline = start + LONGEST_RESET + 1;
    } else if ((tags & OPERATIONAL_OUT) != 0 && (change->fell & OPERATIONAL_IN) != 0) {
        checker->due = RULE_LINES_FALL_TOGETHER;
        checker->deadline = start + LONGEST_FALL + 1;
    } else if (disconnect && !checker->disconnecting) {
        checker->due = RULE_DISCONNECT_IN_TIME;
        checker->deadline = start + LONGEST_DISCONNECT + 1;
    }
    checker->disconnecting = disconnect || (checker->disconnecting && (tags & ADDRESS_OUT) != 0);
    if (late != RULE_KEPT || !still_owes(checker->due, change->is)) {
        checker->due = RULE_KEPT;
    }
    return late;
}

/* It leaves the checker's lines as they were. */
static Rules judge(Checker *checker, const Change *change) {
    /* No line but suppress-out has a meaning without operational-out. */
    const Rules broken =
        (change->is->tags & OPERATIONAL_OUT) == 0 ? 0 : check_change(checker, change);
    note_times(checker, change);
    const Rule late = check_deadlines(checker, change);
    return broken | broken_if(late != RULE_KEPT, late);
}

Rules checker_observe_with(Checker *checker, Time now, const Lines *lines, Leeway leeway) {
    const uint32_t before = checker->lines.tags;
    const uint32_t moved = before ^ lines->tags;
    const Rules broken = judge(checker, &(Change){now, leeway, &checker->lines, lines,
                                                  moved & ~before, moved, moved & before});
    checker->lines = *lines;
    return broken;
}

static NEVER_INLINE Rule first_of(Rules broken) {
    /* A cause comes before what it may lead to. */
    static const Rule precedence[] = {
        RULE_CONNECT_UNDER_SELECT,
        RULE_DISCONNECT_WITHOUT_SELECT,
        RULE_PASS_SELECT,
        RULE_ONE_IN_TAG,
        RULE_IN_TAG_NEEDS_CONNECTION,
        RULE_AWAIT_ANSWER,
        RULE_OUT_TAGS_DOWN_FIRST,
        RULE_BUS_IN_STEADY,
        RULE_SELECTION_WHEN_QUIET,
        RULE_ONE_OUT_TAG,
        RULE_PARITY,
        RULE_SAME_ADDRESS,
        RULE_BUS_OUT_LEADS,
        RULE_HOLD_OUT_REST,
        RULE_LINES_FALL_TOGETHER,
        RULE_DISCONNECT_IN_TIME,
        RULE_RESET_IN_TIME,
    };
    for (size_t i = 0; i < COUNT_OF(precedence); i++) {
        if ((broken & RULE_BIT(precedence[i])) != 0) {
            return precedence[i];
        }
    }
    return RULE_KEPT;
}

static NEVER_INLINE INLINES_ITS_CALLS Rule judge_any(Checker *checker, Time now,
                                                     const Lines *lines) {
    const Rules broken = checker_observe_with(checker, now, lines, (Leeway){.units = 1});
    return broken == 0 ? RULE_KEPT : first_of(broken);
}

/* They come and go in their own time. */
#define LOOSE_TAGS (REQUEST_IN | SELECT_OUT)
#define STEP_KEY(up, moved) ((uint32_t)(moved) << TAG_COUNT | (up))

/* The steps that come with every byte: ROW(the other tags that were up, the tag that moves). */
/* clang-format off */
#define CONNECTED (OPERATIONAL_OUT | OPERATIONAL_IN)
#define HANDSHAKE(ROW, in, out) \
    ROW(CONNECTED, in) ROW(CONNECTED | (in), 0) ROW(CONNECTED | (in), out) \
    ROW(CONNECTED | (in) | (out), in) ROW(CONNECTED | (out), out)
#define USUAL_STEPS(ROW) \
    ROW(OPERATIONAL_OUT, SELECT_OUT) ROW(OPERATIONAL_OUT, OPERATIONAL_IN) \
    HANDSHAKE(ROW, ADDRESS_IN, COMMAND_OUT) ROW(CONNECTED, 0) \
    HANDSHAKE(ROW, SERVICE_IN, SERVICE_OUT) \
    ROW(CONNECTED, SELECT_OUT) ROW(CONNECTED, OPERATIONAL_IN)
/* clang-format on */

/* Where the tags are constants, the compiler keeps only the rules that the step could break. */
static ALWAYS_INLINE Rule judge_step(Checker *checker, Time now, const Lines *lines, uint32_t up,
                                     uint32_t moved) {
    Lines was = checker->lines;
    Lines is = *lines;
    was.tags = (uint16_t)(up | (was.tags & LOOSE_TAGS));
    is.tags = (uint16_t)(was.tags ^ moved);
    const Rules broken = judge(
        checker, &(Change){now, {.units = 1}, &was, &is, moved & is.tags, moved, moved & was.tags});
    checker->lines = *lines;
    return LIKELY(broken == 0) ? RULE_KEPT : first_of(broken);
}

INLINES_ITS_CALLS Rule checker_observe(Checker *checker, Time now, const Lines *lines) {
#define CASE(up, moved)                                                                            \
    case STEP_KEY(up, moved):                                                                      \
        return judge_step(checker, now, lines, up, moved);
    const uint32_t before = checker->lines.tags;
    if (lines->select <= 1 && checker->due == RULE_KEPT) {
        switch (STEP_KEY(before & ~(uint32_t)LOOSE_TAGS, before ^ lines->tags)) {
            USUAL_STEPS(CASE)
        default:
            break;
        }
    }
    return judge_any(checker, now, lines);
}

void checker_join(Checker *checker, Time now, const Lines *lines) {
    *checker = (Checker){
        .lines = *lines,
        .in_tag_rose = now,
        .select_reached = {now},
        .answered = true,
        .address = (uint8_t)lines->bus_out, /* address-out may be up already */
        .disconnecting = is_disconnect(lines->tags) ||
                         all_up(lines->tags, ADDRESS_OUT | COMMAND_OUT) ||
                         all_up(lines->tags, ADDRESS_OUT | SERVICE_OUT),
    };
}
