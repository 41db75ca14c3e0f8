#include "sim/s360/channels.h"

#include "sim/core/room.h"
#include "sim/s360/channel_set.h"
#include "sim/s360/channel_state.h"

static uint8_t mask_bit(const Subchannel *subchannel) {
    return (uint8_t)(0x80U >> channel_of(subchannel->address));
}

Subchannel *channels_find(const Channels *channels, uint32_t address) {
    for (size_t i = 0; i < channels->subchannels.count; i++) {
        if (channels->subchannels.items[i]->address == address) {
            return channels->subchannels.items[i];
        }
    }
    return NULL;
}

/* The subchannel that a selector is working for, or has ended for. NULL if it is free. */
Subchannel *channels_selector_holder(const Channels *channels, uint32_t address) {
    for (size_t i = 0; channel_of(address) != MULTIPLEXOR && i < channels->subchannels.count; i++) {
        Subchannel *subchannel = channels->subchannels.items[i];
        if (channel_of(subchannel->address) == channel_of(address) &&
            subchannel->state != SUBCHANNEL_AVAILABLE) {
            return subchannel;
        }
    }
    return NULL;
}

static bool can_interrupt(const Channels *channels, const Subchannel *subchannel) {
    return subchannel_has_interruption(subchannel) &&
           (subchannel->state != SUBCHANNEL_AVAILABLE ||
            channels_selector_holder(channels, subchannel->address) == NULL);
}

void channels_review_pending(Channels *channels) {
    channels->pending = 0;
    for (size_t i = 0; i < channels->subchannels.count; i++) {
        if (can_interrupt(channels, channels->subchannels.items[i])) {
            channels->pending |= mask_bit(channels->subchannels.items[i]);
        }
    }
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        if (channels->bus.cables[i] != NULL) {
            channels->bus.cables[i]->review(channels->bus.cables[i]);
        }
    }
}

uint64_t channels_take_csw(Channels *channels, Subchannel *subchannel) {
    const uint64_t csw = subchannel_take_csw(subchannel);
    channels_review_pending(channels);
    return csw;
}

void channels_store(const Channels *channels, uint32_t address, uint32_t size, uint64_t value) {
    storage_write_number(channels->storage, address, size, value);
}

static const char *load_fault(const Subchannel *subchannel) {
    if (subchannel->fault != NULL) {
        return subchannel->fault;
    }
    if ((subchannel->unit_status & STATUS_UNIT_EXCEPTION) != 0) {
        return "there is nothing left to read";
    }
    if ((subchannel->unit_status & ~STATUS_ENDS) != 0) {
        return "the unit is not ready, or rejects the command";
    }
    return (subchannel->channel_status & CHANNEL_INCORRECT_LENGTH) != 0
               ? "its count is not the record's length"
               : NULL;
}

static void finish_load(Channels *channels, Subchannel *subchannel) {
    const char *fault = load_fault(subchannel);
    channels->loading = NULL;
    channels_take_csw(channels, subchannel);
    if (fault == NULL) {
        channels_store(channels, IPL_UNIT_ADDRESS, 2, subchannel->address);
        channels->loaded(channels->machine);
        return;
    }
    Buffer place = buffer_make(channels->machine->room->arena);
    if (!subchannel_is_on_cable(subchannel) && subchannel->unit->actions->explain != NULL) {
        subchannel->unit->actions->explain(subchannel->unit, &place);
    }
    machine_fail(channels->machine, "cannot IPL from %03X: the CCW at %06X fails, as %s%s",
                 subchannel->address, subchannel_ccw_address(subchannel), fault,
                 buffer_text(&place));
}

static void changed(Subchannel *subchannel) {
    Channels *channels = (Channels *)subchannel->unit->bus;
    subchannel->changed_at = channels->machine->room->clock.now;
    if (subchannel == channels->loading && subchannel->state == SUBCHANNEL_ENDED) {
        finish_load(channels, subchannel);
    }
    channels_review_pending(channels);
    machine_wake(channels->machine);
}

static void ended(Subchannel *subchannel) {
    Channels *channels = (Channels *)subchannel->unit->bus;
    if (channels->loading == NULL) {
        mishap_note_ending(&channels->mishap, subchannel);
    }
}

static Subchannel *connect(ChannelBus *bus, ChannelUnit *unit, uint32_t address) {
    Channels *channels = (Channels *)bus;
    Arena *arena = channels->machine->room->arena;
    if (channel_of(address) >= CHANNEL_COUNT || channels_find(channels, address) != NULL) {
        return NULL;
    }
    Subchannel *subchannel = ARENA_NEW(arena, Subchannel);
    *subchannel = (Subchannel){
        .unit = unit,
        .storage = channels->storage,
        .address = (uint16_t)address,
        .changed = changed,
        .ended = ended,
    };
    subchannel_prepare(subchannel);
    VECTOR_PUSH(arena, &channels->subchannels, subchannel);
    room_add_state(channels->machine->room,
                   arena_printf(arena, "%s %03X subchannel", channels->machine->name, address),
                   subchannel, &channel_state_of_subchannel);
    return subchannel;
}

Channels *channels_create(Machine *machine, Storage *storage, bool strict,
                          void (*loaded)(Machine *machine)) {
    Channels *channels = ARENA_NEW(machine->room->arena, Channels);
    channels->bus = (ChannelBus){
        .connect = connect,
        .store = subchannel_store,
        .fetch = subchannel_fetch,
        .remaining = subchannel_remaining,
        .waive_length = subchannel_waive_length,
        .present = subchannel_present,
        .selected = channels_selected,
        .phase = subchannel_phase,
        .would_chain = subchannel_would_chain,
        .halt = subchannel_halt,
        .fail = subchannel_fail,
        .strict = strict,
    };
    channels->machine = machine;
    channels->storage = storage;
    channels->loaded = loaded;
    machine->bus = &channels->bus;
    return channels;
}

uint8_t channels_pending(const Channels *channels) {
    return channels->pending;
}

uint16_t channels_take_interruption(Channels *channels, uint8_t system_mask) {
    Subchannel *oldest = NULL;
    for (size_t i = 0; i < channels->subchannels.count; i++) {
        Subchannel *subchannel = channels->subchannels.items[i];
        if ((mask_bit(subchannel) & system_mask) != 0 && can_interrupt(channels, subchannel) &&
            (oldest == NULL || subchannel->changed_at < oldest->changed_at)) {
            oldest = subchannel;
        }
    }
    if (oldest == NULL) {
        return 0;
    }
    channels_store(channels, CSW_ADDRESS, 8, channels_take_csw(channels, oldest));
    return oldest->address;
}

void channels_load(Channels *channels, uint16_t address) {
    for (size_t i = 0; i < channels->subchannels.count; i++) {
        subchannel_reset(channels->subchannels.items[i]);
    }
    for (size_t i = 0; i < CHANNEL_COUNT; i++) {
        if (channels->bus.cables[i] != NULL) {
            channels->bus.cables[i]->reset(channels->bus.cables[i]);
        }
    }
    channels->request = (IoRequest){0};
    channels->mishap = (Mishap){0};
    channels->pending = 0;
    channels->loading = channels_find(channels, address);
    if (channels->loading == NULL) {
        machine_fail(channels->machine, "cannot IPL from %03X: there is no such unit", address);
        return;
    }
    subchannel_start_load(channels->loading);
}

void channels_abandon_load(Channels *channels) {
    if (channels->loading != NULL) {
        subchannel_reset(channels->loading);
        channels->loading = NULL;
        channels_review_pending(channels);
    }
}

static void explain_untaken(const Channels *channels, Buffer *text) {
    for (size_t i = 0; i < channels->subchannels.count; i++) {
        const Subchannel *subchannel = channels->subchannels.items[i];
        const uint8_t status = subchannel->state == SUBCHANNEL_ENDED ? subchannel->unit_status
                                                                     : subchannel->held_status;
        if (status != 0) {
            buffer_printf(text, "nobody has taken status %02X", status);
            channel_explain_unit_status(text, status);
            buffer_printf(text,
                          " from %03X; Test I/O takes it, or an interruption if the system mask "
                          "has bit %02X",
                          subchannel->address, mask_bit(subchannel));
            return;
        }
    }
}

void channels_explain(const Channels *channels, Ending ending, Buffer *text) {
    const size_t size = text->size;
    const IoRequest *request = &channels->request;
    if (channels->loading != NULL) {
        buffer_printf(text, "the IPL has not ended: %03X is still at the CCW at %06X",
                      channels->loading->address, subchannel_ccw_address(channels->loading));
    } else if (ending == ENDING_POLLS && request->instruction != IO_TEST_CHANNEL &&
               channels_find(channels, request->address) == NULL) {
        buffer_printf(text, "there is no unit at %03X", request->address);
    } else {
        mishap_explain(&channels->mishap, ending, text);
    }
    if (text->size == size && ending >= ENDING_WAITS) {
        explain_untaken(channels, text);
    }
}
