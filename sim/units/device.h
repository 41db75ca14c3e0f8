/* What the units that work a record at a time share: sense, no-op, rejection and the timing of a
 * command. The record passes soon after the command starts, and then the mechanism moves. Channel
 * end waits for device end, unless the unit has the setting ends=apart. */
#ifndef ISERE_SIM_UNITS_DEVICE_H
#define ISERE_SIM_UNITS_DEVICE_H

#include "sim/core/channel.h"

enum {
    DEVICE_SENSE_SIZE = 6,
};

typedef struct Device Device;

typedef struct DeviceModel {
    /* Passes the record, and calls device_end or device_check, now or later. */
    void (*execute)(Device *device, uint8_t command);
    void (*explain)(const Device *device, Buffer *text); /* or NULL */

    /* For a unit with more than one sense byte: adds to them. Such a unit keeps them until its next
     * command. */
    void (*sense)(const Device *device, uint8_t bytes[DEVICE_SENSE_SIZE]);

    uint8_t (*halt)(Device *device); /* gives the status to add to the ending; may be NULL */
} DeviceModel;

typedef enum DevicePhase {
    DEVICE_IDLE,
    DEVICE_SELECTED,
    DEVICE_EXECUTING,
    DEVICE_MOVING,
} DevicePhase;

struct Device {
    ChannelUnit channel;
    const DeviceModel *model;
    bool ends_apart;
    DevicePhase phase;
    uint64_t chain; /* counts channel programs */
    bool follows;   /* the command is chained to one that the model has executed */
    uint8_t command;
    uint8_t sense;
    uint8_t final_status;
    Event event;
};

/* The base of each such unit's table. */
extern const StateTable device_state;

bool device_plug(Device *device, const UnitType *type, const DeviceModel *model, Machine *machine,
                 uint32_t address, Settings *settings);

/* `status` is added to channel end. */
void device_end(Device *device, uint8_t status, Time motion);

/* `status` is added to device end. */
void device_end_moving(Device *device, uint8_t status, Time motion);

/* The command has no record, so its count is not held against it. */
void device_waive_length(const Device *device);

/* Ends such a command. */
void device_end_control(Device *device, Time motion);

/* Ends with unit check. */
void device_check(Device *device, uint8_t sense);

/* Tells of it with device end, if the machine has been started. */
void device_become_ready(const Device *device);

static inline Room *device_room(const Device *device) {
    return device->channel.unit.machine->room;
}

#endif
