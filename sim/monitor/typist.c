#include "sim/monitor/typist.h"

#include "lib/text/latin1.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/pace.h"

#define LONGEST_PAUSE (20 * MILLISECOND) /* while events are due */

static KeyboardState state_of(const Keyboard *keyboard) {
    return keyboard->unit->machine->state == MACHINE_STOPPED ? KEYBOARD_LOCKED
                                                             : keyboard->state(keyboard->unit);
}

bool typist_can_press(const Keyboard *keyboard) {
    return state_of(keyboard) != KEYBOARD_LOCKED;
}

bool typist_has_keyboard(const Monitor *monitor, const Machine *machine) {
    for (size_t i = 0; i < monitor->room.keyboards.count; i++) {
        if (monitor->room.keyboards.items[i]->unit->machine == machine) {
            return true;
        }
    }
    return false;
}

bool typist_is_awaited(const Monitor *monitor, const Machine *machine) {
    for (size_t i = 0; i < monitor->room.keyboards.count; i++) {
        const Keyboard *keyboard = monitor->room.keyboards.items[i];
        if (keyboard->unit->machine == machine && state_of(keyboard) != KEYBOARD_LOCKED) {
            return true;
        }
    }
    return false;
}

/* A server that a shell has put in the background must not take that shell's keys. */
static bool may_read(const Monitor *monitor) {
    return !monitor->typist.disabled &&
           !(room_is_open(&monitor->room) && monitor->host.terminal && host_is_in_background());
}

bool typist_wants_input(const Monitor *monitor) {
    for (size_t i = 0; i < monitor->room.keyboards.count; i++) {
        const KeyboardState state = state_of(monitor->room.keyboards.items[i]);
        if (state >= (monitor->host.terminal ? KEYBOARD_READY : KEYBOARD_ASKING)) {
            return !monitor->host.input_ended && may_read(monitor);
        }
    }
    return false;
}

static size_t machines_running(const Room *room) {
    size_t count = 0;
    for (size_t i = 0; i < room->machines.count; i++) {
        count += room->machines.items[i]->state == MACHINE_RUNNING;
    }
    return count;
}

bool typist_is_vainly_awaited(const Monitor *monitor) {
    const Room *room = &monitor->room;
    for (size_t i = 0; i < room->keyboards.count; i++) {
        if (state_of(room->keyboards.items[i]) == KEYBOARD_BUSY_WAITING) {
            return (monitor->host.input_ended || monitor->typist.disabled) &&
                   machines_running(room) == 1 && !clock_has_foreground_event(&room->clock);
        }
    }
    return false;
}

/* Turns UTF-8 into Latin-1, and any line end into a newline. */
static void press_byte(Monitor *monitor, size_t keyboard, uint8_t byte) {
    Typist *typist = &monitor->typist;
    const bool follows = (byte & 0xC0) == 0x80;
    if (follows && typist->past_latin1) {
        if (typist->foreign_bytes++ == 0) {
            diag_warning(monitor->diag, place_of_file("-"),
                         "no keyboard here has this character; only its first byte is typed");
        }
        return;
    }
    typist->past_latin1 = byte > LAST_LATIN1_LEAD;
    typist->foreign_bytes = 0;
    const bool second_of_pair = typist->after_return && byte == '\n';
    const uint8_t lead = typist->lead;
    typist->after_return = byte == '\r';
    typist->lead = (byte & 0xFE) == 0xC2 ? byte : 0;
    if (second_of_pair || typist->lead != 0) {
        return;
    }
    if (lead != 0 && follows) {
        byte = (uint8_t)(lead << 6 | (byte & 0x3F));
    }
    typist->line_open = byte != '\r' && byte != '\n';
    journal_press(monitor, keyboard, typist->line_open ? byte : '\n', false);
}

static bool serve_from_input(Monitor *monitor, size_t keyboard, bool idle, Time until) {
    const Room *room = &monitor->room;
    const KeyboardState state = state_of(room->keyboards.items[keyboard]);
    const bool asking = state >= KEYBOARD_ASKING;
    Time patience = idle ? until - room->clock.now
                    : asking && machines_running(room) <= (state == KEYBOARD_BUSY_WAITING)
                        ? MINIMUM(LONGEST_PAUSE, until - room->clock.now)
                        : 0;
    uint8_t byte = 0;
    if (patience > 0 && monitor->host.terminal) {
        host_show_status(&monitor->host, span_of(""));
    }
    const bool arrived = host_read(&monitor->host, &patience, &byte);
    if (idle) {
        journal_wait(monitor, room->clock.now + patience);
    }
    if (patience >= MILLISECOND) {
        pace_note_rest(monitor);
    }
    if (arrived) {
        press_byte(monitor, keyboard, byte);
    } else if (monitor->host.input_ended && monitor->typist.line_open && asking) {
        press_byte(monitor, keyboard, '\n');
        return true;
    }
    return arrived || (idle && !monitor->host.input_ended);
}

bool typist_serve(Monitor *monitor, bool idle, Time until) {
    size_t listener = 0;
    KeyboardState keenest = KEYBOARD_LOCKED;
    for (size_t i = 0; i < monitor->room.keyboards.count; i++) {
        const Keyboard *keyboard = monitor->room.keyboards.items[i];
        const KeyboardState state = state_of(keyboard);
        if (state == KEYBOARD_LOCKED) {
            continue;
        }
        const Target *target = monitor_target_of(monitor, keyboard->unit->machine);
        const bool queued = target->next_key < target->typed.size;
        const bool wanted = idle || state >= KEYBOARD_ASKING;
        if (queued && wanted) {
            const uint8_t key = target->typed.data[target->next_key];
            journal_press(monitor, i, key == '\r' ? '\n' : key, true);
            return true;
        }
        if (!queued && (wanted || monitor->host.terminal) && state > keenest) {
            listener = i;
            keenest = state;
        }
    }
    return keenest != KEYBOARD_LOCKED && may_read(monitor) &&
           serve_from_input(monitor, listener, idle, until);
}
