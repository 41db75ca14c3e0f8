/* The RX8E, with an RX01 and its two drives. It has no data break: each word passes through one
 * register, between AC and the RX01's buffer of one sector. */
#include "sim/pdp8/drive.h"

#define BYTE_TIME (18 * MICROSECOND)
#define WORD_TIME (23 * MICROSECOND)
#define STEP_TIME (6 * MILLISECOND)
#define SETTLING_TIME (25 * MILLISECOND)
#define SECTOR_TIME (6 * MILLISECOND)
#define TURN_TIME (SECOND / 6)

enum {
    CODE = 075,
    LCD = 1,
    XDR = 2,
    STR = 3,
    SER = 4,
    SDN = 5,
    INTR = 6,
    INIT = 7,

    MAINTENANCE = 0200,
    EIGHT_BITS = 0100,
    SECOND_DRIVE = 0020,

    STATUS_INITIALISED = 0004,
    STATUS_DELETED = 0100,
    STATUS_READY = 0200,

    ERROR_NO_TRACK = 0040,
    ERROR_NO_SECTOR = 0070,
    ERROR_PROTECTED = 0100,
    ERROR_NO_CLOCK = 0110,
};

typedef enum Function {
    FUNCTION_FILL,
    FUNCTION_EMPTY,
    FUNCTION_WRITE,
    FUNCTION_READ,
    FUNCTION_NONE,
    FUNCTION_READ_STATUS,
    FUNCTION_WRITE_DELETED,
    FUNCTION_READ_ERROR,
} Function;

/* What the RX01 does at its next event. */
typedef enum Phase {
    PHASE_IDLE,
    PHASE_COMMAND,
    PHASE_FILL,
    PHASE_EMPTY,
    PHASE_SECTOR,
    PHASE_TRACK,
    PHASE_ACCESS,
    PHASE_STATUS,
    PHASE_INITIALISE,
} Phase;

typedef struct Rx8e {
    Control control;
    uint16_t command;
    uint16_t interface; /* the register */
    bool request;
    bool error;
    bool done;
    bool interrupt_enable;

    Phase phase;
    Event step;
    uint8_t buffer[RX01_SECTOR_BYTES];
    uint32_t count; /* of words or bytes that have passed */
    uint8_t sector;
    uint8_t track;
    uint8_t status;
    uint8_t error_code;
} Rx8e;

static Function function_of(const Rx8e *rx8e) {
    return (Function)(rx8e->command >> 1 & 7);
}

static uint32_t selected(const Rx8e *rx8e) {
    return (rx8e->command & SECOND_DRIVE) != 0;
}

static bool has_bytes(const Rx8e *rx8e) {
    return (rx8e->command & EIGHT_BITS) != 0;
}

/* In maintenance each flag is held up. */
static void signal_flags(Rx8e *rx8e) {
    if ((rx8e->command & MAINTENANCE) != 0) {
        rx8e->request = rx8e->error = rx8e->done = true;
    }
    control_signal(&rx8e->control, rx8e->done && rx8e->interrupt_enable);
}

static void step_after(Rx8e *rx8e, Phase phase, Time delay) {
    rx8e->phase = phase;
    clock_schedule(control_clock(&rx8e->control), &rx8e->step, delay);
}

static void ask(Rx8e *rx8e, Phase phase) {
    rx8e->phase = phase;
    rx8e->request = true;
}

static uint8_t status_of(const Rx8e *rx8e) {
    return rx8e->status | (drive_ready(&rx8e->control, selected(rx8e)) != NULL ? STATUS_READY : 0);
}

static void end_with(Rx8e *rx8e, uint16_t interface) {
    rx8e->phase = PHASE_IDLE;
    rx8e->done = true;
    rx8e->interface = interface;
    control_trace(&rx8e->control, "done, status %03o, error %03o", status_of(rx8e),
                  rx8e->error_code);
}

/* After an error the drive is not told to be ready. */
static void finish(Rx8e *rx8e, uint8_t error_code) {
    rx8e->error |= error_code != 0;
    rx8e->error_code = error_code;
    end_with(rx8e, error_code != 0 ? rx8e->status : status_of(rx8e));
}

/* The byte is shifted into the register, above which the end of the command is then left. */
static void answer(Rx8e *rx8e, uint8_t byte) {
    end_with(rx8e, (uint16_t)((rx8e->command << 8 | byte) & PDP8_WORD_MASK));
}

static bool buffer_has_passed(const Rx8e *rx8e) {
    return rx8e->count >= (has_bytes(rx8e) ? RX01_SECTOR_BYTES : RX01_SECTOR_WORDS);
}

static Pdp8Image buffer_as_words(Rx8e *rx8e) {
    return (Pdp8Image){VOLUME_RX01, {.data = rx8e->buffer, .size = sizeof rx8e->buffer}};
}

static void offer(Rx8e *rx8e) {
    const Pdp8Image words = buffer_as_words(rx8e);
    if (buffer_has_passed(rx8e)) {
        finish(rx8e, 0);
        return;
    }
    rx8e->interface =
        has_bytes(rx8e) ? rx8e->buffer[rx8e->count] : pdp8_image_word(&words, rx8e->count);
    rx8e->count++;
    ask(rx8e, PHASE_EMPTY);
}

static void accept(Rx8e *rx8e) {
    Pdp8Image words = buffer_as_words(rx8e);
    if (has_bytes(rx8e) && !buffer_has_passed(rx8e)) {
        rx8e->buffer[rx8e->count++] = (uint8_t)rx8e->interface;
    } else if (!buffer_has_passed(rx8e)) {
        pdp8_image_set_word(&words, rx8e->count++, rx8e->interface);
    }
    if (!buffer_has_passed(rx8e)) {
        ask(rx8e, PHASE_FILL);
        return;
    }
    const size_t used = has_bytes(rx8e) ? RX01_SECTOR_BYTES : RX01_SECTOR_WORDS * 3 / 2;
    memset(rx8e->buffer + used, 0, sizeof rx8e->buffer - used);
    finish(rx8e, 0);
}

static void obey(Rx8e *rx8e) {
    static const char *const names[] = {
        "fill the buffer", "empty the buffer", "write",         "read", "no operation",
        "read the status", "write as deleted", "read the error"};
    const Function function = function_of(rx8e);
    control_trace(&rx8e->control, "drive %u, %s", selected(rx8e), names[function]);
    rx8e->count = 0;
    if (function == FUNCTION_READ_STATUS) {
        rx8e->status &= STATUS_DELETED;
        step_after(rx8e, PHASE_STATUS, TURN_TIME * 3 / 2);
    } else if (function == FUNCTION_NONE || function == FUNCTION_READ_ERROR) {
        answer(rx8e, function == FUNCTION_NONE ? status_of(rx8e) : rx8e->error_code);
    } else if (function == FUNCTION_EMPTY) {
        rx8e->status = 0;
        offer(rx8e);
    } else {
        rx8e->status = function == FUNCTION_WRITE_DELETED ? STATUS_DELETED : 0;
        ask(rx8e, function == FUNCTION_FILL ? PHASE_FILL : PHASE_SECTOR);
    }
}

static bool has_sector(const Rx8e *rx8e) {
    return rx8e->sector >= 1 && rx8e->sector <= RX01_TRACK_SECTORS;
}

/* Moves the head, and gives the time until the sector has passed; a missing one is looked for
 * during two turns. */
static Time seek(Rx8e *rx8e, Drive *drive) {
    if (drive == NULL || rx8e->track >= RX01_TRACKS) {
        return SECTOR_TIME;
    }
    const uint32_t steps =
        MAXIMUM(drive->cylinder, rx8e->track) - MINIMUM(drive->cylinder, rx8e->track);
    const Time moving = steps == 0 ? 0 : steps * STEP_TIME + SETTLING_TIME;
    const Time angle = (control_clock(&rx8e->control)->now + moving) % TURN_TIME;
    const Time start = rx8e->sector * (TURN_TIME / RX01_TRACK_SECTORS);
    drive->cylinder = rx8e->track;
    return moving + (has_sector(rx8e)
                         ? (start + TURN_TIME - angle) % TURN_TIME + SECTOR_TIME * 3 / 4
                         : 2 * TURN_TIME);
}

static uint8_t access_sector(Rx8e *rx8e, Drive *drive, Function function) {
    const uint32_t block = (uint32_t)rx8e->track * RX01_TRACK_SECTORS + rx8e->sector - 1;
    if (drive == NULL || rx8e->track >= RX01_TRACKS || !has_sector(rx8e)) {
        return drive == NULL                ? ERROR_NO_CLOCK
               : rx8e->track >= RX01_TRACKS ? ERROR_NO_TRACK
                                            : ERROR_NO_SECTOR;
    }
    if (function == FUNCTION_READ) {
        const Span bytes = span_slice(buffer_span(&drive->image.bytes),
                                      (size_t)block * RX01_SECTOR_BYTES, RX01_SECTOR_BYTES);
        memset(rx8e->buffer, 0, sizeof rx8e->buffer);
        memcpy(rx8e->buffer, bytes.text, bytes.length);
    } else if (drive_may_write(drive)) {
        drive_write_block(drive, block, rx8e->buffer);
        drive_set_note(drive, block, function == FUNCTION_WRITE_DELETED);
    } else {
        return ERROR_PROTECTED;
    }
    rx8e->status |= drive_note(drive, block) != 0 ? STATUS_DELETED : 0;
    return 0;
}

static void step(void *owner) {
    Rx8e *rx8e = owner;
    Drive *drive = drive_ready(&rx8e->control, selected(rx8e));
    switch (rx8e->phase) {
    case PHASE_COMMAND:
        obey(rx8e);
        break;
    case PHASE_FILL:
        accept(rx8e);
        break;
    case PHASE_EMPTY:
        offer(rx8e);
        break;
    case PHASE_SECTOR:
        rx8e->sector = rx8e->interface & 0177;
        ask(rx8e, PHASE_TRACK);
        break;
    case PHASE_TRACK:
        rx8e->track = (uint8_t)rx8e->interface;
        control_trace(&rx8e->control, "track %03o, sector %02o", rx8e->track, rx8e->sector);
        step_after(rx8e, PHASE_ACCESS, seek(rx8e, drive_wanted(&rx8e->control, selected(rx8e))));
        break;
    case PHASE_ACCESS:
        finish(rx8e, access_sector(rx8e, drive, function_of(rx8e)));
        break;
    case PHASE_INITIALISE:
        access_sector(rx8e, drive, FUNCTION_READ);
        finish(rx8e, 0);
        break;
    default:
        answer(rx8e, status_of(rx8e));
        break;
    }
    signal_flags(rx8e);
}

/* Both heads go home, and sector 1 of track 1 is read from drive 0. */
static void clear(void *control) {
    Rx8e *rx8e = control;
    Drive *other = drive_ready(&rx8e->control, 1);
    if (other != NULL) {
        other->cylinder = 0;
    }
    rx8e->command = rx8e->interface = 0;
    rx8e->request = rx8e->error = rx8e->done = rx8e->interrupt_enable = false;
    rx8e->sector = rx8e->track = 1;
    rx8e->status = STATUS_INITIALISED;
    step_after(rx8e, PHASE_INITIALISE, seek(rx8e, drive_ready(&rx8e->control, 0)));
    signal_flags(rx8e);
}

static void load_command(Rx8e *rx8e, IotCycle *cycle) {
    const bool was_tested = (rx8e->command & MAINTENANCE) != 0;
    if (rx8e->phase == PHASE_IDLE) {
        rx8e->command = rx8e->interface = cycle->ac;
        if ((rx8e->command & MAINTENANCE) == 0) {
            step_after(rx8e, PHASE_COMMAND, WORD_TIME);
        }
        if (!was_tested) {
            rx8e->request = rx8e->error = rx8e->done = false;
        }
    }
    cycle->ac = 0;
}

/* A byte is added to AC, and a word takes its place. */
static void transfer(Rx8e *rx8e, IotCycle *cycle) {
    const bool asked = rx8e->phase != PHASE_IDLE && !rx8e->step.scheduled;
    if (asked && rx8e->phase != PHASE_EMPTY) {
        rx8e->interface = cycle->ac;
    } else {
        cycle->ac = has_bytes(rx8e) ? cycle->ac | (rx8e->interface & UINT8_MAX) : rx8e->interface;
    }
    if (asked) {
        step_after(rx8e, rx8e->phase, has_bytes(rx8e) ? BYTE_TIME : WORD_TIME);
    }
}

static void pulse(void *control, IotCycle *cycle) {
    Rx8e *rx8e = control;
    const uint32_t order = cycle->instruction & PULSES;
    if (order == STR || order == SER || order == SDN) {
        bool *flag = order == STR ? &rx8e->request : order == SER ? &rx8e->error : &rx8e->done;
        cycle->skip = *flag;
        cycle->futile = !*flag;
        *flag = false;
    } else if (order == LCD) {
        load_command(rx8e, cycle);
    } else if (order == XDR) {
        transfer(rx8e, cycle);
    } else if (order == INTR) {
        rx8e->interrupt_enable = (cycle->ac & 1) != 0;
    } else if (order == INIT) {
        clear(rx8e);
    }
    cycle->acted = order != 0 && !cycle->futile;
    if (cycle->acted) {
        signal_flags(rx8e);
    }
}

static void prepare(Control *control) {
    Rx8e *rx8e = (Rx8e *)control;
    rx8e->step = (Event){.fire = step, .owner = rx8e};
    rx8e->done = true;
}

static const StateField fields[] = {
    STATE_NUMBER(Rx8e, command, PDP8_WORD_MASK),
    STATE_NUMBER(Rx8e, interface, PDP8_WORD_MASK),
    STATE_FLAG(Rx8e, request),
    STATE_FLAG(Rx8e, error),
    STATE_FLAG(Rx8e, done),
    STATE_FLAG(Rx8e, interrupt_enable),
    STATE_NUMBER(Rx8e, phase, PHASE_INITIALISE),
    STATE_EVENT(Rx8e, step),
    STATE_ARRAY(Rx8e, buffer, UINT8_MAX),
    STATE_NUMBER(Rx8e, count, RX01_SECTOR_BYTES),
    STATE_NUMBER(Rx8e, sector, UINT8_MAX),
    STATE_NUMBER(Rx8e, track, UINT8_MAX),
    STATE_NUMBER(Rx8e, status, UINT8_MAX),
    STATE_NUMBER(Rx8e, error_code, UINT8_MAX),
    {0},
};

static const StateTable state = {.fields = fields};

const ControlType rx8e_control_type = {
    .name = "RX8E",
    .code = CODE,
    .code_count = 1,
    .drive_count = 2,
    .size = sizeof(Rx8e),
    .state = &state,
    .prepare = prepare,
    .pulse = pulse,
    .clear = clear,
};
