#include "sim/units/drive.h"

#include "sim/core/room.h"

#define REVOLUTION (25 * MILLISECOND)
#define SHORTEST_SEEK (25 * MILLISECOND)
#define CYLINDER_TIME (550 * MICROSECOND)

bool drive_fail(Drive *drive, uint32_t faults) {
    drive->permits = 0;
    drive->second_sense = (uint8_t)faults;
    device_check(&drive->device, (uint8_t)(faults >> 8));
    return false;
}

void drive_turn(Drive *drive, size_t bytes) {
    drive->busy += bytes * REVOLUTION / drive->pack.model->capacity;
}

size_t drive_next_record(const Drive *drive) {
    return drive->orientation < PAST_COUNT
               ? CKD_IMAGE_HOME_SIZE
               : drive->record + ckd_image_record_size(drive_count(drive));
}

bool drive_seek(Drive *drive, uint32_t cylinder, uint32_t head) {
    if (cylinder >= drive->pack.cylinders || head >= drive->pack.model->heads) {
        return drive_fail(drive, FAULT_REJECT | FAULT_SEEK);
    }
    if (cylinder != drive->cylinder) {
        drive->busy += SHORTEST_SEEK +
                       (MAXIMUM(cylinder, drive->cylinder) - MINIMUM(cylinder, drive->cylinder)) *
                           CYLINDER_TIME;
    }
    drive->cylinder = cylinder;
    drive->head = head;
    drive->orientation = PAST_INDEX;
    return true;
}

/* A multitrack command goes on with the next head. Any other gives up at its second index point. */
static bool pass_index(Drive *drive) {
    const size_t capacity = drive->pack.model->capacity;
    drive_turn(drive, capacity - MINIMUM(drive_next_record(drive), capacity));
    if (drive->multitrack && (drive->mask & MASK_SEEKS) == MASK_SEEKS) {
        return drive_fail(drive, FAULT_PROTECTED);
    }
    if (drive->multitrack && drive->head + 1 == drive->pack.model->heads) {
        return drive_fail(drive, FAULT_END_OF_CYLINDER);
    }
    drive->head += drive->multitrack;
    drive->orientation = PAST_INDEX;
    return drive->multitrack || ++drive->index_passes < 2 || drive_fail(drive, FAULT_NO_RECORD);
}

/* A seek leaves the head anywhere, so a multitrack command then meets the index point too. */
bool drive_pass_home_address(Drive *drive) {
    if ((drive->orientation != PAST_INDEX || drive->multitrack) && !pass_index(drive)) {
        return false;
    }
    drive->orientation = PAST_HOME_ADDRESS;
    return true;
}

bool drive_pass_count(Drive *drive, bool record_zero_too) {
    for (;;) {
        const size_t next = drive_next_record(drive);
        if (ckd_image_is_end(drive_track(drive) + next)) {
            if (!pass_index(drive)) {
                return false;
            }
            continue;
        }
        drive_turn(drive, drive->orientation == PAST_COUNT ? next - drive->record : 0);
        drive->record = next;
        drive->orientation = PAST_COUNT;
        if (record_zero_too || next != CKD_IMAGE_HOME_SIZE) {
            return true;
        }
    }
}

static const char *get_model(const void *drive) {
    const CkdModel *model = ((const Drive *)drive)->pack.model;
    return model == NULL ? NULL : model->name;
}

static bool set_model(void *drive, const char *name) {
    const CkdModel *model = name == NULL ? NULL : ckd_image_model_named(name);
    ((Drive *)drive)->pack.model = model;
    return name == NULL || model != NULL;
}

static bool is_at_record(const Drive *drive) {
    const uint8_t *track = drive_track(drive);
    size_t at = CKD_IMAGE_HOME_SIZE;
    while (at < drive->record && !ckd_image_is_end(track + at)) {
        at += ckd_image_record_size(track + at);
    }
    return at == drive->record && !ckd_image_is_end(track + at);
}

static const char *check(const void *object) {
    const Drive *drive = object;
    if (drive->pack.model == NULL) {
        return drive->pack.image.size > 0 ? "pack.model" : NULL;
    }
    if (!ckd_image_is_sound(&drive->pack)) {
        return "pack.image";
    }
    if (drive->cylinder >= drive->pack.cylinders || drive->head >= drive->pack.model->heads) {
        return drive->cylinder >= drive->pack.cylinders ? "cylinder" : "head";
    }
    if (drive->orientation < PAST_COUNT ? drive->permits > PERMIT_RECORD_ZERO
                                        : !is_at_record(drive)) {
        return "orientation";
    }
    return drive->path == NULL ? "path" : NULL;
}

static const StateField fields[] = {
    STATE_BASE(Drive, device, &device_state),
    STATE_NAME("pack.model", get_model, set_model),
    STATE_NUMBER(Drive, pack.cylinders, UINT32_MAX),
    STATE_BUFFER(Drive, pack.image, .changes = offsetof(Drive, pack_changes)),
    STATE_STRING(Drive, path),
    STATE_NUMBER(Drive, cylinder, UINT32_MAX),
    STATE_NUMBER(Drive, head, UINT32_MAX),
    STATE_NUMBER(Drive, orientation, PAST_DATA),
    STATE_NUMBER(Drive, record, SIZE_MAX),
    STATE_NUMBER(Drive, chain, UINT64_MAX, .name = "file_mask_chain"),
    STATE_NUMBER(Drive, mask, UINT8_MAX, .name = "file_mask"),
    STATE_FLAG(Drive, mask_set, .name = "file_mask_set"),
    STATE_NUMBER(Drive, index_passes, 2),
    STATE_NUMBER(Drive, permits, 2 * PERMIT_DATA - 1),
    STATE_NUMBER(Drive, second_sense, UINT8_MAX),
    {0},
};

const StateTable drive_state = {.fields = fields, .check = check};
