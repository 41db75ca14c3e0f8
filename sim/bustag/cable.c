#include "sim/bustag/cable.h"

#include <inttypes.h>
#include <string.h>

#include "sim/bustag/cable_state.h"
#include "sim/bustag/sequences.h"

enum {
    RESET_TIME = 6000,
    RECOVERY_TIME = 10000, /* for the units to be ready again */
};

static Clock *clock_of(const Cable *cable) {
    return &cable->host->room->clock;
}

void cable_after(Cable *cable, Time delay, Step next) {
    cable->awaited_up = 0;
    cable->awaited_down = 0;
    cable->next = next;
    clock_cancel(clock_of(cable), &cable->time_out);
    clock_schedule(clock_of(cable), &cable->step, delay);
}

static bool awaited_has_come(const Cable *cable) {
    return wires_any(&cable->wires, cable->awaited_up) ||
           (cable->awaited_down != 0 && !wires_any(&cable->wires, cable->awaited_down));
}

void cable_when(Cable *cable, uint32_t up, uint32_t down, Time delay, Step next) {
    cable->awaited_up = up;
    cable->awaited_down = down;
    cable->awaited_delay = delay;
    cable->next = next;
    clock_cancel(clock_of(cable), &cable->step);
    if (awaited_has_come(cable)) {
        cable_after(cable, delay, next);
    } else {
        cable->awaited_rule = cable->between_bytes ? RULE_DATA_IN_TIME : RULE_STEP_IN_TIME;
        clock_schedule(clock_of(cable), &cable->time_out, checker_patience(cable->awaited_rule));
    }
}

static void take_step(void *owner) {
    Cable *cable = owner;
    cable->next(cable);
}

static void time_out(void *owner) {
    Cable *cable = owner;
    cable_broken(cable, cable->awaited_rule, NULL);
}

void cable_set_state(Cable *cable, CableState state) {
    cable->channel.state = state;
    if (state != CABLE_IN_USE) {
        machine_wake(cable->host);
    }
}

ChannelPhase cable_phase(const CableUnit *unit) {
    return unit->channel.bus->phase(unit->channel.subchannel);
}

static void answer(Request request, Selection selection, uint8_t status) {
    request.unit->channel.bus->selected(request.unit->channel.subchannel, selection, status);
}

void cable_answer(Cable *cable, Selection selection, uint8_t status) {
    const Request request = cable->request;
    cable->request.unit = NULL;
    if (request.unit != NULL) {
        answer(request, selection, status);
    }
}

static Request take_request(Cable *cable) {
    const Request request = cable->queue.items[0];
    memmove(cable->queue.items, cable->queue.items + 1, --cable->queue.count * sizeof request);
    return request;
}

/* No poll comes between a chained status and the next command. */
static bool may_poll(const Cable *cable) {
    return cable->chained == NULL && wires_any(&cable->wires, REQUEST_IN);
}

static void begin(Cable *cable) {
    if (cable->queue.count > 0) {
        cable->request = take_request(cable);
        cable_set_state(cable, CABLE_IN_USE);
        sequences_select(cable);
    } else if (may_poll(cable)) {
        cable_set_state(cable, CABLE_IN_USE);
        sequences_poll(cable);
    }
}

/* On a free interface, suppress-out holds back a status that could only be stacked again. */
static bool suppresses_status(Cable *cable) {
    if (cable->chained != NULL && cable_phase(cable->chained) != PHASE_CHAINING) {
        cable->chained = NULL;
    }
    bool suppress = cable->chained != NULL;
    for (size_t i = 0; i < cable->units.count; i++) {
        CableUnit *unit = cable->units.items[i];
        unit->stacked &= cable_phase(unit) == PHASE_HOLDING;
        suppress |= unit->stacked;
    }
    return suppress;
}

static void consider(Cable *cable) {
    if (cable->channel.state != CABLE_FREE) {
        return;
    }
    const Time now = clock_of(cable)->now;
    const Time select_free = cable->wires.checker.select_free;
    const bool suppress = suppresses_status(cable);
    wires_set_tags(&cable->wires, suppress ? SUPPRESS_OUT : 0, SUPPRESS_OUT);
    if (cable->channel.state == CABLE_FREE && !cable->step.scheduled &&
        (cable->queue.count > 0 || may_poll(cable))) {
        cable_after(cable, MAXIMUM(now + cable_answer_time(cable, 0), select_free) - now, begin);
    }
}

static void cancel_timers(Cable *cable) {
    clock_cancel(clock_of(cable), &cable->release);
    clock_cancel(clock_of(cable), &cable->burst);
    clock_cancel(clock_of(cable), &cable->resume);
    cable->between_bytes = false;
}

void cable_rest(Cable *cable) {
    cancel_timers(cable);
    cable->unit = NULL;
    cable_set_state(cable, CABLE_FREE);
    consider(cable);
}

static void lines_changed(void *owner) {
    Cable *cable = owner;
    if (awaited_has_come(cable)) {
        cable_after(cable, cable->awaited_delay, cable->next);
    }
    consider(cable);
}

static void end_reset(Cable *cable) {
    wires_set_tags(&cable->wires, OPERATIONAL_OUT, 0);
    cable->resetting = false;
    cable_after(cable, RECOVERY_TIME, cable_rest);
}

static void drop_operational_out(Cable *cable) {
    wires_set_tags(&cable->wires, 0, OPERATIONAL_OUT | SELECT_OUT | OUT_TAGS);
    cable_after(cable, RESET_TIME, end_reset);
}

static void raise_suppress_out(Cable *cable) {
    wires_set_tags(&cable->wires, SUPPRESS_OUT, 0);
    cable_after(cable, SUPPRESS_LEAD, drop_operational_out);
}

static void lower_suppress_out(Cable *cable) {
    wires_set_tags(&cable->wires, 0, SUPPRESS_OUT);
    cable_after(cable, SUPPRESS_LEAD, drop_operational_out);
}

static void start_reset(Cable *cable, bool selective) {
    cancel_timers(cable);
    cable->resetting = true;
    cable->unit = NULL;
    cable->chained = NULL;
    cable->vain_requests = 0;
    cable_set_state(cable, CABLE_IN_USE);
    cable_after(cable, 0, selective ? raise_suppress_out : lower_suppress_out);
}

void cable_reset(Cable *cable, const BusTagPort *port) {
    start_reset(cable, port != NULL);
    cable_answer(cable, SELECTION_FAILED, 0);
    for (size_t left = cable->queue.count; left > 0; left--) {
        const Request request = take_request(cable);
        if (port == NULL || request.unit->port == port) {
            answer(request, SELECTION_FAILED, 0);
        } else {
            VECTOR_PUSH(cable->host->room->arena, &cable->queue, request);
        }
    }
    for (size_t i = 0; i < cable->units.count; i++) {
        const CableUnit *unit = cable->units.items[i];
        if (port == NULL || unit->port == port) {
            unit->channel.bus->fail(unit->channel.subchannel);
        }
    }
}

static void describe_lines(const Cable *cable, Rule rule) {
    const Room *room = cable->host->room;
    const Lines *lines = &cable->wires.lines;
    const char *up = recorder_name_tags(room->arena, lines->tags, ", ");
    diag_note(room->diag, (Place){0}, "bus_out is %02X and bus_in %02X, and these are up: %s",
              (uint8_t)lines->bus_out, (uint8_t)lines->bus_in, up[0] == '\0' ? "none" : up);
    if (rule == RULE_STEP_IN_TIME) {
        const bool rise = cable->awaited_up != 0;
        diag_note(
            room->diag, (Place){0}, "the channel waits for %s to %s",
            recorder_name_tags(room->arena, rise ? cable->awaited_up : cable->awaited_down, " or "),
            rise ? "rise" : "fall");
    }
}

/* What else goes wrong before the reset is over only follows from the first. */
void cable_broken(Cable *cable, Rule rule, BusTagPort *culprit) {
    if (cable->resetting && rule != RULE_RESET_IN_TIME) {
        return;
    }
    const Room *room = cable->host->room;
    culprit = culprit != NULL ? culprit : wires_holder(&cable->wires);
    culprit = culprit != NULL ? culprit : cable->wires.ports[0];
    diag_error(room->diag, room->source_place(room->owner, culprit->machine, culprit->culprit),
               "%s (%s at %04X, after %" PRIu64 ".%09" PRIu64 " s)", checker_rule_text(rule),
               culprit->machine->name, culprit->culprit, room->clock.now / SECOND,
               room->clock.now % SECOND);
    describe_lines(cable, rule);
    wires_give_sample(&cable->wires, checker_rule_text(rule));
    if (++cable->reports == REPORT_LIMIT) {
        cable->reports = 0;
        machine_fail(culprit->machine, "is stopped, after %d reports from the checker",
                     REPORT_LIMIT);
    }
    if (!cable->resetting) {
        /* Only a system reset reaches a unit that is not connected. */
        cable_reset(cable, rule == RULE_REQUEST_HAS_PURPOSE ? NULL : culprit);
    }
}

static void broken(void *owner, Rule rule, BusTagPort *culprit) {
    cable_broken(owner, rule, culprit);
}

static void enqueue(ChannelUnit *channel_unit, uint8_t command, bool halt) {
    CableUnit *unit = (CableUnit *)channel_unit;
    Cable *cable = unit->cable;
    VECTOR_PUSH(cable->host->room->arena, &cable->queue,
                (Request){unit, command, halt, unit->address});
    consider(cable);
}

static void select_unit(ChannelUnit *unit, uint8_t command) {
    enqueue(unit, command, false);
}

static void halt_unit(ChannelUnit *unit) {
    enqueue(unit, 0, true);
}

static void end_burst(ChannelCable *channel) {
    Cable *cable = (Cable *)channel;
    if (cable->unit != NULL) {
        cable->unit->channel.bus->halt(cable->unit->channel.subchannel);
        sequences_interrupt(cable);
    }
}

static void reset_system(ChannelCable *channel) {
    Cable *cable = (Cable *)channel;
    cable->queue.count = 0;
    cable->request.unit = NULL;
    start_reset(cable, false);
}

static void review(ChannelCable *channel) {
    consider((Cable *)channel);
}

const NamedStep cable_steps[] = {
    {"begin", begin, NEEDS_NOTHING, false},
    {"rest", cable_rest, NEEDS_NOTHING, false},
    {"raise_suppress_out", raise_suppress_out, NEEDS_NOTHING, false},
    {"lower_suppress_out", lower_suppress_out, NEEDS_NOTHING, false},
    {"drop_operational_out", drop_operational_out, NEEDS_NOTHING, false},
    {"end_reset", end_reset, NEEDS_NOTHING, false},
    {0},
};

Cable *cable_create(Machine *host, uint32_t channel) {
    /* The thesis measured the 2870's answer and its rate, and quotes the 2860's 1.3 MB/s. */
    static const Pace of_2870 = {.answer = 1500, .byte = 10000, .hold = 6000};
    static const Pace of_2860 = {.answer = 250, .byte = 770, .hold = 6000};
    const bool selector = channel != MULTIPLEXOR;
    const Pace pace = selector ? of_2860 : of_2870;
    Arena *arena = host->room->arena;
    Cable *cable = ARENA_NEW(arena, Cable);
    *cable = (Cable){
        .channel = {CABLE_FREE, select_unit, halt_unit, end_burst, reset_system, review},
        .host = host,
        .selector = selector,
        .pace = pace,
        .wires = {.owner = cable, .changed = lines_changed, .broken = broken},
        .step = {.fire = take_step, .owner = cable},
        .time_out = {.fire = time_out, .owner = cable},
        .byte_time = pace.byte,
    };
    wires_start(&cable->wires, host->room);
    sequences_start(cable);
    room_add_state(host->room,
                   selector ? arena_printf(arena, "%s interface %u", host->name, channel)
                            : arena_printf(arena, "%s interface", host->name),
                   cable, &cable_state);
    return cable;
}
