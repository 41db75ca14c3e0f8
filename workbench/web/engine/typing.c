#include "workbench/web/engine/typing.h"

#include "lib/text/latin1.h"
#include "lib/text/unicode.h"
#include "sim/monitor/keyboards.h"
#include "workbench/web/engine/driving.h"
#include "workbench/web/engine/transcripts.h"

enum {
    RUBOUT = 0x7F,
};

const Keyboard *typing_keyboard(const Unit *unit, size_t *index) {
    const Room *room = unit->machine->room;
    for (*index = 0; *index < room->keyboards.count; ++*index) {
        if (room->keyboards.items[*index]->unit == unit) {
            return room->keyboards.items[*index];
        }
    }
    return NULL;
}

static Span keys_of(Stage *stage, const Keyboard *keyboard, Span text) {
    const Repertoire repertoire = machine_repertoire(keyboard->unit->machine);
    const bool capitals = keyboard->duplex != NULL && !keyboard->duplex->has_small_letters;
    Buffer keys = buffer_make(&stage->scratch);
    for (uint32_t code = 0; unicode_take(&text, &code);) {
        const char key = (char)(repertoire_has(repertoire, code) ? code : '?');
        buffer_append_byte(&keys, (uint8_t)(capitals ? ascii_upper(key) : key));
    }
    return buffer_span(&keys);
}

/* For a unit that does not. */
static void echo(Stage *stage, const Unit *unit, Span keys) {
    Buffer text = buffer_make(&stage->scratch);
    for (size_t i = 0; i < keys.length; i++) {
        const uint8_t key = (uint8_t)keys.text[i];
        if (key == '\r' || key == RUBOUT) {
            buffer_append_text(&text, key == '\r' ? "\n" : "\b \b");
        } else if (key == '\t' || !latin1_is_control(key)) {
            latin1_to_utf8(&text, span_slice(keys, i, 1));
        }
    }
    transcripts_add(stage->room->transcripts, unit, buffer_span(&text),
                    stage_site(stage)->screen.shown);
}

json_t *typing_type(Stage *stage, const json_t *request) {
    const Unit *unit = stage_unit(stage, request);
    size_t index = 0;
    const Keyboard *keyboard = unit == NULL ? NULL : typing_keyboard(unit, &index);
    Span text;
    if (keyboard == NULL || !member_span(request, "text", &text)) {
        return NULL;
    }
    Monitor *monitor = &stage_desk(stage)->monitor;
    const Target *target = site_target_of(monitor->site, unit->machine);
    const Span keys = keys_of(stage, keyboard, text);
    const bool at_once = member_flag(request, "pressed", false) && keys.length == 1 &&
                         target_queued_keys(target).length == 0;
    if (unit->type->reads_lines) {
        echo(stage, unit, keys);
    }
    stage->room->typed_at = true;
    driving_note_change(stage);
    if (at_once && keyboard->duplex != NULL) {
        monitor_send_keys(monitor, index, keys);
    } else if (at_once && keyboards_state(keyboard) != KEYBOARD_LOCKED) {
        monitor_press(monitor, index, keys.text[0] == '\r' ? '\n' : (uint8_t)keys.text[0], false);
    } else {
        monitor_queue_keys(monitor, target, keys, false);
    }
    return NULL;
}
