#include "sim/s360/subchannel.h"

#include "lib/base/bytes.h"
#include "sim/core/old_behaviour.h"

enum {
    CCW_SIZE = 8,
    ADDRESS_BITS = 0xFFFFFF,
    CAW_RESERVED = 0x0F000000,
    COMMAND_KIND = 0x0F,
    COMMAND_READ = 0x02,
    COMMAND_TRANSFER = 0x08,
    COMMAND_READ_BACKWARD = 0x0C,
    LOAD_COUNT = 24,
    CHECKS = CHANNEL_PROGRAM_CHECK | CHANNEL_PROTECTION_CHECK,
    CHAINING_TIME = 5000,
};

static Room *room_of(const Subchannel *subchannel) {
    return subchannel->unit->unit.machine->room;
}

static bool is_on_selector(const Subchannel *subchannel) {
    return channel_of(subchannel->address) != MULTIPLEXOR;
}

static bool check(Subchannel *subchannel, ChannelStatus status, const char *fault) {
    subchannel->channel_status |= (uint8_t)status;
    subchannel->fault = fault;
    return false;
}

static bool program_check(Subchannel *subchannel, const char *fault) {
    return check(subchannel, CHANNEL_PROGRAM_CHECK, fault);
}

static bool can_hold_ccw(const Subchannel *subchannel, uint32_t address) {
    return address % CCW_SIZE == 0 && address < subchannel->storage->size;
}

static bool read_ccw(Subchannel *subchannel, uint32_t address, Ccw *ccw) {
    const Storage *storage = subchannel->storage;
    subchannel->next_ccw = (address + CCW_SIZE) & ADDRESS_BITS;
    if (!can_hold_ccw(subchannel, address)) {
        return program_check(subchannel, "it is not a doubleword of storage");
    }
    if (!storage_permits(storage, address, storage_right(subchannel->key, ACCESS_FETCH))) {
        return check(subchannel, CHANNEL_PROTECTION_CHECK, "it is protected against fetching");
    }
    const uint8_t *bytes = storage->bytes + address;
    *ccw = (Ccw){bytes[0], bytes[4], bytes_load16(bytes + 6), bytes_load32(bytes) & ADDRESS_BITS};
    if (room_of(subchannel)->traced[TRACE_CHANNEL]) {
        Buffer *line = room_open_trace(room_of(subchannel), subchannel->unit->unit.name);
        buffer_printf(line, "CCW at %06X: command %02X", address, ccw->command);
        channel_explain_command(line, ccw->command);
        buffer_printf(line, ", address %06X, flags %02X", ccw->address, ccw->flags);
        channel_explain_flags(line, ccw->flags);
        buffer_printf(line, ", count %04X", ccw->count);
        room_close_trace(room_of(subchannel));
    }
    return true;
}

static bool is_transfer(const Ccw *ccw) {
    return (ccw->command & COMMAND_KIND) == COMMAND_TRANSFER;
}

/* An impossible address is the transfer's own fault, and the CSW points past that. */
static bool follow_transfer(Subchannel *subchannel, Ccw *ccw) {
    if (!can_hold_ccw(subchannel, ccw->address) &&
        !room_behaves_as_of_old(room_of(subchannel), OLD_TRANSFER_ADDRESS)) {
        return program_check(subchannel, "it leads to no doubleword of storage");
    }
    return read_ccw(subchannel, ccw->address, ccw);
}

typedef enum Fetch {
    FETCH_FIRST,
    FETCH_COMMAND,
    FETCH_DATA,
} Fetch;

/* Makes the next CCW the current one, through a transfer in channel if there is one. */
static bool fetch_ccw(Subchannel *subchannel, Fetch fetch) {
    Ccw ccw = {0};
    if (!read_ccw(subchannel, subchannel->next_ccw, &ccw) ||
        (fetch != FETCH_FIRST && is_transfer(&ccw) && !follow_transfer(subchannel, &ccw))) {
        return false;
    }
    if (is_transfer(&ccw)) {
        return program_check(subchannel,
                             "a transfer in channel cannot come first, or after another");
    }
    if (fetch != FETCH_DATA && (ccw.command & COMMAND_KIND) == 0) {
        return program_check(subchannel, "its command code is invalid");
    }
    if (ccw.count == 0 || (ccw.flags & CCW_RESERVED) != 0) {
        return program_check(subchannel,
                             ccw.count == 0 ? "its count is zero" : "its bits 37-39 are not zero");
    }
    ccw.command = fetch == FETCH_DATA ? subchannel->ccw.command : ccw.command;
    subchannel->ccw = ccw;
    if ((ccw.flags & CCW_PCI) != 0) {
        subchannel->channel_status |= CHANNEL_PCI;
        subchannel->changed(subchannel);
    }
    return true;
}

static void end(Subchannel *subchannel, uint8_t status) {
    clock_cancel(&room_of(subchannel)->clock, &subchannel->chaining);
    subchannel->state = SUBCHANNEL_ENDED;
    subchannel->unit_status = status;
    subchannel->ended(subchannel);
    subchannel->changed(subchannel);
}

void subchannel_selected(Subchannel *subchannel, uint8_t status) {
    subchannel->state = SUBCHANNEL_TRANSFERRING;
    if ((status & (STATUS_CHANNEL_END | STATUS_BUSY)) == STATUS_CHANNEL_END) {
        subchannel->length_waived = true;
        subchannel_present(subchannel, status);
    } else if (status != 0) {
        end(subchannel, status);
    } else if ((subchannel->channel_status & CHANNEL_PCI) != 0) {
        subchannel->changed(subchannel);
    }
}

void subchannel_fail(Subchannel *subchannel) {
    if (subchannel_is_working(subchannel)) {
        check(subchannel, CHANNEL_INTERFACE_CHECK, "the unit does not answer as it should");
        subchannel->unit_busy = false;
        end(subchannel, 0);
    }
}

uint8_t subchannel_busy_status(const Subchannel *subchannel) {
    ChannelUnit *unit = subchannel->unit;
    return unit->actions != NULL && unit->actions->busy != NULL ? unit->actions->busy(unit)
                                                                : STATUS_BUSY;
}

static void issue_command(Subchannel *subchannel) {
    ChannelUnit *unit = subchannel->unit;
    unit->chained = subchannel->state == SUBCHANNEL_CHAINING;
    if (subchannel->held_status != 0 || subchannel->unit_busy) {
        const uint8_t status = subchannel->held_status != 0 ? STATUS_BUSY | subchannel->held_status
                                                            : subchannel_busy_status(subchannel);
        subchannel->held_status = 0;
        end(subchannel, status);
        return;
    }
    subchannel->state = SUBCHANNEL_SELECTING;
    subchannel->stop_signalled = false;
    subchannel->length_waived = false;
    if (subchannel_is_on_cable(subchannel)) {
        subchannel_cable(subchannel)->select(unit, subchannel->ccw.command);
    } else {
        subchannel_selected(subchannel, unit->actions->start(unit, subchannel->ccw.command));
    }
}

static void chain_command(void *owner) {
    Subchannel *subchannel = owner;
    if (fetch_ccw(subchannel, FETCH_COMMAND)) {
        issue_command(subchannel);
    } else {
        end(subchannel, 0);
    }
}

void subchannel_prepare(Subchannel *subchannel) {
    subchannel->chaining = (Event){.fire = chain_command, .owner = subchannel};
}

static void begin(Subchannel *subchannel, uint8_t key, uint32_t next_ccw) {
    subchannel->key = key;
    subchannel->next_ccw = next_ccw;
    subchannel->ccw = (Ccw){0};
    subchannel->channel_status = 0;
    subchannel->fault = NULL;
    subchannel->halted = false;
}

void subchannel_start(Subchannel *subchannel, uint32_t caw) {
    begin(subchannel, (uint8_t)(caw >> 28), caw & ADDRESS_BITS);
    if ((caw & CAW_RESERVED) != 0) {
        program_check(subchannel, "the CAW's bits 4-7 are not zero");
    }
    if (subchannel->fault == NULL && fetch_ccw(subchannel, FETCH_FIRST)) {
        issue_command(subchannel);
    } else {
        end(subchannel, 0);
    }
}

void subchannel_start_load(Subchannel *subchannel) {
    begin(subchannel, 0, CCW_SIZE);
    subchannel->ccw = (Ccw){COMMAND_READ, CCW_CHAIN_COMMAND | CCW_SUPPRESS_LENGTH, LOAD_COUNT, 0};
    issue_command(subchannel);
}

void subchannel_halt(Subchannel *subchannel) {
    subchannel->halted = true;
    if (subchannel->state == SUBCHANNEL_TRANSFERRING && !subchannel_is_on_cable(subchannel)) {
        if (subchannel->unit->strict && is_on_selector(subchannel)) {
            subchannel->unit_busy = true;
            end(subchannel, 0);
        }
        subchannel->unit->actions->halt(subchannel->unit);
    } else if (subchannel->chaining.scheduled) {
        end(subchannel, STATUS_ENDS);
    }
}

void subchannel_reset(Subchannel *subchannel) {
    clock_cancel(&room_of(subchannel)->clock, &subchannel->chaining);
    if (!subchannel_is_on_cable(subchannel)) {
        subchannel->unit->actions->reset(subchannel->unit);
    }
    subchannel->state = SUBCHANNEL_AVAILABLE;
    subchannel->unit_busy = false;
    subchannel->held_status = 0;
}

uint32_t subchannel_ccw_address(const Subchannel *subchannel) {
    return (subchannel->next_ccw - CCW_SIZE) & ADDRESS_BITS;
}

bool subchannel_has_interruption(const Subchannel *subchannel) {
    if (subchannel_is_working(subchannel)) {
        return (subchannel->channel_status & CHANNEL_PCI) != 0;
    }
    return subchannel->state == SUBCHANNEL_ENDED || subchannel->held_status != 0;
}

uint64_t subchannel_take_csw(Subchannel *subchannel) {
    uint64_t csw = (uint64_t)subchannel->key << 60 | (uint64_t)subchannel->next_ccw << 32 |
                   subchannel->ccw.count;
    if (subchannel_is_working(subchannel)) {
        csw |= (uint64_t)CHANNEL_PCI << 16;
        subchannel->channel_status &= (uint8_t)~CHANNEL_PCI;
    } else if (subchannel->state == SUBCHANNEL_ENDED) {
        csw |= (uint64_t)subchannel->unit_status << 24 | (uint64_t)subchannel->channel_status << 16;
        subchannel->state = SUBCHANNEL_AVAILABLE;
    } else {
        csw = (uint64_t)subchannel->held_status << 24;
        subchannel->held_status = 0;
    }
    return csw;
}

size_t subchannel_remaining(const Subchannel *subchannel) {
    const bool open = subchannel->state == SUBCHANNEL_TRANSFERRING && !subchannel->halted &&
                      (subchannel->channel_status & CHECKS) == 0;
    return open ? subchannel->ccw.count : 0;
}

static bool may_access(Subchannel *subchannel, Access access) {
    const uint32_t address = subchannel->ccw.address;
    if (address >= subchannel->storage->size) {
        return program_check(subchannel, "its data lies beyond the end of storage");
    }
    return storage_permits(subchannel->storage, address, storage_right(subchannel->key, access)) ||
           check(subchannel, CHANNEL_PROTECTION_CHECK, "its data is protected");
}

static bool reads_backward(const Ccw *ccw) {
    return (ccw->command & COMMAND_KIND) == COMMAND_READ_BACKWARD;
}

/* How many bytes can move at once: they have one CCW, and lie in one block. */
static uint32_t piece_size(const Ccw *ccw, size_t wanted) {
    const uint32_t offset = ccw->address % TRAP_REACH;
    const uint32_t room = reads_backward(ccw) ? offset + 1 : TRAP_REACH - offset;
    return (uint32_t)MINIMUM(wanted, MINIMUM(room, ccw->count));
}

/* When the count runs out under data chaining, the next CCW takes over at once. */
static void count_bytes(Subchannel *subchannel, uint32_t count) {
    Ccw *ccw = &subchannel->ccw;
    ccw->address =
        (reads_backward(ccw) ? ccw->address - count : ccw->address + count) & ADDRESS_BITS;
    ccw->count = (uint16_t)(ccw->count - count);
    if (ccw->count == 0 && (ccw->flags & CCW_CHAIN_DATA) != 0) {
        fetch_ccw(subchannel, FETCH_DATA);
    }
}

static void store_piece(Subchannel *subchannel, const uint8_t *data, uint32_t count) {
    const Ccw *ccw = &subchannel->ccw;
    if (reads_backward(ccw)) {
        uint8_t reversed[TRAP_REACH];
        bytes_reverse(reversed, data, count);
        storage_write(subchannel->storage, ccw->address + 1 - count, reversed, count);
    } else {
        storage_write(subchannel->storage, ccw->address, data, count);
    }
}

size_t subchannel_store(Subchannel *subchannel, const uint8_t *data, size_t size) {
    size_t done = 0;
    while (done < size && subchannel_remaining(subchannel) > 0) {
        const uint32_t count = piece_size(&subchannel->ccw, size - done);
        if ((subchannel->ccw.flags & CCW_SKIP) == 0) {
            if (!may_access(subchannel, ACCESS_STORE)) {
                break;
            }
            store_piece(subchannel, data + done, count);
        }
        count_bytes(subchannel, count);
        done += count;
    }
    subchannel->stop_signalled |= done < size;
    return done;
}

/* A control unit on a cable may ask for data during any command, even one that reads backward. */
size_t subchannel_fetch(Subchannel *subchannel, uint8_t *data, size_t size) {
    const Ccw *ccw = &subchannel->ccw;
    size_t done = 0;
    while (done < size && subchannel_remaining(subchannel) > 0 &&
           may_access(subchannel, ACCESS_FETCH)) {
        const uint32_t count = reads_backward(ccw) ? 1 : piece_size(ccw, size - done);
        memcpy(data + done, subchannel->storage->bytes + ccw->address, count);
        count_bytes(subchannel, count);
        done += count;
    }
    subchannel->stop_signalled |= done < size;
    return done;
}

void subchannel_waive_length(Subchannel *subchannel) {
    subchannel->length_waived = true;
}

/* Data chaining overrides the flags for command chaining and for suppressing incorrect length. */
static bool flag_acts(const Ccw *ccw, CcwFlag flag) {
    return (ccw->flags & (flag | CCW_CHAIN_DATA)) == flag;
}

static bool length_is_incorrect(const Subchannel *subchannel) {
    return subchannel->state == SUBCHANNEL_TRANSFERRING &&
           (subchannel->ccw.count != 0 || subchannel->stop_signalled) &&
           !subchannel->length_waived && !flag_acts(&subchannel->ccw, CCW_SUPPRESS_LENGTH) &&
           (subchannel->channel_status & CHECKS) == 0;
}

bool subchannel_would_chain(const Subchannel *subchannel, uint8_t status) {
    return subchannel_is_working(subchannel) && (status & STATUS_ENDS) != 0 &&
           (status & ~(STATUS_ENDS | STATUS_MODIFIER)) == 0 &&
           (subchannel->channel_status & ~CHANNEL_PCI) == 0 && !subchannel->halted &&
           !length_is_incorrect(subchannel) && flag_acts(&subchannel->ccw, CCW_CHAIN_COMMAND);
}

ChannelPhase subchannel_phase(const Subchannel *subchannel) {
    switch (subchannel->state) {
    case SUBCHANNEL_TRANSFERRING:
        return subchannel->halted ? PHASE_HALTED : PHASE_TRANSFERRING;
    case SUBCHANNEL_SELECTING:
    case SUBCHANNEL_CHAINING:
        return PHASE_CHAINING;
    default:
        return subchannel_has_interruption(subchannel) ? PHASE_HOLDING : PHASE_AVAILABLE;
    }
}

static void conclude_command(Subchannel *subchannel, uint8_t status) {
    if (!subchannel_would_chain(subchannel, status)) {
        subchannel->channel_status |=
            length_is_incorrect(subchannel) ? CHANNEL_INCORRECT_LENGTH : 0;
        end(subchannel, status);
        return;
    }
    subchannel->state = SUBCHANNEL_CHAINING;
    if ((status & STATUS_DEVICE_END) != 0) {
        subchannel->next_ccw += (status & STATUS_MODIFIER) != 0 ? CCW_SIZE : 0;
        clock_schedule(&room_of(subchannel)->clock, &subchannel->chaining, CHAINING_TIME);
    }
}

void subchannel_present(Subchannel *subchannel, uint8_t status) {
    if (room_of(subchannel)->traced[TRACE_CHANNEL]) {
        Buffer *line = room_open_trace(room_of(subchannel), subchannel->unit->unit.name);
        buffer_printf(line, "status %02X", status);
        channel_explain_unit_status(line, status);
        buffer_printf(line, ", count %04X", subchannel->ccw.count);
        room_close_trace(room_of(subchannel));
    }
    if ((status & STATUS_ENDS) != 0) {
        subchannel->unit_busy = (status & STATUS_DEVICE_END) == 0;
    }
    if ((subchannel->state == SUBCHANNEL_TRANSFERRING && (status & STATUS_CHANNEL_END) != 0) ||
        (subchannel->state == SUBCHANNEL_CHAINING && !subchannel->chaining.scheduled &&
         (status & STATUS_DEVICE_END) != 0)) {
        conclude_command(subchannel, status);
    } else if (subchannel->state == SUBCHANNEL_ENDED && !is_on_selector(subchannel) &&
               !subchannel->unit->strict) {
        /* The multiplexor leaves an ending status stacked in the unit, where later ones join it. */
        subchannel->unit_status |= status;
    } else {
        subchannel->held_status |= status;
        subchannel->changed(subchannel);
    }
}
