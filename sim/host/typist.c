#include "sim/host/typist.h"

#include "lib/text/latin1.h"
#include "sim/monitor/keyboards.h"

#define LONGEST_PAUSE (20 * MILLISECOND) /* while events are due */

/* A server that a shell has put in the background must not take that shell's keys. */
static bool may_read(const Typist *typist) {
    return !typist->disabled && !(room_is_open(&typist->monitor->site->room) &&
                                  typist->terminal->interactive && terminal_is_in_background());
}

static bool find_keyboard(const Typist *typist, bool idle, size_t *keyboard) {
    return keyboards_find_listening(typist->monitor->site, idle, typist->terminal->interactive,
                                    keyboard) &&
           may_read(typist);
}

bool typist_wants_input(const Typist *typist) {
    size_t keyboard = 0;
    return !typist->terminal->input_ended && find_keyboard(typist, false, &keyboard);
}

bool typist_has_ended(const Typist *typist) {
    return typist->terminal->input_ended || typist->disabled;
}

/* Turns UTF-8 into Latin-1, and any line end into a newline. */
static void press_byte(Typist *typist, size_t keyboard, uint8_t byte) {
    const bool follows = (byte & 0xC0) == 0x80;
    if (follows && typist->past_latin1) {
        if (typist->foreign_bytes++ == 0) {
            diag_warning(typist->monitor->job->diag, place_of_file("-"),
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
    monitor_press(typist->monitor, keyboard, typist->line_open ? byte : '\n', false);
}

bool typist_serve(Typist *typist, bool idle, Time until) {
    Terminal *terminal = typist->terminal;
    const Room *room = &typist->monitor->site->room;
    size_t index = 0;
    if (!find_keyboard(typist, idle, &index)) {
        return false;
    }
    const Keyboard *keyboard = room->keyboards.items[index];
    const bool asking = keyboards_state(keyboard) >= KEYBOARD_ASKING;
    Time patience = idle ? until - room->clock.now
                    : keyboards_hold_up_room(room, keyboard)
                        ? MINIMUM(LONGEST_PAUSE, until - room->clock.now)
                        : 0;
    uint8_t byte = 0;
    if (patience > 0 && terminal->interactive) {
        terminal_show_status(terminal, span_of(""));
    }
    const bool arrived = terminal_read(terminal, &patience, &byte);
    if (idle) {
        monitor_wait(typist->monitor, room->clock.now + patience);
    }
    if (patience >= MILLISECOND) {
        pace_note_rest(typist->pace, room->clock.now);
    }
    if (arrived) {
        press_byte(typist, index, byte);
    } else if (terminal->input_ended && typist->line_open && asking) {
        press_byte(typist, index, '\n');
        return true;
    }
    return arrived || (idle && !terminal->input_ended);
}
