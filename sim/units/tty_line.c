/* A teletype line of the 2703, in ASCII. Without a port, the teletype is the room's own screen and
 * keyboard. A line is gathered, and may be corrected, before a read gets it. */
#include "sim/core/room.h"
#include "sim/units/line.h"
#include "sim/units/units.h"

enum {
    LONGEST_LINE = 255,
    RUBOUT = 0x7F,
    FIRST_UTF8_LEAD = 0xC2, /* of a character that ASCII lacks */
    /* What a telnet client may send between the keys. */
    TELNET_WILL = 0xFB,
    TELNET_COMMAND = 0xFF,
};

typedef struct TtyLine {
    Line line;
    Keyboard keyboard;
    uint8_t typed[LONGEST_LINE + 1];
    size_t length;
    bool complete;
    bool too_long;
    uint8_t previous;
    Buffer text;
} TtyLine;

static bool is_printed(uint8_t c) {
    return c >= ' ' && c < RUBOUT;
}

static void echo(const TtyLine *tty, Span text) {
    if (!tty->line.dialled) {
        room_print(tty->keyboard.unit, text);
    }
}

/* A caller sends UTF-8, and the terminal's keys are Latin-1. */
static bool is_beyond_ascii(const TtyLine *tty, uint8_t key) {
    return tty->line.dialled || device_is_of_old(&tty->line.device, OLD_LOST_KEYS)
               ? key >= FIRST_UTF8_LEAD && key < TELNET_WILL
               : key > RUBOUT;
}

static void take_key(TtyLine *tty, uint8_t key) {
    const uint8_t previous = tty->previous;
    const uint8_t shown = is_beyond_ascii(tty, key) ? '?' : key;
    tty->previous = key;
    if (tty->line.dialled && previous >= TELNET_WILL) {
        tty->previous = previous == TELNET_COMMAND && key != TELNET_COMMAND ? key : 0;
    } else if (key == '\r' || (key == '\n' && previous != '\r')) {
        tty->typed[tty->length++] = '\r';
        tty->complete = true;
        echo(tty, span_of("\n"));
    } else if ((key == '\b' || key == RUBOUT) && tty->length > 0) {
        tty->length--;
        echo(tty, span_of("\b \b"));
    } else if (is_printed(shown) && tty->length == LONGEST_LINE) {
        tty->too_long = true;
    } else if (is_printed(shown)) {
        tty->typed[tty->length++] = shown;
        echo(tty, (Span){(const char *)&shown, 1});
    }
}

static void clear(Line *line) {
    TtyLine *tty = (TtyLine *)line;
    tty->length = 0;
    tty->complete = false;
    tty->too_long = false;
}

static void advance(Line *line) {
    TtyLine *tty = (TtyLine *)line;
    while (!tty->complete && line->next < line->input.size) {
        take_key(tty, line->input.data[line->next++]);
    }
    if (line_is_doing(line, LINE_READ) && tty->complete) {
        const bool lost =
            channel_store(&line->device.channel, tty->typed, tty->length) < tty->length ||
            tty->too_long;
        line_end_input(line, 0, lost ? SENSE_LOST_DATA : 0);
        clear(line);
    } else if (line_is_doing(line, LINE_PREPARE) && tty->length > 0) {
        line_end_input(line, 0, 0);
    }
}

/* No other control character reaches a terminal. */
static void write_text(Line *line) {
    TtyLine *tty = (TtyLine *)line;
    tty->text.size = 0;
    uint8_t *text = buffer_extend(&tty->text, UINT16_MAX);
    const size_t size = channel_fetch_record(&line->device.channel, text, UINT16_MAX);
    tty->text.size = 0;
    for (size_t i = 0; i < size; i++) {
        if (is_printed(text[i]) || text[i] == '\n' || (text[i] == '\r' && line->dialled)) {
            text[tty->text.size++] = text[i];
        }
    }
    line_send(line, buffer_span(&tty->text));
    echo(tty, buffer_span(&tty->text));
    device_end(&line->device, 0, 0);
}

/* What has been typed stays for the next read. */
static void expire(Line *line) {
    line_end_input(line, 0, SENSE_TIME_OUT);
}

static KeyboardState keyboard_state(const Unit *unit) {
    const Line *line = (const Line *)unit;
    return !line->dialled && (line_is_doing(line, LINE_READ) || line_is_doing(line, LINE_PREPARE))
               ? KEYBOARD_ASKING
               : KEYBOARD_LOCKED;
}

static void press(Unit *unit, uint8_t key) {
    line_arrive((Line *)unit, (Span){(const char *)&key, 1});
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const LineAdapter adapter = {write_text, advance, clear, expire};
    TtyLine *tty = ARENA_NEW(machine->room->arena, TtyLine);
    tty->line.patience = 28 * SECOND;
    tty->text = buffer_make(machine->room->arena);
    if (!line_plug(&tty->line, &tty_unit_type, &adapter, machine, address, settings)) {
        return NULL;
    }
    /* It waits for a person, and so must not hurry the room's clock on. */
    tty->line.time_out.background = true;
    tty->keyboard = (Keyboard){&tty->line.device.channel.unit, press, keyboard_state, NULL};
    room_add_keyboard(machine->room, &tty->keyboard);
    return tty->keyboard.unit;
}

/* Only a carriage return can take the last place. */
static const char *check(const void *object) {
    const TtyLine *tty = object;
    return tty->length > LONGEST_LINE && !tty->complete ? "length" : NULL;
}

static const StateField fields[] = {
    STATE_BASE(TtyLine, line, &line_state),
    STATE_ARRAY(TtyLine, typed, UINT8_MAX),
    STATE_NUMBER(TtyLine, length, LONGEST_LINE + 1),
    STATE_FLAG(TtyLine, complete),
    STATE_FLAG(TtyLine, too_long),
    STATE_NUMBER(TtyLine, previous, UINT8_MAX),
    {0},
};

static const StateTable state = {.fields = fields, .check = check};

const UnitType tty_unit_type = {
    .name = "tty",
    .architecture = ARCHITECTURE_S360,
    .state = &state,
    .create = create,
};
