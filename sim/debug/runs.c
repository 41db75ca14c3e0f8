#include "sim/debug/runs.h"

#include "lib/text/decoding.h"
#include "lib/text/latin1.h"
#include "sim/debug/inspect.h"
#include "sim/debug/postmortem.h"
#include "sim/debug/stops.h"
#include "sim/monitor/keyboards.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"

/* One that a trap has halted may be a little ahead of the clock. */
static Time time_of(const Machine *machine) {
    const bool halted = machine->state == MACHINE_RUNNING && machine->room->halted;
    return machine->state == MACHINE_STOPPED || halted ? machine->now : machine->room->clock.now;
}

static void append_cause(Buffer *text, const Machine *machine) {
    if (machine->type->explain_end != NULL) {
        machine->type->explain_end(machine, text);
    }
}

/* A guest that waits for a unit, a key or a call is not at its end. */
static void append_mishap(Buffer *text, const Machine *machine) {
    const Room *room = machine->room;
    if (machine->type->explain_units == NULL || clock_has_foreground_event(&room->clock) ||
        room_is_open(room) ||
        (machine->state == MACHINE_WAITING && keyboards_are_ready(room, machine))) {
        return;
    }
    const size_t before = text->size;
    buffer_append_text(text, "; ");
    const size_t start = text->size;
    machine->type->explain_units(machine, text);
    text->size = text->size == start ? before : text->size;
}

static void report_failure(Desk *desk, const Target *target) {
    const Machine *machine = target->machine;
    Buffer *text = &desk->text;
    uint32_t address = 0;
    buffer_printf(text, "%s %s", machine->name, machine->reason);
    append_cause(text, machine);
    desk->focus = target->index;
    desk->stops->halt = (Halt){HALT_FAILURE, target->index, 0,
                               arena_printf(desk->monitor.job->arena, "%s", buffer_text(text))};
    if (machine->type->failed_at != NULL && machine->type->failed_at(machine, &address)) {
        postmortem_report(desk, target, address, buffer_text(text));
    } else {
        diag_error(desk->monitor.site->job.diag, (Place){0}, "%s", buffer_text(text));
    }
    text->size = 0;
}

static void report_machine(Desk *desk, const Target *target) {
    Site *site = desk->monitor.site;
    const Machine *machine = target->machine;
    Buffer *text = &desk->text;
    const uint32_t address = machine->type->location(machine);
    if (machine->failed) {
        report_failure(desk, target);
        monitor_clear_failure(&desk->monitor, target);
        site->outputs.failed = true;
        return;
    }
    if (machine->state == MACHINE_RUNNING) {
        buffer_printf(text, "%s is at ", machine->name);
        inspect_append_instruction(text, target, address);
    } else if (machine->state == MACHINE_WAITING) {
        buffer_printf(text, "%s %s at ", machine->name, machine->reason);
        radix_append_address(text, machine, address);
        sources_append_place(text, target, address);
        buffer_append_text(
            text, keyboards_are_ready(&site->room, machine) ? ", with its keyboard ready" : "");
    } else {
        buffer_printf(text, "%s %s", machine->name, machine->reason);
    }
    buffer_printf(text, ", after %s", time_text(time_of(machine)).text);
    if (machine->state == MACHINE_RUNNING) {
        const Halt *halt = &desk->stops->halt;
        inspect_append_source(text, target, address,
                              halt->cause != HALT_NONE && halt->machine == target->index &&
                                  machine->type->at_instruction(machine));
    } else {
        append_cause(text, machine);
        append_mishap(text, machine);
    }
    desk_tell(desk);
}

static void report(Desk *desk, bool all) {
    const Site *site = desk->monitor.site;
    stops_follow_site(desk);
    for (size_t i = 0; i < site->targets.count; i++) {
        stops_check_watches(desk, site->targets.items[i]);
        if (all || site->targets.items[i]->machine->failed) {
            report_machine(desk, site->targets.items[i]);
        }
    }
}

void runs_report(Desk *desk) {
    report(desk, true);
}

void runs_report_end(Desk *desk, RunState why) {
    report(desk, !desk->terse || why == RUN_ENDED);
}

bool runs_run(Desk *desk, Call *call) {
    desk->order.given = call_read_time(call, 0, "for", &desk->order.until);
    return desk->order.given;
}

bool runs_expect(Desk *desk, Call *call) {
    const Word *text = &call->words.items[0];
    Screen *screen = &call->site->screen;
    Time until = 0;
    if (!call_read_time(call, 1, "within", &until) ||
        (text->text[0] == '\0' && !call_misused(call))) {
        return false;
    }
    Buffer composed = buffer_make(call->arena);
    Buffer shown = buffer_make(call->arena);
    decoding_append_word(&composed, span_of(text->text));
    latin1_to_utf8(&shown, buffer_span(&composed));
    screen_expect(screen, buffer_text(&shown));
    desk->order = (RunOrder){.given = screen->expected != NULL, .until = until, .expected = text};
    return true;
}

/* Gives the machine that they are for, or NULL after an error. */
static const Target *read_keys(const Call *call, Buffer *keys) {
    const Site *site = call->site;
    if (site->targets.count == 0) {
        diag_error(call->diag, call->line->place, "the room has no machine");
        return NULL;
    }
    const Target *target = call->words.count == 2 ? call_target(call, 0) : site->targets.items[0];
    if (target == NULL) {
        return NULL;
    }
    if (!keyboards_has_any(&site->room, target->machine)) {
        diag_error(call->diag, call->words.items[0].place, "%s has no keyboard",
                   target->machine->name);
        return NULL;
    }
    const Word *word = &VECTOR_LAST(&call->words);
    return repertoire_read_word(keys, call->diag, word->place, machine_repertoire(target->machine),
                                word->text)
               ? target
               : NULL;
}

bool runs_type(Desk *desk, Call *call) {
    Buffer keys = buffer_make(call->arena);
    const Target *target = read_keys(call, &keys);
    if (target != NULL) {
        monitor_queue_keys(&desk->monitor, target, buffer_span(&keys), false);
    }
    return target != NULL;
}

bool runs_press(Desk *desk, Call *call) {
    const Room *room = &call->site->room;
    Buffer keys = buffer_make(call->arena);
    const Target *target = read_keys(call, &keys);
    size_t index = 0;
    for (size_t i = 0; target != NULL && i < keys.size; i++) {
        if (!keyboards_find_open(room, target->machine, &index)) {
            diag_warning(call->diag, VECTOR_LAST(&call->words).place,
                         "the keyboard of %s is locked, and loses %zu of these keys; 'type' would "
                         "hold them",
                         target->machine->name, keys.size - i);
            break;
        }
        if (room->keyboards.items[index]->duplex != NULL) {
            monitor_send_keys(&desk->monitor, index, buffer_span(&keys));
            break;
        }
        monitor_press(&desk->monitor, index, keys.data[i] == '\r' ? '\n' : keys.data[i], false);
    }
    return target != NULL;
}
