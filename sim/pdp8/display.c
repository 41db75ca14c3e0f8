/* The display type 30N: 1,024 by 1,024 points, lit one at a time. Its screen holds nothing, so the
 * points go to whoever looks on. Nobody holds its light pen. */
#include "sim/pdp8/control.h"
#include "sim/pdp8/pdp8.h"

#define POINT_TIME (50 * MICROSECOND)

enum {
    X_CODE = 005,
    Y_CODE = 006,
    CLEAR = 1, /* as pulses */
    LOAD = 2,
    INTENSIFY = 4,
    COORDINATE_MASK = 01777,
    BRIGHTNESS_MASK = 7,
    DIMMEST = 4, /* the register counts from -4 to 3 */
};

typedef struct Display {
    Control control;
    Unit unit;
    uint16_t x;
    uint16_t y;
    uint16_t brightness;
} Display;

/* The processor waits for the beam. */
static void intensify(const Display *display) {
    Machine *machine = &display->control.pdp8->machine;
    Room *room = machine->room;
    const uint32_t level = display->brightness ^ DIMMEST;
    if (room->traced[TRACE_DISPLAY]) {
        room_trace(room, machine->name, "a point at %04o, %04o, brightness %o", display->x,
                   display->y, display->brightness);
    }
    room_give_sample(room, &(Sample){TRACE_DISPLAY, machine->name, room->clock.now, level,
                                     display->x, display->y, NULL});
    machine->now += POINT_TIME;
}

static void pulse(void *control, IotCycle *cycle) {
    Display *display = control;
    const uint32_t code = iot_code(cycle->instruction);
    if (code != X_CODE && code != Y_CODE) {
        cycle->acted = (cycle->instruction & PULSE_MOVE) != 0;
        display->brightness = cycle->acted ? cycle->ac & BRIGHTNESS_MASK : display->brightness;
        return;
    }
    uint16_t *coordinate = code == X_CODE ? &display->x : &display->y;
    *coordinate = (cycle->instruction & CLEAR) != 0 ? 0 : *coordinate;
    *coordinate |= (cycle->instruction & LOAD) != 0 ? cycle->ac & COORDINATE_MASK : 0;
    if ((cycle->instruction & INTENSIFY) != 0) {
        intensify(display);
    }
    cycle->acted = (cycle->instruction & PULSES) != 0;
}

static const StateField fields[] = {
    STATE_NUMBER(Display, x, COORDINATE_MASK),
    STATE_NUMBER(Display, y, COORDINATE_MASK),
    STATE_NUMBER(Display, brightness, BRIGHTNESS_MASK),
    {0},
};

static const StateTable state = {.fields = fields};

static Unit *create(Machine *machine, uint32_t number, Settings *settings) {
    static const ControlType type = {
        .name = "30N",
        .code = X_CODE,
        .code_count = 3,
        .size = sizeof(Display),
        .state = &state,
        .pulse = pulse,
    };
    Display *display = (Display *)control_fit_alone(machine, &type, number, settings);
    if (display == NULL) {
        return NULL;
    }
    room_add_unit(machine, &display->unit, &display_unit_type, "05");
    return &display->unit;
}

const UnitType display_unit_type = {
    .name = "display", .architecture = ARCHITECTURE_PDP8, .create = create};
