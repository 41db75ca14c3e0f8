#include "sim/ucb/wiring.h"

#include "sim/ucb/decoding.h"
#include "sim/ucb/idling.h"
#include "sim/x300/execute.h"

enum {
    TO_RECO = 0x80,
    TO_STAY = 0x40,
    TO_SPO = 0x20,
    TO_CO = 0x10,
    TO_SO = 0x08,
    TO_AO = 0x04,
    TO_SLO = 0x02,
    TO_BAD_PARITY = 0x01,
    ADHI_WRITE = 0x80,
    ADHI_ADDRESS = 0x0F,
};

enum {
    PASS_TIME = 600, /* nanoseconds */
};

static bool is_active(const Ucb *ucb, uint32_t state) {
    return (ucb->latches.states & state) == 0;
}

static Clock *clock_of(const Ucb *ucb) {
    return &ucb->board.machine.room->clock;
}

/* The channel's side */

static bool is_addressed(const Ucb *ucb) {
    return (ucb->out.tags & ADDRESS_OUT) != 0 && bustag_parity_is_good(ucb->out.bus) &&
           ucb->recognised[(uint8_t)ucb->out.bus];
}

static uint8_t tags_out_register(const Ucb *ucb) {
    const uint32_t tags = (ucb->out.tags & OPERATIONAL_OUT) != 0 ? ucb->out.tags : 0;
    const bool stay = ucb->mode == MODE_BURST || (ucb->mode == MODE_MULTIBYTE && ucb->holding);
    return (uint8_t) ~(
        (ucb->holding && is_addressed(ucb) ? TO_RECO : 0) | (stay ? TO_STAY : 0) |
        ((tags & SUPPRESS_OUT) != 0 ? TO_SPO : 0) | ((tags & COMMAND_OUT) != 0 ? TO_CO : 0) |
        ((tags & SERVICE_OUT) != 0 ? TO_SO : 0) | ((tags & ADDRESS_OUT) != 0 ? TO_AO : 0) |
        (ucb->holding ? TO_SLO : 0) | (bustag_parity_is_good(ucb->out.bus) ? 0 : TO_BAD_PARITY));
}

static Signals outputs(const Ucb *ucb) {
    const bool gated = is_active(ucb, STA_PRET | STA_SEL) && (ucb->out.tags & OPERATIONAL_OUT) != 0;
    Signals signals = {ucb->tags_by_latch[ucb->latches.tags_in] | (ucb->passing ? SELECT_OUT : 0),
                       0};
    if (!gated) {
        signals.tags &= SELECT_OUT | REQUEST_IN;
    } else {
        const uint8_t byte = (uint8_t)~ucb->latches.bus_in;
        signals.bus = (signals.tags & IN_TAGS) != 0 ? bustag_with_parity(byte) : byte;
    }
    return signals;
}

static bool is_driven(const Ucb *ucb, Signals signals) {
    return signals.tags == ucb->port.driven.tags && signals.bus == ucb->port.driven.bus;
}

static void drive(Ucb *ucb, Signals signals) {
    BusTagPort *port = &ucb->port;
    port->driven = signals;
    if (port->drive != NULL) {
        port->drive(port);
    }
}

INLINES_ITS_CALLS void wiring_drive(Ucb *ucb) {
    const Signals signals = outputs(ucb);
    if (!is_driven(ucb, signals)) {
        drive(ucb, signals);
    }
}

/* What catches up may change the lines that gate the outputs. */
INLINES_ITS_CALLS bool wiring_drive_in_step(Ucb *ucb) {
    Machine *machine = &ucb->board.machine;
    Signals signals = outputs(ucb);
    if (is_driven(ucb, signals)) {
        return false;
    }
    if (!room_leap(machine->room, machine->now)) {
        machine_synchronise(machine);
        signals = outputs(ucb);
    }
    idling_forget(ucb);
    drive(ucb, signals);
    return true;
}

static void pass_select(void *owner) {
    Ucb *ucb = owner;
    ucb->passing = true;
    wiring_drive(ucb);
}

/* Whether select-out stops here is settled as it rises. */
static void route_select(Ucb *ucb, bool was_up) {
    if ((ucb->out.tags & SELECT_OUT) == 0) {
        ucb->holding = false;
        ucb->passing = false;
        clock_cancel(clock_of(ucb), &ucb->pass);
    } else if (!was_up) {
        ucb->holding =
            is_active(ucb, STA_PRET) &&
            ((ucb->out.tags & ADDRESS_OUT) != 0 ? is_addressed(ucb) : is_active(ucb, STA_ASK));
        if (!ucb->holding) {
            clock_schedule(clock_of(ucb), &ucb->pass, PASS_TIME);
        }
    }
}

/* The working memory, the device's ports and the 8X300's registers keep what they hold. */
static void reset(Ucb *ucb) {
    ucb->latches.states = INACTIVE;
    ucb->latches.bus_in = INACTIVE;
    ucb->latches.tags_in = 0;
    ucb->board.chip.pc = 0;
    ucb->board.chip.address = 0;
    ucb->reading = false;
    piar_release(&ucb->piar);
}

static INLINES_ITS_CALLS void receive(BusTagPort *port, Signals out) {
    Ucb *ucb = (Ucb *)port->machine;
    const Signals before = ucb->out;
    const uint8_t seen = ucb->tags_out;
    const bool gates = ((out.tags ^ before.tags) & OPERATIONAL_OUT) != 0;
    /* A loop may change the states that decide on select-out and on a reset. */
    if (gates || (ucb->cycle.states_change && out.tags != before.tags)) {
        idling_wake(port->machine);
    }
    const bool resets =
        (out.tags & OPERATIONAL_OUT) == 0 &&
        (ucb->in_reset || (out.tags & SUPPRESS_OUT) == 0 || is_active(ucb, STA_SEL));
    const bool passed = ucb->passing;
    ucb->out = out;
    route_select(ucb, (before.tags & SELECT_OUT) != 0);
    const uint8_t tags_out = tags_out_register(ucb);
    if (((tags_out ^ seen) & ucb->cycle.tags_read) != 0 ||
        (ucb->cycle.bus_read && out.bus != before.bus)) {
        idling_wake(port->machine);
    }
    ucb->tags_out = tags_out;
    ucb->bus_out = (uint8_t)~out.bus;
    ucb->in_reset = resets;
    if (resets) {
        reset(ucb);
    }
    /* Amid an instruction, the latches may be ahead of the lines. */
    if (resets || gates || ucb->passing != passed || port->machine->active) {
        wiring_drive(ucb);
    }
}

static void plugged(BusTagPort *port, uint8_t address) {
    ((Ucb *)port->machine)->switches = address;
}

/* The 8X300's side */

uint8_t *wiring_port(Ucb *ucb, A1 a1) {
    switch (a1) {
    case A1_DATA:
        return &ucb->latches.data;
    case A1_ADHI:
        return &ucb->latches.address_high;
    case A1_ADLO:
        return &ucb->latches.address_low;
    case A1_BI:
        return &ucb->latches.bus_in;
    default:
        return NULL;
    }
}

static uint8_t *port_of(Ucb *ucb, A1 a1) {
    if (a1 == A1_DATA) {
        wiring_settle_data(ucb);
    }
    return wiring_port(ucb, a1);
}

uint8_t wiring_bits_read(uint32_t word) {
    const X300Fields fields = x300_decode((uint16_t)word);
    if (fields.opcode != X300_NZT && fields.opcode != X300_XEC) {
        return UINT8_MAX;
    }
    const uint32_t mask = (fields.length == 0 ? UINT8_MAX : (1U << fields.length) - 1)
                          << (7 - fields.source % 8);
    return (uint8_t)(mask | mask >> 8);
}

static inline uint8_t read_bank(void *owner, X300Bank bank) {
    Ucb *ucb = owner;
    const Latches *latches = &ucb->latches;
    if (bank == X300_RIGHT) {
        return wiring_read_right(ucb);
    }
    switch (wiring_a2(ucb->word)) {
    case A2_TO:
        ucb->cycle.tags_read |= wiring_bits_read(ucb->word);
        return ucb->tags_out;
    case A2_BO:
        ucb->cycle.bus_read = true;
        return ucb->bus_out;
    case A2_STA:
        return latches->states;
    default:
        break;
    }
    const uint8_t *port = port_of(ucb, wiring_a1(ucb->word));
    return port == NULL ? 0 : *port;
}

static inline void write_bank(void *owner, X300Bank bank, uint8_t data) {
    Ucb *ucb = owner;
    if (bank == X300_RIGHT) {
        wiring_write_right(ucb, data);
        return;
    }
    const A1 a1 = wiring_a1(ucb->word);
    uint8_t *port = port_of(ucb, a1);
    ucb->outputs_stale |= wiring_a2(ucb->word) == A2_STA && wiring_write_states(ucb, data);
    if (port != NULL) {
        *port = data;
    } else if (a1 == A1_ECR && !ucb->recognised[(uint8_t)~data]) {
        ucb->recognised[(uint8_t)~data] = true;
        idling_forget(ucb);
    }
    ucb->outputs_stale |= a1 == A1_BI;
}

static void select_byte(void *owner, X300Bank bank, uint8_t address) {
    Latches *latches = &((Ucb *)owner)->latches;
    latches->selected = bank == X300_RIGHT ? address : latches->selected;
}

bool wiring_request_memory(Ucb *ucb) {
    Machine *machine = &ucb->board.machine;
    const Latches *latches = &ucb->latches;
    const uint32_t address =
        (~(uint32_t)latches->address_high & ADHI_ADDRESS) << 8 | (uint8_t)~latches->address_low;
    const uint8_t byte = (uint8_t)~latches->data;
    ucb->granted = piar_request(&ucb->piar, machine->now);
    ucb->reading = (latches->address_high & ADHI_WRITE) != 0;
    ucb->fetched = (uint8_t)~ucb->piar.memory[address];
    const bool changes = !ucb->reading && ucb->piar.memory[address] != byte;
    if (changes) {
        machine_synchronise(machine);
        piar_write(&ucb->piar, address, byte);
        idling_forget(ucb);
    }
    machine->now = ucb->granted;
    return changes;
}

static void release_memory(Ucb *ucb) {
    Machine *machine = &ucb->board.machine;
    const Room *room = machine->room;
    wiring_settle_data(ucb);
    if (!ucb->short_access_told && (ucb->reading || machine->now < ucb->granted + WRITE_TIME)) {
        ucb->short_access_told = true;
        diag_error(
            room->diag, room->source_place(room->owner, machine, ucb->port.culprit),
            "%s lets go of the common memory at %04X before the access is over; SUPRQ comes two "
            "instructions after a write's RQST, and three after a read's",
            machine->name, ucb->port.culprit);
    }
    ucb->reading = false;
    if (ucb->piar.peer_waits) {
        machine_synchronise(machine);
        idling_forget(ucb);
    }
    piar_release(&ucb->piar);
}

/* What the extension does in the first quarter of the cycle. */
static void strobe(Ucb *ucb, uint32_t word) {
    Latches *latches = &ucb->latches;
    const Latches before = {.tags_in = latches->tags_in, .bus_in = latches->bus_in};
    const uint32_t tag = wiring_tag(word);
    if (wiring_a2(word) == A2_RZTI) {
        latches->tags_in = 0;
    } else if (wiring_a2(word) == A2_SUPRQ && ucb->piar.held) {
        release_memory(ucb);
    } else if (wiring_a2(word) == A2_VSOS && ucb->holding) {
        ucb->holding = false;
        ucb->passing = true;
        ucb->tags_out = tags_out_register(ucb);
        ucb->outputs_stale = true;
    }
    if (wiring_a1(word) == A1_TI) {
        latches->tags_in =
            (uint8_t)(wiring_raises(word) ? latches->tags_in | tag : latches->tags_in & ~tag);
    } else if (wiring_a1(word) == A1_RZBI) {
        latches->bus_in = INACTIVE;
    }
    ucb->outputs_stale |= latches->tags_in != before.tags_in || latches->bus_in != before.bus_in;
}

void wiring_execute(Ucb *ucb) {
    X300 *chip = &ucb->board.chip;
    const uint32_t word = ucb->board.prom[chip->address];
    const bool extended = ucb_addresses_left_bank((uint16_t)word);
    ucb->port.culprit = chip->address;
    ucb->word = word;
    if (UNLIKELY(ucb->port.record != NULL)) {
        ucb->port.record(&ucb->port);
    }
    if (extended) {
        strobe(ucb, word);
    }
    x300_execute(chip, (X300Bus){ucb, read_bank, write_bank, select_byte}, (uint16_t)word);
    if (ucb->outputs_stale) {
        ucb->outputs_stale = false;
        wiring_drive_in_step(ucb);
    }
    if (extended && wiring_a2(word) == A2_RQST && !ucb->piar.held) {
        wiring_request_memory(ucb);
    }
    ucb->board.machine.now += X300_CYCLE;
}

static void wire_tags(Ucb *ucb) {
    static const uint16_t tags_by_code[] = {0,          REQUEST_IN, METERING_IN, SELECT_OUT,
                                            SERVICE_IN, ADDRESS_IN, STATUS_IN,   OPERATIONAL_IN};
    for (uint32_t latch = 0; latch <= UINT8_MAX; latch++) {
        for (uint32_t code = 0; code < COUNT_OF(tags_by_code); code++) {
            ucb->tags_by_latch[latch] |= (latch >> code & 1) != 0 ? tags_by_code[code] : 0;
        }
    }
}

void wiring_start(Ucb *ucb) {
    wire_tags(ucb);
    ucb->decoded = ARENA_ARRAY(ucb->board.machine.room->arena, Decoded, X300_PROGRAM_SIZE);
    ucb->board.machine.bus = &ucb->port;
    ucb->port = (BusTagPort){.machine = &ucb->board.machine,
                             .multiplexes = ucb->mode == MODE_MULTIPLEX,
                             .far_side = &ucb->piar.far_side,
                             .plugged = plugged,
                             .receive = receive};
    ucb->pass = (Event){.fire = pass_select, .owner = ucb};
    ucb->tags_out = tags_out_register(ucb);
    piar_start(&ucb->piar, &ucb->board.machine, idling_wake);
    reset(ucb);
}
