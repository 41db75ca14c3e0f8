/* The ASR 33: ten characters a second, capitals only, with the eighth bit set. */
#include "sim/core/room.h"
#include "sim/pdp8/devices.h"

#define CHARACTER_TIME (100 * MILLISECOND)

/* So long in one short loop, with the interrupt on, is a wait for a key. */
#define ASKING_RUT SECOND
#define BUSY_WAITING_RUT (60 * SECOND)

enum {
    KEYBOARD = 003,
    PRINTER = 004,
    KCF = 06030,
    KIE = 06035,
    TFL = 06040,
    TSK = 06045,
    MARK = 0200,
    ESCAPE = 033,
    RUBOUT = 0177,
    /* So many looks at the keyboard, with nothing printed, are a loop that waits for a key. */
    INSISTENT_POLLS = 5000,
};

typedef struct Teletype {
    Unit unit;
    Keyboard keyboard;
    IotDevice keyboard_device;
    IotDevice printer_device;
    const Pdp8 *pdp8;
    Event key_sent;
    Event printed;
    uint8_t key_on_line;
    uint8_t key;
    bool key_flag;
    bool printer_flag;
    bool interrupt_enable;
    bool passes_escapes;
    bool return_owed; /* a carriage return, which a line feed would make needless */
    bool line_used;
    bool ever_pressed;
    uint32_t polls;
} Teletype;

static KeyboardState keyboard_state(const Unit *unit) {
    const Teletype *teletype = (const Teletype *)unit;
    const bool listening = teletype->polls > 0 || teletype->pdp8->registers.interrupts_on;
    if (!listening || teletype->key_flag || teletype->key_sent.scheduled) {
        return KEYBOARD_LOCKED;
    }
    const Time rut = teletype->pdp8->rut.length;
    const bool interrupts = teletype->pdp8->registers.interrupts_on && teletype->interrupt_enable;
    if (teletype->polls < INSISTENT_POLLS && (!interrupts || rut < ASKING_RUT)) {
        return KEYBOARD_READY;
    }
    const bool uses_keys = teletype->ever_pressed || teletype->polls >= INSISTENT_POLLS;
    return rut >= BUSY_WAITING_RUT && uses_keys ? KEYBOARD_BUSY_WAITING : KEYBOARD_ASKING;
}

static void signal_flags(Teletype *teletype) {
    iot_signal(teletype->unit.machine, KEYBOARD,
               teletype->interrupt_enable && (teletype->key_flag || teletype->printer_flag));
}

static void press(Unit *unit, uint8_t key) {
    Teletype *teletype = (Teletype *)unit;
    teletype->key_on_line = (uint8_t)((key == '\n' ? '\r' : ascii_upper(key)) | MARK);
    teletype->ever_pressed = true;
    teletype->polls = 0;
    clock_schedule(&unit->machine->room->clock, &teletype->key_sent, CHARACTER_TIME);
}

static void key_sent(void *owner) {
    Teletype *teletype = owner;
    teletype->key = teletype->key_on_line;
    teletype->key_flag = true;
    signal_flags(teletype);
}

static void pulse_keyboard(void *owner, IotCycle *cycle) {
    Teletype *teletype = owner;
    const bool is_8e = teletype->pdp8->model == MODEL_8E;
    const bool had_flag = teletype->key_flag;
    const bool was_enabled = teletype->interrupt_enable;
    if (is_8e && cycle->instruction == KIE) {
        teletype->interrupt_enable = (cycle->ac & 1) != 0;
    } else if (is_8e && cycle->instruction == KCF) {
        teletype->key_flag = false;
    } else {
        if ((cycle->instruction & PULSE_SKIP) != 0) {
            cycle->skip = had_flag;
            teletype->polls +=
                !had_flag && !teletype->printed.scheduled && teletype->polls < INSISTENT_POLLS;
        }
        if ((cycle->instruction & PULSE_CLEAR) != 0) {
            teletype->key_flag = false;
            cycle->ac = 0;
        }
        cycle->ac |= (cycle->instruction & PULSE_MOVE) != 0 ? teletype->key : 0;
    }
    cycle->acted = teletype->key_flag != had_flag || teletype->interrupt_enable != was_enabled;
    if (cycle->acted) {
        signal_flags(teletype);
    }
}

/* Carriage return and line feed together are one newline. */
static void print(Teletype *teletype, char c) {
    if (c == '\r') {
        teletype->return_owed = teletype->line_used;
    } else if (c == '\a' || (c == ESCAPE && teletype->passes_escapes)) {
        room_print(&teletype->unit, (Span){&c, 1});
    } else if (c == '\n' || c == '\t' || c == '\f' || c == '\b' || (c >= ' ' && c != RUBOUT)) {
        if (teletype->return_owed && c != '\n') {
            room_print(&teletype->unit, span_of("\r"));
        }
        teletype->return_owed = false;
        teletype->line_used = c != '\n';
        room_print(&teletype->unit, (Span){&c, 1});
    }
}

static void printed(void *owner) {
    Teletype *teletype = owner;
    teletype->printer_flag = true;
    signal_flags(teletype);
}

static void pulse_printer(void *owner, IotCycle *cycle) {
    Teletype *teletype = owner;
    const bool is_8e = teletype->pdp8->model == MODEL_8E;
    const bool had_flag = teletype->printer_flag;
    if (is_8e && cycle->instruction == TSK) {
        cycle->skip = teletype->interrupt_enable && (had_flag || teletype->key_flag);
    } else if (is_8e && cycle->instruction == TFL) {
        teletype->printer_flag = true;
    } else {
        cycle->skip = (cycle->instruction & PULSE_SKIP) != 0 && had_flag;
        teletype->printer_flag &= (cycle->instruction & PULSE_CLEAR) == 0;
        if ((cycle->instruction & PULSE_MOVE) != 0) {
            print(teletype, (char)(cycle->ac & RUBOUT));
            clock_schedule(&teletype->unit.machine->room->clock, &teletype->printed,
                           CHARACTER_TIME);
            teletype->polls = 0;
            cycle->acted = true;
        }
    }

    cycle->acted |= teletype->printer_flag != had_flag;
    if (cycle->acted) {
        signal_flags(teletype);
    }
}

static void clear(void *owner) {
    Teletype *teletype = owner;
    teletype->key_flag = false;
    teletype->printer_flag = false;
    teletype->interrupt_enable = true;
    clock_cancel(&teletype->unit.machine->room->clock, &teletype->printed);
    signal_flags(teletype);
}

static const StateField fields[] = {
    STATE_EVENT(Teletype, key_sent),
    STATE_EVENT(Teletype, printed),
    STATE_NUMBER(Teletype, key_on_line, UINT8_MAX),
    STATE_NUMBER(Teletype, key, UINT8_MAX),
    STATE_FLAG(Teletype, key_flag),
    STATE_FLAG(Teletype, printer_flag),
    STATE_FLAG(Teletype, interrupt_enable),
    STATE_FLAG(Teletype, return_owed),
    STATE_FLAG(Teletype, line_used),
    STATE_FLAG(Teletype, ever_pressed),
    STATE_NUMBER(Teletype, polls, INSISTENT_POLLS),
    {0},
};

static const StateTable state = {.fields = fields};

void devices_add_teletype(Pdp8 *pdp8, bool passes_escapes) {
    static const UnitType type = {
        .name = "teletype", .architecture = ARCHITECTURE_PDP8, .state = &state, .writes = true};
    Room *room = pdp8->machine.room;
    Teletype *teletype = ARENA_NEW(room->arena, Teletype);
    *teletype = (Teletype){
        .keyboard = {&teletype->unit, press, keyboard_state},
        .keyboard_device = {teletype, pulse_keyboard, clear},
        .printer_device = {teletype, pulse_printer, clear},
        .pdp8 = pdp8,
        .key_sent = {.fire = key_sent, .owner = teletype},
        .printed = {.fire = printed, .owner = teletype},
        .interrupt_enable = true,
        .passes_escapes = passes_escapes,
    };
    room_add_unit(&pdp8->machine, &teletype->unit, &type, "03");
    room_add_keyboard(room, &teletype->keyboard);
    pdp8->bus.devices[KEYBOARD] = &teletype->keyboard_device;
    pdp8->bus.devices[PRINTER] = &teletype->printer_device;
}
