/* The RK8E, with four RK05s, as DEC's maintenance manual of the PDP-8/E has it in chapter 11. The
 * packs turn in step with the room's clock.
 *
 * An image holds neither headers nor check words. A block's note has the bits in which its header
 * is wrong, and its lowest bit tells that the check word is: as it is, by DEC's drive test, after
 * a write during maintenance. */
#include "sim/pdp8/rk8e.h"

#define SECTOR_TIME (2500 * MICROSECOND)
#define TURN_TIME (TRACK_SECTORS * SECTOR_TIME)
#define HEADER_TIME (152 * MICROSECOND) /* from the sector's mark to its data */
#define WORD_TIME UINT64_C(8333)
#define END_TIME (36 * MICROSECOND)
#define TIME_OUT (280 * MILLISECOND)
#define BAD_CHECK 1U
#define STROBE_TIME (5 * MICROSECOND)

enum {
    CODE = 074,
    DSKP = 1,
    DCLR = 2,
    DLAG = 3,
    DLCA = 4,
    DRST = 5,
    DLDC = 6,
    DMAN = 7,

    CLEAR_CONTROL = 1,
    RECALIBRATE = 2,

    TRACK_SECTORS = 16,
    CRC_OF_PARITY = 0xC001,
    ODD_NIBBLES = 0x6996, /* a bit for each */
    WORD_BITS = 12,
    NO_HEADER_CHECK = 01000,
};

typedef enum Function {
    FUNCTION_READ,
    FUNCTION_READ_ALL,
    FUNCTION_PROTECT,
    FUNCTION_SEEK,
    FUNCTION_WRITE,
    FUNCTION_WRITE_ALL, /* the two above it never end */
} Function;

static uint32_t selected(const Rk8e *rk8e) {
    return rk8e->command >> 1 & 3;
}

static Function function_of(const Rk8e *rk8e) {
    return (Function)(rk8e->command >> 9);
}

static Time now_of(const Rk8e *rk8e) {
    return control_clock(&rk8e->control)->now;
}

/* Maintenance is done without a drive. */
static bool is_flagged(const Rk8e *rk8e) {
    const uint32_t ignored = rk8e->maintenance ? RK8E_DRIVE_ERROR : 0;
    return (rk8e->status & (RK8E_DONE | RK8E_ERRORS) & ~ignored) != 0;
}

static void signal_flags(Rk8e *rk8e) {
    control_signal(&rk8e->control,
                   (rk8e->command & RK8E_INTERRUPT_ENABLE) != 0 && is_flagged(rk8e));
}

static void step_after(Rk8e *rk8e, Rk8ePhase phase, Time delay) {
    rk8e->phase = phase;
    clock_schedule(control_clock(&rk8e->control), &rk8e->step, delay);
}

static void finish(Rk8e *rk8e, uint16_t errors) {
    rk8e->phase = RK8E_IDLE;
    rk8e->status |= RK8E_DONE | errors;
    control_trace(&rk8e->control, "done, status %04o", rk8e->status);
    signal_flags(rk8e);
}

static void watch_heads(Rk8e *rk8e) {
    const Drive *drive = drive_ready(&rk8e->control, selected(rk8e));
    Clock *clock = control_clock(&rk8e->control);
    clock_cancel(clock, &rk8e->seek_ends);
    if (drive != NULL && drive->settled > clock->now) {
        clock_schedule(clock, &rk8e->seek_ends, drive->settled - clock->now);
    }
}

static void seek_ends(void *owner) {
    Rk8e *rk8e = owner;
    if ((rk8e->command & RK8E_DONE_ON_SEEK) != 0 && rk8e->phase == RK8E_IDLE) {
        rk8e->status |= RK8E_DONE;
    }
    signal_flags(rk8e);
}

/* 10 ms to the next cylinder, 50 over a third of them, and 85 over all. */
static Time seek_time(uint32_t from, uint32_t to) {
    const Time way = MAXIMUM(from, to) - MINIMUM(from, to);
    return way == 0    ? 0
           : way <= 67 ? 10 * MILLISECOND + (way - 1) * 40 * MILLISECOND / 66
                       : 50 * MILLISECOND + (way - 67) * 35 * MILLISECOND / 135;
}

static uint32_t block_of(const Drive *drive, uint32_t sector) {
    return drive->cylinder * RK05_CYLINDER_BLOCKS + sector;
}

static void await_data(Rk8e *rk8e, Time from) {
    const Time mark = rk8e->sector % TRACK_SECTORS * SECTOR_TIME;
    const Time start = from + (mark + TURN_TIME - from % TURN_TIME) % TURN_TIME + HEADER_TIME;
    rk8e->words = 0;
    step_after(rk8e, RK8E_DATA, start + WORD_TIME - now_of(rk8e));
}

/* That of the first sector to come. */
static void check_header(Rk8e *rk8e, const Drive *drive) {
    const uint32_t sector =
        (rk8e->sector & TRACK_SECTORS) + (uint32_t)(now_of(rk8e) % TURN_TIME / SECTOR_TIME);
    const uint16_t header = (uint16_t)(drive->cylinder << RK8E_CYLINDER_SHIFT ^
                                       (drive_note(drive, block_of(drive, sector)) & ~BAD_CHECK));
    if (header == rk8e->crc) {
        await_data(rk8e, now_of(rk8e));
    } else {
        rk8e->crc = header;
        finish(rk8e, RK8E_CYLINDER_ERROR);
    }
}

/* An order that only seeks has an end to tell of, even if the heads are there. */
static void move_heads(Rk8e *rk8e, Drive *drive, uint32_t cylinder, Time least) {
    const Time time = seek_time(drive->cylinder, cylinder);
    drive->settled = now_of(rk8e) + MAXIMUM(time, least);
    drive->cylinder = cylinder;
    watch_heads(rk8e);
}

static void strobe(Rk8e *rk8e, Drive *drive) {
    const uint32_t cylinder = rk8e->crc >> RK8E_CYLINDER_SHIFT & UINT8_MAX;
    const Function function = function_of(rk8e);
    if (function == FUNCTION_PROTECT) {
        drive->locked = true;
        finish(rk8e, 0);
    } else if (function > FUNCTION_WRITE_ALL) {
        step_after(rk8e, RK8E_TIMING_OUT, TIME_OUT);
    } else if (cylinder >= RK05_CYLINDERS || drive->settled > now_of(rk8e)) {
        finish(rk8e, RK8E_DRIVE_ERROR);
    } else if (rk8e_writes(rk8e) && !drive_may_write(drive)) {
        finish(rk8e, RK8E_WRITE_LOCK_ERROR);
    } else if (function == FUNCTION_SEEK) {
        move_heads(rk8e, drive, cylinder, STROBE_TIME);
        finish(rk8e, 0);
    } else if ((rk8e->command & NO_HEADER_CHECK) != 0) {
        move_heads(rk8e, drive, cylinder, 0);
        await_data(rk8e, drive->settled);
    } else {
        move_heads(rk8e, drive, cylinder, 0);
        const Time mark = (drive->settled / SECTOR_TIME + 1) * SECTOR_TIME;
        step_after(rk8e, RK8E_HEADER, mark + HEADER_TIME - now_of(rk8e));
    }
}

/* Twelve shifts at once, for x^16 + x^15 + x^2 + 1: each bit that leaves comes back in two places,
 * and their parity in three more. */
static void add_to_crc(Rk8e *rk8e, uint16_t word) {
    const uint32_t crc = (rk8e->words == 0 ? 0U : rk8e->crc) ^ word;
    const uint32_t gone = crc & PDP8_WORD_MASK;
    const uint32_t folded = (gone ^ gone >> 4 ^ gone >> 8) & 0xF;
    rk8e->crc = (uint16_t)(crc >> WORD_BITS ^ gone << 2 ^ gone << 3 ^
                           (ODD_NIBBLES >> folded & 1U) * CRC_OF_PARITY);
}

/* The rest of half a block is written as zeros. */
static void pass_word(Rk8e *rk8e, Drive *drive) {
    Control *control = &rk8e->control;
    const uint32_t block = block_of(drive, rk8e->sector);
    const uint32_t index = block * RK05_BLOCK_WORDS + rk8e->words;
    const bool wanted = rk8e->words < rk8e_block_words(rk8e);
    uint16_t word = pdp8_image_word(&drive->image, index);
    if (rk8e_writes(rk8e)) {
        word = wanted ? control_break_out(control, rk8e_take_address(rk8e)) : 0;
        drive_write(drive, index, word);
        if (rk8e->words == 0) {
            const uint32_t wrong = drive->cylinder << RK8E_CYLINDER_SHIFT ^ rk8e->crc;
            drive_set_note(drive, block, (uint16_t)((wrong & ~BAD_CHECK) | rk8e->maintenance));
        }
    } else if (wanted) {
        control_break_in(control, rk8e_take_address(rk8e), word);
    }
    add_to_crc(rk8e, word);
    rk8e->silo[0] = wanted ? word : rk8e->silo[0];
    rk8e->words = (rk8e->words + 1) % RK05_BLOCK_WORDS;
    step_after(rk8e, rk8e->words == 0 ? RK8E_END : RK8E_DATA,
               rk8e->words == 0 ? END_TIME : WORD_TIME);
}

static void step(void *owner) {
    Rk8e *rk8e = owner;
    Drive *drive = drive_ready(&rk8e->control, selected(rk8e));
    if (drive == NULL) {
        finish(rk8e, RK8E_DRIVE_ERROR);
    } else if (rk8e->phase == RK8E_STROBE) {
        strobe(rk8e, drive);
    } else if (rk8e->phase == RK8E_HEADER) {
        check_header(rk8e, drive);
    } else if (rk8e->phase == RK8E_DATA) {
        pass_word(rk8e, drive);
    } else if (rk8e->phase == RK8E_TIMING_OUT) {
        finish(rk8e, RK8E_TIME_OUT_ERROR);
    } else {
        const bool bad = (drive_note(drive, block_of(drive, rk8e->sector)) & BAD_CHECK) != 0;
        finish(rk8e, bad && !rk8e_writes(rk8e) ? RK8E_CRC_ERROR : 0);
    }
}

static void load_and_go(Rk8e *rk8e, uint16_t ac) {
    static const char *const names[] = {"read",  "read all",  "protect",    "seek",
                                        "write", "write all", "function 6", "function 7"};
    ac = function_of(rk8e) == FUNCTION_PROTECT ? 0 : ac;
    rk8e->sector = ac % RK05_CYLINDER_BLOCKS;
    rk8e->crc = (uint16_t)((rk8e->command & RK8E_HIGH_CYLINDER) << WORD_BITS | (ac - rk8e->sector));
    rk8e->breaks = 0;
    if (rk8e->maintenance) {
        return;
    }
    control_trace(&rk8e->control, "drive %u, %s, block %05o, memory %o%04o", selected(rk8e),
                  names[function_of(rk8e)], rk8e->crc | rk8e->sector,
                  (rk8e->command & RK8E_FIELD) >> 3, rk8e->address);
    if (drive_wanted(&rk8e->control, selected(rk8e)) == NULL) {
        rk8e->status |= RK8E_DRIVE_ERROR;
    } else {
        step_after(rk8e, RK8E_STROBE, STROBE_TIME);
    }
}

static void clear(void *control) {
    Rk8e *rk8e = control;
    Clock *clock = control_clock(control);
    clock_cancel(clock, &rk8e->step);
    clock_cancel(clock, &rk8e->seek_ends);
    *rk8e = (Rk8e){.control = rk8e->control,
                   .crc = rk8e->crc,
                   .sector = rk8e->sector,
                   .step = rk8e->step,
                   .seek_ends = rk8e->seek_ends};
    watch_heads(rk8e);
    signal_flags(rk8e);
}

/* In maintenance the control waits for a drive that is not there. */
static void recalibrate(Rk8e *rk8e) {
    Drive *drive = drive_ready(&rk8e->control, selected(rk8e));
    if (drive == NULL) {
        rk8e->status = RK8E_DRIVE_ERROR;
        rk8e->phase = rk8e->maintenance ? RK8E_STROBE : RK8E_IDLE;
        return;
    }
    move_heads(rk8e, drive, 0, SECTOR_TIME);
    rk8e->status = RK8E_DONE;
}

static void clear_by_order(Rk8e *rk8e, uint32_t how) {
    if (how == CLEAR_CONTROL) {
        clear(rk8e);
    } else if (rk8e->phase != RK8E_IDLE) {
        rk8e->status = (rk8e->status & RK8E_DRIVE_ERROR) | RK8E_BUSY_ERROR;
    } else if (how == RECALIBRATE) {
        recalibrate(rk8e);
    } else {
        rk8e->status = 0;
    }
}

static uint16_t read_status(const Rk8e *rk8e) {
    const Drive *drive = drive_ready(&rk8e->control, selected(rk8e));
    return rk8e->status | (drive == NULL                   ? RK8E_HEADS_MOVING | RK8E_NOT_READY
                           : drive->settled > now_of(rk8e) ? RK8E_HEADS_MOVING
                                                           : 0);
}

/* A drive whose heads stand still has ended its seek as soon as it is selected. */
static void load_command(Rk8e *rk8e, uint16_t ac) {
    rk8e->command = ac;
    rk8e->status = 0;
    watch_heads(rk8e);
    if ((ac & RK8E_DONE_ON_SEEK) != 0 && (read_status(rk8e) & RK8E_HEADS_MOVING) == 0) {
        rk8e->status = RK8E_DONE;
    }
}

static void pulse(void *control, IotCycle *cycle) {
    Rk8e *rk8e = control;
    const uint32_t order = cycle->instruction & PULSES;
    const uint16_t ac = cycle->ac;
    if (order == 0 || order == DSKP || order == DRST) {
        cycle->skip = order == DSKP && is_flagged(rk8e);
        cycle->futile = order == DSKP && !cycle->skip;
        cycle->ac = order == DRST ? read_status(rk8e) : ac;
        return;
    }
    cycle->ac = 0;
    cycle->acted = true;
    if (order == DCLR) {
        clear_by_order(rk8e, ac & 3);
    } else if (order == DMAN) {
        cycle->ac = rk8e_maintain(rk8e, ac);
    } else if (rk8e->phase != RK8E_IDLE) {
        rk8e->status |= RK8E_BUSY_ERROR;
    } else if (order == DLAG) {
        load_and_go(rk8e, ac);
    } else if (order == DLCA) {
        rk8e->address = ac;
    } else {
        load_command(rk8e, ac);
    }
    signal_flags(rk8e);
}

static void prepare(Control *control) {
    Rk8e *rk8e = (Rk8e *)control;
    rk8e->step = (Event){.fire = step, .owner = rk8e};
    rk8e->seek_ends = (Event){.fire = seek_ends, .owner = rk8e};
}

static const StateField fields[] = {
    STATE_NUMBER(Rk8e, status, PDP8_WORD_MASK),
    STATE_NUMBER(Rk8e, command, PDP8_WORD_MASK),
    STATE_NUMBER(Rk8e, address, PDP8_WORD_MASK),
    STATE_NUMBER(Rk8e, crc, UINT16_MAX),
    STATE_NUMBER(Rk8e, sector, RK05_CYLINDER_BLOCKS - 1),
    STATE_NUMBER(Rk8e, phase, RK8E_TIMING_OUT),
    STATE_EVENT(Rk8e, step),
    STATE_EVENT(Rk8e, seek_ends),
    STATE_NUMBER(Rk8e, words, RK05_BLOCK_WORDS - 1),
    STATE_FLAG(Rk8e, maintenance),
    STATE_ARRAY(Rk8e, silo, PDP8_WORD_MASK),
    STATE_NUMBER(Rk8e, silo_count, RK8E_SILO_WORDS),
    STATE_NUMBER(Rk8e, serial, PDP8_WORD_MASK),
    STATE_NUMBER(Rk8e, bits, WORD_BITS - 1),
    STATE_NUMBER(Rk8e, breaks, RK05_BLOCK_WORDS),
    {0},
};

static const StateTable state = {.fields = fields};

const ControlType rk8e_control_type = {
    .name = "RK8E",
    .code = CODE,
    .code_count = 1,
    .drive_count = 4,
    .size = sizeof(Rk8e),
    .state = &state,
    .prepare = prepare,
    .pulse = pulse,
    .clear = clear,
};
