#include "sim/units/device.h"

#include "sim/core/room.h"

#define SELECTION_TIME (50 * MICROSECOND)

static void schedule(Device *device, DevicePhase phase, Time delay) {
    device->phase = phase;
    clock_schedule(&device_room(device)->clock, &device->event, delay);
}

void device_end(Device *device, uint8_t status, Time motion) {
    const bool apart = device->ends_apart && motion > 0;
    device->final_status = apart ? STATUS_DEVICE_END : STATUS_ENDS | status;
    schedule(device, DEVICE_MOVING, motion);
    if (apart) {
        channel_present(&device->channel, STATUS_CHANNEL_END | status);
    }
}

void device_end_moving(Device *device, uint8_t status, Time motion) {
    device_end(device, 0, motion);
    device->final_status |= status;
}

void device_waive_length(const Device *device) {
    device->channel.bus->waive_length(device->channel.subchannel);
}

void device_become_ready(const Device *device) {
    if (device->phase == DEVICE_IDLE && device->channel.unit.machine->now > 0) {
        channel_present(&device->channel, STATUS_DEVICE_END);
    }
}

void device_end_control(Device *device, Time motion) {
    device_waive_length(device);
    device_end(device, 0, motion);
}

void device_check(Device *device, uint8_t sense) {
    device->sense = sense;
    device_end(device, STATUS_UNIT_CHECK, 0);
}

static void give_sense(Device *device) {
    uint8_t bytes[DEVICE_SENSE_SIZE] = {device->sense};
    if (device->model->sense != NULL) {
        device->model->sense(device, bytes);
    } else {
        device->sense = 0;
    }
    channel_store(&device->channel, bytes, device->model->sense != NULL ? sizeof bytes : 1);
    device_end(device, 0, 0);
}

static void advance(void *owner) {
    Device *device = owner;
    if (device->phase == DEVICE_MOVING) {
        device->phase = DEVICE_IDLE;
        channel_present(&device->channel, device->final_status);
        return;
    }
    device->phase = DEVICE_EXECUTING;
    if (device->command == COMMAND_SENSE) {
        give_sense(device);
    } else {
        device->sense = 0;
        device->model->execute(device, device->command);
    }
}

static uint8_t start(ChannelUnit *unit, uint8_t command) {
    Device *device = (Device *)unit;
    device->chain += !unit->chained;
    device->follows = unit->chained && device->command != COMMAND_NO_OPERATION &&
                      device->command != COMMAND_SENSE;
    device->command = command;
    if (command == COMMAND_NO_OPERATION) {
        return STATUS_ENDS;
    }
    schedule(device, DEVICE_SELECTED, SELECTION_TIME);
    return 0;
}

static void halt(ChannelUnit *unit) {
    Device *device = (Device *)unit;
    if (device->phase != DEVICE_MOVING) {
        device_end(device, device->model->halt == NULL ? 0 : device->model->halt(device), 0);
    }
}

static void reset(ChannelUnit *unit) {
    Device *device = (Device *)unit;

    clock_cancel(&device_room(device)->clock, &device->event);
    device->phase = DEVICE_IDLE;
    device->sense = 0;
}

static void explain(const ChannelUnit *unit, Buffer *text) {
    const Device *device = (const Device *)unit;
    if (device->model->explain != NULL) {
        device->model->explain(device, text);
    }
}

bool device_plug(Device *device, const UnitType *type, const DeviceModel *model, Machine *machine,
                 uint32_t address, Settings *settings) {
    static const ChannelUnitActions actions = {start, halt, reset, explain};
    static const char *const endings[] = {"together", "apart", NULL};
    static const char *const accesses[] = {
        [VOLUME_READ] = "read", [VOLUME_WRITE] = "write", [VOLUME_SCRATCH] = "scratch", NULL};
    const VolumeAccess access = type->save == NULL
                                    ? VOLUME_READ
                                    : (VolumeAccess)settings_choice(settings, "access", accesses);
    device->model = model;
    device->ends_apart = settings_choice(settings, "ends", endings) == 1;
    device->event = (Event){.fire = advance, .owner = device};
    const bool plugged = channel_plug(&device->channel, type, &actions, machine, address, settings);
    device->channel.unit.access = access;
    return plugged;
}

static const char *check(const void *object) {
    const Device *device = object;
    const bool timed = device->phase == DEVICE_SELECTED || device->phase == DEVICE_MOVING;
    return device->event.scheduled != timed ? "phase" : NULL;
}

static const StateField fields[] = {
    STATE_NUMBER(Device, phase, DEVICE_MOVING),
    STATE_NUMBER(Device, chain, UINT64_MAX),
    STATE_FLAG(Device, follows),
    STATE_NUMBER(Device, command, UINT8_MAX),
    STATE_NUMBER(Device, sense, UINT8_MAX),
    STATE_NUMBER(Device, final_status, UINT8_MAX),
    STATE_EVENT(Device, event),
    {0},
};

const StateTable device_state = {.fields = fields, .check = check};
