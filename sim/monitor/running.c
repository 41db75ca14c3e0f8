#include "sim/monitor/running.h"

#include "lib/text/latin1.h"
#include "sim/monitor/debugger.h"
#include "sim/monitor/files.h"
#include "sim/monitor/inspect.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/names.h"
#include "sim/monitor/outside.h"
#include "sim/monitor/pace.h"
#include "sim/monitor/panel.h"
#include "sim/monitor/sources.h"
#include "sim/monitor/typist.h"

/* How long units may go on by themselves, when the machines have stopped. */
#define LONGEST_DRAIN (600 * SECOND)

typedef enum RunEnd {
    RUN_ENDED, /* the machines have stopped, or can never go on */
    RUN_TIME_UP,
    RUN_PAUSED,
} RunEnd;

/* Beside other machines, an 8X300 is a control unit, which never stops. */
static bool has_stopped(const Room *room) {
    size_t computers = 0;
    bool computer_goes = false;
    bool controller_goes = false;
    for (size_t i = 0; i < room->machines.count; i++) {
        const Machine *machine = room->machines.items[i];
        const bool computer = machine->type->architecture != ARCHITECTURE_8X300;
        if (machine->failed) {
            return true;
        }
        computers += computer;
        *(computer ? &computer_goes : &controller_goes) |= machine->state != MACHINE_STOPPED;
    }
    return !computer_goes && (computers > 0 || !controller_goes);
}

bool running_heed_host(Monitor *monitor) {
    const HostSignal signal = host_take_signal();
    host_flush(&monitor->host);
    if (signal == HOST_BREAK && monitor->host.terminal) {
        monitor->interrupted = true;
    } else if (signal != HOST_NO_SIGNAL || monitor->host.output_error != 0) {
        if (signal != HOST_NO_SIGNAL) {
            diag_error(monitor->diag, (Place){0}, "the run was ended by a signal");
        }
        monitor->failed = true;
        monitor->quitting = true;
    }
    return monitor->interrupted || monitor->quitting;
}

static bool any_failed(const Room *room) {
    for (size_t i = 0; i < room->machines.count; i++) {
        if (room->machines.items[i]->failed) {
            return true;
        }
    }
    return false;
}

static RunEnd run_slices(Monitor *monitor, Time until) {
    Room *room = &monitor->room;
    Time drained = TIME_NEVER;
    pace_start(monitor);
    do {
        const RoomOutcome outcome = journal_run(monitor, until);
        if (outcome == ROOM_PAUSED || running_heed_host(monitor)) {
            return RUN_PAUSED;
        }
        host_await_break(&monitor->host);
        pace_attend(monitor);
        if (has_stopped(room)) {
            const bool quiet = drained != TIME_NEVER && !clock_has_foreground_event(&room->clock);
            drained = MINIMUM(drained, room->clock.now + LONGEST_DRAIN);
            if (any_failed(room) || outcome == ROOM_IDLE || quiet ||
                room->clock.now >= MINIMUM(drained, until)) {
                return RUN_ENDED;
            }
        } else if (room->clock.now >= until) {
            return RUN_TIME_UP;
        } else if (outcome == ROOM_IDLE && panel_continue(monitor)) {
            continue;
        } else if (room_is_open(room)) {
            outside_serve(monitor, outcome == ROOM_IDLE, until);
        } else if (!typist_serve(monitor, outcome == ROOM_IDLE, until) &&
                   (outcome == ROOM_IDLE || typist_is_vainly_awaited(monitor))) {
            return RUN_ENDED;
        }
    } while (!room->paused);
    return RUN_PAUSED;
}

static void report_machine(Target *target) {
    Monitor *monitor = target->monitor;
    const Machine *machine = target->machine;
    Buffer *text = &monitor->text;
    const uint32_t address = machine->type->location(machine);
    if (machine->failed) {
        diag_error(monitor->diag, (Place){0}, "%s %s", machine->name, machine->reason);
        journal_clear_failure(target);
        monitor->failed = true;
        return;
    }
    if (machine->state == MACHINE_RUNNING) {
        buffer_printf(text, "%s is at ", machine->name);
        inspect_append_instruction(text, target, address);
    } else if (machine->state == MACHINE_WAITING) {
        buffer_printf(text, "%s %s at ", machine->name, machine->reason);
        names_append_address(text, machine, address);
        sources_append_place(text, target, address);
        buffer_append_text(text,
                           typist_is_awaited(monitor, machine) ? ", with its keyboard ready" : "");
    } else {
        buffer_printf(text, "%s %s", machine->name, machine->reason);
    }
    buffer_printf(
        text, ", after %s",
        time_text(machine->state == MACHINE_STOPPED ? machine->now : monitor->room.clock.now).text);
    if (machine->state == MACHINE_RUNNING) {
        sources_append_text(text, target, address);
    }
    monitor_tell(monitor);
}

void running_report(Monitor *monitor) {
    for (size_t i = 0; i < monitor->targets.count; i++) {
        debugger_check_watches(monitor->targets.items[i]);
        report_machine(monitor->targets.items[i]);
    }
}

/* Each is carried out once. Returns whether they have started a machine. */
static bool carry_out_afterwards(Monitor *monitor) {
    const Script lines = journal_take_afterwards(monitor);
    for (size_t i = 0; i < lines.count && !monitor->failed; i++) {
        monitor->failed = !commands_execute(monitor, &lines.items[i]);
    }
    for (size_t i = 0; i < monitor->room.machines.count && lines.count > 0; i++) {
        if (monitor->room.machines.items[i]->state == MACHINE_RUNNING) {
            return !monitor->failed && !monitor->quitting;
        }
    }
    return false;
}

void running_until(Monitor *monitor, Time until) {
    RunEnd end = RUN_ENDED;
    if (!outside_open(monitor)) {
        monitor->failed = true;
        return;
    }
    monitor->rewound = false;
    do {
        end = run_slices(monitor, until);
        host_restore_terminal(&monitor->host);
        if (end == RUN_PAUSED && monitor->room.paused && monitor->expecting) {
            break;
        }
        running_report(monitor);
    } while (end == RUN_ENDED && carry_out_afterwards(monitor));
    if (!monitor->expecting) {
        files_write_outputs(monitor);
    }
}

bool running_read_time(const Call *call, size_t first, const char *keyword, Time *until) {
    const Time now = call->monitor->room.clock.now;
    Time duration = 0;
    *until = TIME_NEVER;
    if (call->words.count == first) {
        return true;
    }
    if (call->words.count != first + 2 ||
        !span_equals_any_case(span_of(call->words.items[first].text), keyword)) {
        return commands_misused(call);
    }
    const Word *time = &call->words.items[first + 1];
    if (!time_parse(span_of(time->text), &duration) || duration > TIME_NEVER / 2 - now) {
        return diag_fail(call->monitor->diag, time->place,
                         "a time is a number and ns, us, ms, s or min, such as 250us");
    }
    *until = now + duration;
    return true;
}

bool running_run(Call *call) {
    Time until = 0;
    if (!running_read_time(call, 0, "for", &until)) {
        return false;
    }
    running_until(call->monitor, until);
    return true;
}

bool running_expect(Call *call) {
    Monitor *monitor = call->monitor;
    const Word *text = &call->words.items[0];
    Time until = 0;
    if (!running_read_time(call, 1, "within", &until) ||
        (text->text[0] == '\0' && !commands_misused(call))) {
        return false;
    }
    monitor_expect(monitor, text->text);
    if (monitor->expected != NULL) {
        monitor->expecting = true;
        running_until(monitor, until);
        monitor->expecting = false;
    }
    const bool shown = monitor->expected == NULL;
    monitor->expected = NULL;
    return shown || diag_fail(monitor->diag, text->place, "the screen has not shown this");
}

bool running_type(Call *call) {
    const Monitor *monitor = call->monitor;
    if (monitor->targets.count == 0) {
        return diag_fail(monitor->diag, call->line->place, "the room has no machine");
    }
    Target *target = call->words.count == 2 ? names_target(call, 0) : monitor->targets.items[0];
    if (target == NULL) {
        return false;
    }
    if (!typist_has_keyboard(call->monitor, target->machine)) {
        return diag_fail(call->monitor->diag, call->words.items[0].place, "%s has no keyboard",
                         target->machine->name);
    }
    const Span text = span_of(VECTOR_LAST(&call->words).text);
    Buffer keys = buffer_make(monitor->arena);
    const bool utf8 = latin1_from_utf8(&keys, text);
    for (size_t i = 0; utf8 && i < text.length; i++) {
        if ((uint8_t)text.text[i] > LAST_LATIN1_LEAD) {
            return diag_fail(monitor->diag, VECTOR_LAST(&call->words).place,
                             "no keyboard here has all these characters");
        }
    }
    journal_queue(target, utf8 ? buffer_span(&keys) : text, false);
    return true;
}
