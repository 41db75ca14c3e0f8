#include "sim/solar/channel.h"

#include "sim/solar/describe.h"

/* Ours. */
typedef enum ContextWord {
    CONTEXT_MODE, /* BY and the direction, and MAE in the low bits */
    CONTEXT_ADDRESS,
    CONTEXT_COUNT, /* that remains, under the alarm's bits */
    CONTEXT_RIGHT, /* 1 if the next byte is the right one of its word */
} ContextWord;

enum {
    MAE_BITS = 0x000F,
};

static uint32_t ccb_of(const Physical *physical) {
    return CCBS + CCB_SPACING * physical->address;
}

static uint16_t *context_of(Solar *solar, uint32_t kind, uint32_t register_set, uint32_t itn) {
    return kind == CHANNEL_HDC || kind == CHANNEL_MDC
               ? solar->register_sets[kind == CHANNEL_MDC][register_set % REGISTER_SETS]
               : &solar->memory[LDC_CONTEXTS + CONTEXT_WORDS * (itn % PHYSICAL_COUNT)];
}

/* What the processor that has the channel does. It answers by clearing its box. */
static void answer_ipi(Solar *solar) {
    uint16_t *ccb = &solar->memory[solar->memory[BOX]];
    uint16_t *context = context_of(solar, ccb[CCB_CHANNEL] >> CCB_CT_SHIFT & 3,
                                   ccb[CCB_CHANNEL] & CCB_CCN, ccb[CCB_COUPLER] >> CCB_ITN_SHIFT);
    if ((ccb[CCB_FLAGS] & CCB_CS) != 0) {
        ccb[CCB_COUNT] = context[CONTEXT_COUNT];
    } else {
        context[CONTEXT_MODE] =
            (uint16_t)((ccb[CCB_FLAGS] & CCB_BY) | (ccb[CCB_COUPLER] & CCB_OUT) |
                       ccb[CCB_CHANNEL] >> CCB_MAE_SHIFT);
        context[CONTEXT_ADDRESS] = ccb[CCB_ADDRESS];
        context[CONTEXT_COUNT] = ccb[CCB_COUNT];
        context[CONTEXT_RIGHT] = 0;
    }
    solar->memory[BOX] = 0;
}

static bool pass_ccb(Physical *physical, bool for_report) {
    Solar *solar = physical->solar;
    const Exchange *exchange = &physical->exchange;
    const Driver *driver = physical->driver;
    const uint32_t words[CCB_WORDS] = {
        [CCB_FLAGS] = (for_report ? CCB_CS : 0U) | (driver->is_disk ? CCB_DK : 0U) |
                      (driver->words ? 0U : CCB_BY),
        [CCB_CHANNEL] = exchange->buffer >> 16 << CCB_MAE_SHIFT |
                        (uint32_t)physical->channel << CCB_CT_SHIFT | physical->register_set,
        [CCB_ADDRESS] = exchange->buffer,
        [CCB_COUNT] = driver->words ? exchange->count / 2 : exchange->count,
        [CCB_COUPLER] = ((exchange->function & OUTPUT) != 0 ? CCB_OUT : 0U) |
                        physical->address << CCB_ITN_SHIFT | physical->address,
        [CCB_INFORMATION] = driver->is_disk ? exchange->driver_word : 0U,
    };
    for (uint32_t i = 0; i < CCB_WORDS; i++) {
        solar_store(solar, ccb_of(physical) + i, words[i]);
    }
    solar_store(solar, BOX, ccb_of(physical));
    if (for_report || !physical->deaf_channel) {
        answer_ipi(solar);
    }
    physical->deaf_channel &= for_report;
    Room *room = solar->machine.room;
    if (room->traced[TRACE_CHANNEL]) {
        Buffer *line = room_open_trace(room, solar->machine.name);
        buffer_printf(line, "IPI, CCB at %04X: ", ccb_of(physical));
        describe_ccb(&solar->machine, ccb_of(physical), line);
        room_close_trace(room);
    }
    return solar->memory[BOX] == 0;
}

bool channel_initiate(Physical *physical) {
    return pass_ccb(physical, false);
}

size_t channel_transfer(Physical *physical, uint8_t *bytes, size_t size) {
    Solar *solar = physical->solar;
    uint16_t *context =
        context_of(solar, physical->channel, physical->register_set, physical->address);
    size_t done = 0;
    for (; done < size && context[CONTEXT_COUNT] != 0 && context[CONTEXT_COUNT] <= COUNT_LIMIT;
         done++) {
        const uint32_t mode = context[CONTEXT_MODE];
        const uint32_t address = (mode & MAE_BITS) << 16 | context[CONTEXT_ADDRESS];
        const uint32_t right = context[CONTEXT_RIGHT] & 1;
        if (address >= solar->machine.storage_size) {
            context[CONTEXT_COUNT] |= CCB_NO_MEMORY << CCB_ALARM_SHIFT;
            break;
        }
        if ((mode & CCB_OUT) != 0) {
            bytes[done] = solar_byte(solar, address, right);
        } else {
            solar_store_byte(solar, address, right, bytes[done]);
        }
        context[CONTEXT_RIGHT] = right == 0;
        context[CONTEXT_ADDRESS] = (uint16_t)(address + right);
        context[CONTEXT_MODE] =
            (uint16_t)((mode & ~(uint32_t)MAE_BITS) | ((address + right) >> 16 & MAE_BITS));
        context[CONTEXT_COUNT] =
            (uint16_t)(context[CONTEXT_COUNT] - ((mode & CCB_BY) != 0 || right != 0));
    }
    return done;
}

uint32_t channel_take_report(Physical *physical) {
    Exchange *exchange = &physical->exchange;
    pass_ccb(physical, true);
    const uint32_t word = solar_word(physical->solar, ccb_of(physical) + CCB_COUNT);
    const uint32_t remaining = (word & COUNT_LIMIT) * (physical->driver->words ? 2 : 1);
    exchange->moved = exchange->count - MINIMUM(remaining, exchange->count);
    return word > COUNT_LIMIT ? FAULT_NO_MEMORY : 0;
}
