/* The coupler between the UCB's general interface and the SOLAR's channel. It has four registers,
 * and a record's room in each direction; systems/solar/intmin.s is the other side. */
#include "sim/core/bustag.h"
#include "sim/solar/channel.h"
#include "sim/solar/exchange.h"
#include "sim/solar/model_state.h"
#include "sim/solar/solar.h"

#define BYTE_TIME (5 * MICROSECOND)

/* The UCB's write to a state is its interruption request, and the coupler's the answer. */
enum {
    IN_FULL,
    IN_COUNT,
    OUT_FULL,
    OUT_COUNT,
    IN_RECORD = 0x100,
    OUT_RECORD = 0x200,
    LONGEST_RECORD = 255,
};

typedef struct Coupler {
    Physical physical;
    FarSide *ucb;
} Coupler;

static void set(const Coupler *coupler, uint32_t address, uint8_t value) {
    coupler->ucb->disturb(coupler->ucb->board);
    coupler->ucb->bytes[address] = value;
}

static bool writes(const Physical *physical) {
    return (physical->exchange.function & OUTPUT) != 0;
}

/* A read can end when a record has come, and a write when the 360 has taken it. */
static void review(Physical *physical) {
    const uint8_t *registers = ((Coupler *)physical)->ucb->bytes;
    if (physical->busy && !physical->event.scheduled &&
        (writes(physical) ? registers[OUT_FULL] == 0 : registers[IN_FULL] != 0)) {
        physical_finish_in(physical, BYTE_TIME * (writes(physical) ? 1 : registers[IN_COUNT]));
    }
}

static void written(void *owner, uint32_t address) {
    if ((address == IN_FULL || address == OUT_FULL) && physical_interrupt(owner)) {
        review(owner);
    }
}

static void start(Physical *physical) {
    const Coupler *coupler = (const Coupler *)physical;
    const uint32_t count = physical->exchange.count;
    if (writes(physical)) {
        set(coupler, OUT_COUNT, (uint8_t)count);
        set(coupler, OUT_FULL,
            channel_transfer(physical, coupler->ucb->bytes + OUT_RECORD, count) == count);
    }
    review(physical);
}

static void finish(Physical *physical) {
    const Coupler *coupler = (const Coupler *)physical;
    const uint32_t count = writes(physical) ? 0 : coupler->ucb->bytes[IN_COUNT];
    if (!writes(physical)) {
        channel_transfer(physical, coupler->ucb->bytes + IN_RECORD, count);
        set(coupler, IN_FULL, 0);
    }
    exchange_end(physical, count > physical->exchange.count ? FAULT_LONG_RECORD : 0);
}

static void abandon(Physical *physical) {
    set((const Coupler *)physical, OUT_FULL, 0);
}

static const char *refuse(const Exchange *exchange) {
    return (exchange->function & OUTPUT) != 0 && exchange->count > LONGEST_RECORD
               ? "a record for the UCB has at most 255 bytes"
               : physical_refuse_unusual(exchange);
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const Driver driver = {CHANNEL_LDC, .refuse = refuse, .start = start, .finish = finish,
                                  .abandon = abandon};
    const Setting *to = settings_find(settings, "to");
    const Machine *board = to == NULL ? NULL : room_find_machine(machine->room, to->value);
    FarSide *ucb =
        board != NULL && board->type->follows ? ((BusTagPort *)board->bus)->far_side : NULL;
    if (ucb == NULL || ucb->written != NULL) {
        diag_error(settings->diag, settings->place, "to= must name a ucb that has no coupler yet");
        return NULL;
    }
    Coupler *coupler = ARENA_NEW(machine->room->arena, Coupler);
    if (!physical_plug(&coupler->physical, &solar_coupler_type, &driver, machine, address,
                       settings)) {
        return NULL;
    }
    coupler->ucb = ucb;
    ucb->owner = coupler;
    ucb->written = written;
    for (uint32_t i = IN_FULL; i <= OUT_COUNT; i++) {
        set(coupler, i, 0);
    }
    return &coupler->physical.unit;
}

const UnitType solar_coupler_type = {
    .name = "coupler",
    .architecture = ARCHITECTURE_SOLAR,
    .state = &model_state_of_physical,
    .create = create,
    .fault = physical_fault,
};
