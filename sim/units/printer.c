/* The 1403: 132 positions, 1,100 lines a minute. A line that is printed over another follows a
 * carriage return, and a skip to a new page is a form feed. */
#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "sim/core/room.h"
#include "sim/units/device.h"
#include "sim/units/units.h"

#define PRINT_TIME (55 * MILLISECOND)
#define CARRIAGE_TIME (20 * MILLISECOND)

enum {
    PRINT_POSITIONS = 132,
    LINES_PER_PAGE = 66,
    OPERATION_BITS = 0x07,
    OPERATION_WRITE = 0x01,
    OPERATION_CONTROL = 0x03,
    MOTION_SHIFT = 3,
    MOTION_SKIP = 0x10, /* with a channel of the carriage tape; else the lines to space */
    LONGEST_SPACE = 3,
};

/* The line, counted from 0, at which each channel of the carriage tape is punched. */
static const uint8_t carriage_tape[] = {0, 6, 12, 18, 24, 30, 36, 42, 62, 48, 54, 60};

typedef struct Printer {
    Device device;
    uint32_t line;
    bool line_printed;
    Buffer text;
} Printer;

/* Fails if the channel gives nothing, as after a check. */
static bool print_line(Printer *printer) {
    uint8_t record[PRINT_POSITIONS];
    char line[PRINT_POSITIONS];
    const size_t length = channel_fetch_record(&printer->device.channel, record, sizeof record);
    if (length == 0) {
        return false;
    }
    ebcdic_decode(printer->device.channel.unit.machine->room->code_page, line, record, length);
    for (size_t i = 0; i < length; i++) {
        if (latin1_is_control((uint8_t)line[i])) {
            line[i] = ' ';
        }
    }
    if (printer->line_printed) {
        buffer_append_byte(&printer->text, '\r');
    }
    latin1_to_utf8(&printer->text, span_trim_end((Span){line, length}));
    printer->line_printed = true;
    return true;
}

static void space(Printer *printer, uint32_t lines) {
    buffer_append_fill(&printer->text, '\n', lines);
    printer->line = (printer->line + lines) % LINES_PER_PAGE;
    printer->line_printed &= lines == 0;
}

/* A carriage that already stands at the channel moves only if it has printed there. */
static void skip(Printer *printer, uint32_t line) {
    if (line < printer->line || (line == printer->line && printer->line_printed)) {
        buffer_append_text(&printer->text, printer->line_printed ? "\n\f" : "\f");
        printer->line = 0;
        printer->line_printed = false;
    }
    space(printer, line - printer->line);
}

static void execute(Device *device, uint8_t command) {
    Printer *printer = (Printer *)device;
    const uint32_t operation = command & OPERATION_BITS;
    const uint32_t motion = command >> MOTION_SHIFT;
    const bool skips = motion > MOTION_SKIP && motion - MOTION_SKIP <= COUNT_OF(carriage_tape);
    if ((operation != OPERATION_WRITE && operation != OPERATION_CONTROL) ||
        (!skips && motion > LONGEST_SPACE)) {
        device_check(device, SENSE_COMMAND_REJECT);
        return;
    }
    printer->text.size = 0;
    if (operation == OPERATION_WRITE && !print_line(printer)) {
        device_end(device, 0, 0);
        return;
    }
    if (skips) {
        skip(printer, carriage_tape[motion - MOTION_SKIP - 1]);
    } else {
        space(printer, motion);
    }
    room_print(&device->channel.unit, buffer_span(&printer->text));
    if (operation == OPERATION_WRITE) {
        device_end(device, 0, PRINT_TIME);
    } else {
        device_end_control(device, CARRIAGE_TIME);
    }
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const DeviceModel model = {.execute = execute};
    Printer *printer = ARENA_NEW(machine->room->arena, Printer);
    printer->text = buffer_make(machine->room->arena);
    return device_plug(&printer->device, &printer_unit_type, &model, machine, address, settings)
               ? &printer->device.channel.unit
               : NULL;
}

static const StateField fields[] = {
    STATE_BASE(Printer, device, &device_state),
    STATE_NUMBER(Printer, line, LINES_PER_PAGE - 1),
    STATE_FLAG(Printer, line_printed),
    {0},
};

static const StateTable state = {.fields = fields};

const UnitType printer_unit_type = {
    .name = "printer",
    .architecture = ARCHITECTURE_S360,
    .state = &state,
    .create = create,
    .writes = true,
};
