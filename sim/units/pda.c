/* The adapter: the 360's side. */
#include "sim/units/pda.h"

#include "lib/base/bytes.h"
#include "sim/core/room.h"
#include "sim/units/units.h"

/* From a Demand until the adapter turns to the channel, as measured in 1970. */
#define SERVICE_DELAY (5 * MICROSECOND)
#define TIME_OUT (2 * SECOND)

/* Not measured: the way through the multiplexor channel, for a word and for a status. */
#define WORD_TIME (20 * MICROSECOND)
#define STATUS_TIME (100 * MICROSECOND)

enum {
    COMMAND_WRITE = 0x01,
    COMMAND_READ = 0x02,
    COMMAND_TIMED = 0x10,
    SENSE_COMMAND_INTERRUPT = 0x40,
    SENSE_INCOMPLETE_TRANSFER = 0x02,
    SENSE_TIME_OUT = 0x01,
    WORD_SHIFT = 4,
    WORD_MASK = 07777,
};

static Clock *clock_of(const Pda *pda) {
    return &pda->pdp8->room->clock;
}

static void trace(const Pda *pda, const char *signal, bool with_word, uint16_t word) {
    Room *room = pda->pdp8->room;
    if (room->traced[TRACE_PDA]) {
        room_trace(room, pda->channel.unit.name, with_word ? "%s %04o" : "%s", signal, word);
    }
}

void pda_show_lines(const Pda *pda, uint32_t pulse) {
    const Room *room = pda->pdp8->room;
    if (!room_wants_samples(room)) {
        return;
    }
    const bool writing = pda->operation == OPERATION_WRITE;
    const bool reading = pda->operation == OPERATION_READ;
    const uint32_t lines = (writing ? PDA_WRITE_SELECT | (pda->ready ? PDA_WRITE_READY : 0) : 0) |
                           (reading ? PDA_READ_SELECT | (pda->ready ? PDA_READ_READY : 0) : 0) |
                           (pda->word_count_zero ? PDA_COUNT_ZERO : 0);
    Sample sample = {TRACE_PDA,
                     pda->pdp8->name,
                     clock_of(pda)->now,
                     lines | pulse,
                     writing && pda->word_held ? pda->lines : SAMPLE_UNDRIVEN,
                     reading && !pda->ready ? pda->buffer : SAMPLE_UNDRIVEN,
                     NULL};
    room_give_sample(room, &sample);
    sample.lines = lines;
    room_give_sample(room, &sample);
}

/* A fault strikes once, at its first chance. */
static bool strikes(const Pda *pda, Time *when) {
    const bool due = clock_of(pda)->now >= *when;
    *when = due ? TIME_NEVER : *when;
    return due;
}

static uint16_t carry(Pda *pda, uint16_t word) {
    if (strikes(pda, &pda->corrupt_at)) {
        trace(pda, "fault: the lines change the word", true, word);
        word ^= pda->corrupt_bits;
    }
    return word;
}

static void drop_operation(Pda *pda) {
    pda->operation = OPERATION_NONE;
    pda->word_held = false;
    clock_cancel(clock_of(pda), &pda->service);
    clock_cancel(clock_of(pda), &pda->answer);
    clock_cancel(clock_of(pda), &pda->time_out);
    pda_set_flags(pda, false, false);
}

static void raise_status(Pda *pda, uint8_t status) {
    pda->status |= status;
    if (!pda->presentation.scheduled) {
        clock_schedule(clock_of(pda), &pda->presentation, STATUS_TIME);
    }
}

static void present(void *owner) {
    Pda *pda = owner;
    const uint8_t status = pda->status;
    pda->status = 0;
    channel_present(&pda->channel, status);
}

static void end_operation(Pda *pda, uint8_t status, uint8_t sense) {
    pda->sense |= sense;
    drop_operation(pda);
    raise_status(pda, STATUS_ENDS | status | (sense != 0 ? STATUS_UNIT_CHECK : 0));
}

static void serve(void *owner) {
    Pda *pda = owner;
    if (pda->operation == OPERATION_SENSE) {
        channel_store(&pda->channel, &pda->sense, 1);
        end_operation(pda, 0, 0);
        return;
    }
    if (pda->operation == OPERATION_WRITE) {
        uint8_t halfword[2] = {0};
        pda->word_held = channel_fetch(&pda->channel, halfword, sizeof halfword) > 0;
        pda->count_spent = !pda->word_held;
        pda->lines = pda->word_held ? carry(pda, bytes_load16(halfword) >> WORD_SHIFT) : 0;
    }
    clock_schedule(clock_of(pda), &pda->answer, WORD_TIME);
}

static void answer(void *owner) {
    Pda *pda = owner;
    const bool writing = pda->operation == OPERATION_WRITE;
    trace(pda, writing ? "Write Ready" : "Read Ready", writing, pda->lines);
    if (pda->count_spent) {
        trace(pda, "Word Count Zero", false, 0);
    }
    pda_set_flags(pda, true, pda->count_spent);
    if (pda->timed) {
        clock_schedule(clock_of(pda), &pda->time_out, TIME_OUT);
    }
}

static void time_out(void *owner) {
    trace(owner, "time-out", false, 0);
    end_operation(owner, 0, SENSE_TIME_OUT);
}

static bool is_transferring(const Pda *pda) {
    return pda->operation == OPERATION_WRITE || pda->operation == OPERATION_READ;
}

/* A Demand counts only as the answer to a Ready. */
void pda_demand(Pda *pda) {
    if (strikes(pda, &pda->drop_at)) {
        trace(pda, "fault: a Demand is lost", false, 0);
        return;
    }
    trace(pda, "Demand", pda->operation == OPERATION_READ, pda->buffer);
    pda_show_lines(pda, PDA_DEMAND);
    if (!is_transferring(pda) || pda->service.scheduled || pda->answer.scheduled) {
        return;
    }
    if (pda->operation == OPERATION_READ) {
        uint8_t halfword[2];
        bytes_store16(halfword, (uint16_t)(carry(pda, pda->buffer) << WORD_SHIFT));
        pda->count_spent =
            channel_store(&pda->channel, halfword, sizeof halfword) < sizeof halfword;
    }
    pda->word_held = false;
    clock_cancel(clock_of(pda), &pda->time_out);
    clock_schedule(clock_of(pda), &pda->service, SERVICE_DELAY);
}

/* Refusing a word that the channel has given is an incorrect length, even if it was the last. */
void pda_end_record(Pda *pda, const char *signal, uint8_t status) {
    trace(pda, signal, false, 0);
    pda_show_lines(pda, status == 0 ? PDA_END_OF_RECORD : PDA_END_OF_FILE);
    if (!is_transferring(pda)) {
        return;
    }
    const bool early = pda->operation == OPERATION_WRITE &&
                       (pda->word_held || pda->channel.bus->remaining(pda->channel.subchannel) > 0);
    if (early && pda->channel.bus->remaining(pda->channel.subchannel) == 0) {
        uint8_t unused = 0;
        channel_fetch(&pda->channel, &unused, 1);
    }
    end_operation(pda, status, early ? SENSE_INCOMPLETE_TRANSFER : 0);
}

void pda_interrupt(Pda *pda) {
    trace(pda, "Interrupt", false, 0);
    pda_show_lines(pda, PDA_INTERRUPT);
    if (is_transferring(pda)) {
        end_operation(pda, 0, SENSE_COMMAND_INTERRUPT);
    } else {
        raise_status(pda, STATUS_ATTENTION);
    }
}

static uint8_t start(ChannelUnit *unit, uint8_t command) {
    Pda *pda = (Pda *)unit;
    const uint32_t kind = command & ~(uint32_t)COMMAND_TIMED;
    if (pda->presentation.scheduled) {
        const uint8_t status = STATUS_BUSY | pda->status;
        pda->status = 0;
        clock_cancel(clock_of(pda), &pda->presentation);
        return status;
    }
    if (command == COMMAND_NO_OPERATION) {
        return STATUS_ENDS;
    }
    if (command == COMMAND_SENSE) {
        pda->operation = OPERATION_SENSE;
    } else if (kind == COMMAND_WRITE || kind == COMMAND_READ) {
        pda->operation = kind == COMMAND_WRITE ? OPERATION_WRITE : OPERATION_READ;
        pda->timed = (command & COMMAND_TIMED) != 0;
        pda->count_spent = false;
        pda->sense = 0;
        trace(pda, kind == COMMAND_WRITE ? "Write Select" : "Read Select", false, 0);
        pda_show_lines(pda, 0);
    } else {
        pda->sense = SENSE_COMMAND_REJECT;
        return STATUS_UNIT_CHECK;
    }
    clock_schedule(clock_of(pda), &pda->service, SERVICE_DELAY);
    return 0;
}

static void halt(ChannelUnit *unit) {
    end_operation((Pda *)unit, 0, 0);
}

static void reset(ChannelUnit *unit) {
    Pda *pda = (Pda *)unit;
    drop_operation(pda);
    clock_cancel(clock_of(pda), &pda->presentation);
    pda->status = 0;
    pda->sense = 0;
}

static void arrange_faults(Unit *unit, Settings *settings) {
    Pda *pda = (Pda *)unit;
    Time delay = 0;
    if (settings_time(settings, "corrupt", &delay)) {
        pda->corrupt_at = clock_of(pda)->now + delay;
        pda->corrupt_bits = (uint16_t)settings_number(settings, "bits", 8, 1, WORD_MASK);
    }
    if (settings_time(settings, "drop_demand", &delay)) {
        pda->drop_at = clock_of(pda)->now + delay;
    }
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const ChannelUnitActions actions = {.start = start, .halt = halt, .reset = reset};
    Pda *pda = ARENA_NEW(machine->room->arena, Pda);
    *pda = (Pda){
        .service = {.fire = serve, .owner = pda},
        .answer = {.fire = answer, .owner = pda},
        .time_out = {.fire = time_out, .owner = pda},
        .presentation = {.fire = present, .owner = pda},
        .pdp8 = pda_find_pdp8(machine->room, settings),
        .corrupt_at = TIME_NEVER,
        .drop_at = TIME_NEVER,
    };
    if (pda->pdp8 == NULL ||
        !channel_plug(&pda->channel, &pda_unit_type, &actions, machine, address, settings)) {
        return NULL;
    }
    pda_connect(pda);
    return &pda->channel.unit;
}

static const StateField fields[] = {
    STATE_NUMBER(Pda, operation, OPERATION_SENSE),
    STATE_FLAG(Pda, timed),
    STATE_FLAG(Pda, word_held),
    STATE_FLAG(Pda, count_spent),
    STATE_NUMBER(Pda, lines, WORD_MASK),
    STATE_NUMBER(Pda, sense, UINT8_MAX),
    STATE_NUMBER(Pda, status, UINT8_MAX),
    STATE_EVENT(Pda, service),
    STATE_EVENT(Pda, answer),
    STATE_EVENT(Pda, time_out),
    STATE_EVENT(Pda, presentation),
    STATE_NUMBER(Pda, corrupt_at, TIME_NEVER),
    STATE_NUMBER(Pda, corrupt_bits, WORD_MASK),
    STATE_NUMBER(Pda, drop_at, TIME_NEVER),
    STATE_NUMBER(Pda, buffer, WORD_MASK),
    STATE_FLAG(Pda, ready),
    STATE_FLAG(Pda, word_count_zero),
    STATE_FLAG(Pda, enable),
    STATE_FLAG(Pda, eni),
    {0},
};

static const StateTable state = {.fields = fields};

const UnitType pda_unit_type = {
    .name = "pda",
    .architecture = ARCHITECTURE_S360,
    .state = &state,
    .create = create,
    .fault = arrange_faults,
};
