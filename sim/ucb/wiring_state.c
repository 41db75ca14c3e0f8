#include "sim/ucb/wiring_state.h"

#include "sim/ucb/wiring.h"

static const StateField latch_fields[] = {
    STATE_NUMBER(Latches, selected, UINT8_MAX),
    STATE_NUMBER(Latches, states, UINT8_MAX),
    STATE_NUMBER(Latches, bus_in, UINT8_MAX),
    STATE_NUMBER(Latches, data, UINT8_MAX),
    STATE_NUMBER(Latches, address_high, UINT8_MAX),
    STATE_NUMBER(Latches, address_low, UINT8_MAX),
    STATE_NUMBER(Latches, tags_in, UINT8_MAX),
    STATE_ARRAY(Latches, memory, UINT8_MAX),
    {0},
};

static const StateTable latch_state = {.fields = latch_fields};

static const StateField cycle_fields[] = {
    STATE_NUMBER(Cycle, steps, UINT32_MAX),
    STATE_NUMBER(Cycle, patience, INT32_MAX),
    STATE_NUMBER(Cycle, address, X300_PROGRAM_SIZE - 1),
    STATE_ARRAY(Cycle, registers, UINT8_MAX),
    STATE_NUMBER(Cycle, pc, X300_PROGRAM_SIZE - 1),
    STATE_STRUCT(Cycle, latches, &latch_state),
    STATE_FLAG(Cycle, held),
    STATE_TIME(Cycle, time),
    STATE_FLAG(Cycle, states_change),
    STATE_NUMBER(Cycle, tags_read, UINT8_MAX),
    STATE_FLAG(Cycle, bus_read),
    {0},
};

static const StateTable cycle_state = {.fields = cycle_fields};

/* The time since the mark may become the period of a wait. */
static const char *check(const void *object) {
    const Ucb *ucb = object;
    return ucb->cycle.patience != 0 && ucb->cycle.time > ucb->board.machine.now ? "cycle.time"
                                                                                : NULL;
}

static const StateField fields[] = {
    STATE_BASE(Ucb, board, &board_state),
    STATE_NUMBER(Ucb, port.driven.tags, ALL_TAGS, .name = "driven.tags"),
    STATE_NUMBER(Ucb, port.driven.bus, BUS_LINES, .name = "driven.bus"),
    STATE_NUMBER(Ucb, port.culprit, X300_PROGRAM_SIZE - 1, .name = "last_address"),
    STATE_ARRAY(Ucb, recognised, true),
    STATE_STRUCT(Ucb, latches, &latch_state),
    STATE_NUMBER(Ucb, out.tags, ALL_TAGS),
    STATE_NUMBER(Ucb, out.bus, BUS_LINES),
    STATE_NUMBER(Ucb, tags_out, UINT8_MAX),
    STATE_NUMBER(Ucb, bus_out, UINT8_MAX),
    STATE_FLAG(Ucb, holding),
    STATE_FLAG(Ucb, passing),
    STATE_FLAG(Ucb, in_reset),
    STATE_EVENT(Ucb, pass),
    STATE_FLAG(Ucb, short_access_told),
    STATE_FLAG(Ucb, reading),
    STATE_NUMBER(Ucb, fetched, UINT8_MAX),
    STATE_TIME(Ucb, granted),
    STATE_STRUCT(Ucb, cycle, &cycle_state),
    STATE_STRUCT(Ucb, piar, &piar_state),
    {0},
};

const StateTable wiring_state = {.fields = fields, .check = check};
