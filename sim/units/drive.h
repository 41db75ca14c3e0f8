/* A 2311 or a 2314: where its head is on the track, and what the chain of commands so far allows.
 * disk.c has the commands. The unit owns the struct. */
#ifndef ISERE_SIM_UNITS_DRIVE_H
#define ISERE_SIM_UNITS_DRIVE_H

#include "lib/format/ckd_image.h"
#include "sim/units/device.h"

/* Sense byte 0, and then byte 1. */
typedef enum DriveFault {
    FAULT_REJECT = SENSE_COMMAND_REJECT << 8,
    FAULT_NOT_READY = SENSE_INTERVENTION_REQUIRED << 8,
    FAULT_SEEK = 0x0100,
    FAULT_TRACK_OVERRUN = 0x40,
    FAULT_END_OF_CYLINDER = 0x20,
    FAULT_SEQUENCE = 0x10,
    FAULT_NO_RECORD = 0x08,
    FAULT_PROTECTED = 0x04,
} DriveFault;

/* What the head has just passed. */
typedef enum Orientation {
    PAST_INDEX,
    PAST_HOME_ADDRESS,
    PAST_COUNT,
    PAST_KEY,
    PAST_DATA,
} Orientation;

/* The writes that a command lets follow it. */
typedef enum Permit {
    PERMIT_RECORD_ZERO = 1 << 0,
    PERMIT_RECORD = 1 << 1,
    PERMIT_KEY = 1 << 2,
    PERMIT_DATA = 1 << 3,
} Permit;

enum {
    MASK_SEEKS = 0x18, /* the higher, the fewer are allowed */
};

typedef struct Drive {
    Device device;
    CkdImage pack; /* with no model, until one is mounted */
    StateChanges pack_changes;
    const char *path;
    uint32_t cylinder;
    uint32_t head;
    Orientation orientation;
    size_t record; /* its offset in the track, from PAST_COUNT on */

    uint64_t chain; /* the device's, of which the rest tells */
    uint8_t mask;
    bool mask_set;
    uint32_t index_passes; /* in vain */
    uint32_t permits;      /* the writes that may come next */
    bool multitrack;
    uint8_t second_sense;
    Time busy; /* with the current command */
} Drive;

extern const StateTable drive_state;

/* Ends the command with unit check, and returns false. */
bool drive_fail(Drive *drive, uint32_t faults);

static inline uint8_t *drive_track(const Drive *drive) {
    return ckd_image_track(&drive->pack, drive->cylinder, drive->head);
}

static inline uint8_t *drive_count(const Drive *drive) {
    return drive_track(drive) + drive->record;
}

/* Where the record after the head starts. */
size_t drive_next_record(const Drive *drive);

/* Each moves the head, or fails the command. */
bool drive_seek(Drive *drive, uint32_t cylinder, uint32_t head);
bool drive_pass_home_address(Drive *drive);
bool drive_pass_count(Drive *drive, bool record_zero_too);

/* Adds the time in which so many bytes go by. */
void drive_turn(Drive *drive, size_t bytes);

#endif
