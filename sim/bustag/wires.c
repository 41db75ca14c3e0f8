#include "sim/bustag/wires.h"

enum {
    CHANNEL_TAGS = OPERATIONAL_OUT | SELECT_OUT | OUT_TAGS | SUPPRESS_OUT,
};

static void record_address(BusTagPort *port) {
    Wires *wires = port->cable;
    recorder_note_address(&wires->recorder, port->machine->now, port->culprit);
}

static inline Sink *file_of(const Wires *wires) {
    Sink *file = NULL;
    for (size_t i = 0; file == NULL && i < wires->units.count; i++) {
        file = wires->units.items[i]->output;
    }
    return file;
}

bool wires_are_recorded(const Wires *wires) {
    return wires->recorder.file != NULL && wires->recorder.file == file_of(wires);
}

void wires_resume_recording(Wires *wires) {
    wires->recorder.file = file_of(wires);
    wires->recorder.text = buffer_make(wires->room->arena);
    if (wires->recorder.file != NULL) {
        wires->ports[0]->record = record_address;
    }
}

static inline void record(Wires *wires) {
    Sink *file = file_of(wires);
    if (file == NULL) {
        return;
    }
    if (file != wires->recorder.file) {
        recorder_start(&wires->recorder, wires->room->arena, file);
        wires->ports[0]->record = record_address;
    }
    recorder_note(&wires->recorder, wires->room->clock.now, &wires->lines,
                  wires->ports[0]->culprit);
}

/* Nothing with odd parity is all zeros. */
static uint16_t sampled(uint16_t bus) {
    return bus == 0 ? SAMPLE_UNDRIVEN : bus & UINT8_MAX;
}

void wires_give_sample(const Wires *wires, const char *report) {
    const Room *room = wires->room;
    const Lines *lines = &wires->lines;
    room_give_sample(room, &(Sample){TRACE_TAGS, wires->ports[0]->machine->name, room->clock.now,
                                     lines->tags, sampled(lines->bus_out), sampled(lines->bus_in),
                                     report});
}

static NEVER_INLINE void show(Wires *wires) {
    if (wires->room->traced[TRACE_TAGS]) {
        recorder_trace(wires->room, &wires->checker.lines, &wires->lines);
    }
    wires_give_sample(wires, NULL);
    record(wires);
}

static void observe(Wires *wires, BusTagPort *culprit) {
    Room *room = wires->room;
    Clock *clock = &room->clock;
    if (UNLIKELY(room->traced[TRACE_TAGS] || room_wants_samples(room) || file_of(wires) != NULL)) {
        show(wires);
    }
    const Rule rule = checker_observe(&wires->checker, clock->now, &wires->lines);
    if (wires->checker.due == RULE_KEPT) {
        clock_cancel(clock, &wires->deadline);
    } else {
        clock_schedule(clock, &wires->deadline, wires->checker.deadline - clock->now);
    }
    if (rule != RULE_KEPT) {
        wires->broken(wires->owner, rule, culprit);
    }
}

static void reach_deadline(void *owner) {
    observe(owner, NULL);
}

/* A unit that passes on a select that has not reached it passes nothing. */
static void gather(Wires *wires, size_t count) {
    Lines *lines = &wires->lines;
    const uint32_t out = lines->tags & CHANNEL_TAGS;
    uint32_t in = 0;
    uint32_t bus_in = 0;
    uint32_t passed = (out & SELECT_OUT) != 0;
    uint32_t select = passed;
    for (size_t i = 0; i < count; i++) {
        const Signals *driven = &wires->ports[i]->driven;
        in |= driven->tags;
        bus_in |= driven->bus;
        passed = (driven->tags & SELECT_OUT) != 0 ? passed << 1 : 0;
        select |= passed;
    }
    lines->tags = (uint16_t)(out | (in & ~(uint32_t)CHANNEL_TAGS) | (passed != 0 ? SELECT_IN : 0));
    lines->bus_in = (uint16_t)bus_in;
    lines->select = (uint16_t)select;
}

static void tell_units(Wires *wires, size_t count) {
    const Lines *lines = &wires->lines;
    for (size_t i = 0; i < count; i++) {
        const uint32_t select = (lines->select >> i & 1) != 0 ? SELECT_OUT : 0;
        const Signals out = {
            (uint16_t)((lines->tags & CHANNEL_TAGS & ~(uint32_t)SELECT_OUT) | select),
            lines->bus_out};
        if (out.tags != wires->sent[i].tags || out.bus != wires->sent[i].bus) {
            wires->sent[i] = out;
            wires->ports[i]->receive(wires->ports[i], out);
        }
    }
}

static void settle(Wires *wires, BusTagPort *culprit, size_t count) {
    wires->spreading = true;
    do {
        wires->stale = false;
        gather(wires, count);
        observe(wires, culprit);
        tell_units(wires, count);
    } while (wires->stale);
    wires->spreading = false;
}

static NEVER_INLINE INLINES_ITS_CALLS void settle_all(Wires *wires, BusTagPort *culprit) {
    settle(wires, culprit, wires->port_count);
}

/* Most interfaces have one unit, and then need no loops. */
static void spread(Wires *wires, BusTagPort *culprit) {
    if (wires->spreading) {
        wires->stale = true;
    } else if (wires->port_count == 1) {
        settle(wires, culprit, 1);
    } else {
        settle_all(wires, culprit);
    }
}

static INLINES_ITS_CALLS void drive(BusTagPort *port) {
    Wires *wires = port->cable;
    const bool first = !wires->spreading;
    spread(wires, port);
    if (first) {
        wires->changed(wires->owner);
    }
}

void wires_start(Wires *wires, Room *room) {
    wires->room = room;
    wires->deadline = (Event){.fire = reach_deadline, .owner = wires};
    wires->lines.tags = OPERATIONAL_OUT;
}

bool wires_plug(Wires *wires, BusTagPort *port) {
    if (wires->port_count == PORT_LIMIT) {
        return false;
    }
    port->cable = wires;
    port->drive = drive;
    wires->ports[wires->port_count++] = port;
    spread(wires, NULL);
    return true;
}

INLINES_ITS_CALLS void wires_set_tags(Wires *wires, uint32_t up, uint32_t down) {
    const uint16_t tags = (uint16_t)((wires->lines.tags & ~down) | up);
    if (tags != wires->lines.tags) {
        wires->lines.tags = tags;
        spread(wires, NULL);
    }
}

void wires_set_bus(Wires *wires, uint8_t byte, bool spoiled) {
    wires->lines.bus_out = bustag_with_parity(byte) ^ (spoiled ? BUS_PARITY : 0);
    wires->lines.spoiled = spoiled;
    spread(wires, NULL);
}

BusTagPort *wires_holder(const Wires *wires) {
    for (uint32_t round = 0; round < 3; round++) {
        for (size_t i = 0; i < wires->port_count; i++) {
            const uint32_t tags = wires->ports[i]->driven.tags;
            if (round == 0   ? (tags & (OPERATIONAL_IN | IN_TAGS)) != 0
                : round == 1 ? wires->lines.select >> i == 1
                             : (tags & REQUEST_IN) != 0) {
                return wires->ports[i];
            }
        }
    }
    return NULL;
}
