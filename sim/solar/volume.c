#include "sim/solar/volume.h"

#include "lib/base/bytes.h"
#include "lib/text/latin1.h"
#include "sim/solar/iocs.h"

/* In bytes. */
enum {
    LABEL_SECTOR = 3,
    FAULTY = 2 * 0, /* ours: a cylinder's number under bit 0 */
    MARK = 2 * 8,
    LABEL = 2 * 9,
    STRUCTURE = 2 * 13,

    TABLE_SECTOR = 4,
    SUPPORT = 2 * 4,
    SECTOR_SIZE = 2 * 5,
    CYLINDER_SIZE = 2 * 6,
    NBESP = 2 * 7,
    NBFU = NBESP + 1,
    SPACES = 2 * 12,
    SPACE_SIZE = 2 * 4,
    SPACE_ADDRESS = 2 * 2,
    SPACE_LENGTH = 2 * 3,
};

enum {
    VOLUME_MARK = 0x89AB,
    IS_FAULTY = 0x8000,
    CDB10 = 1,
    UNUSED_STRUCTURE = 3,
    LAST_STRUCTURE = 8,
    SEARCHED_CYLINDERS = 8,
    UNIT_EC = UNIT_E1 + 11,
};

typedef enum VolumeReport {
    DONE = 0,
    NO_VOLUMES = REFUSED + 1,
    NOT_CLOSED, /* and for FREAD, not mounted */
    WRONG_LABEL,
    NO_INITIAL_UNIT,
    TOO_MANY_SPACES,
    UNSTRUCTURED,
    NO_VALID_CYLINDER,
} VolumeReport;

typedef struct Volume {
    uint8_t label[SECTOR_BYTES];
    uint8_t table[SECTOR_BYTES];
} Volume;

static Space space_of(const Volume *volume, size_t index) {
    const uint8_t *entry = volume->table + SPACES + index * SPACE_SIZE;
    return (Space){bytes_load16(entry + SPACE_ADDRESS), bytes_load16(entry + SPACE_LENGTH)};
}

static bool is_structured(const Disk *disk, const Volume *volume) {
    const uint32_t structure = bytes_load16(volume->label + STRUCTURE);
    const size_t count = volume->table[NBESP];
    bool good = structure != 0 && structure != UNUSED_STRUCTURE && structure <= LAST_STRUCTURE &&
                bytes_load16(volume->table + SECTOR_SIZE) == SECTOR_WORDS &&
                bytes_load16(volume->table + CYLINDER_SIZE) == disk->sectors && count >= 1 &&
                count <= SPACE_LIMIT && space_of(volume, 0).address == 0 &&
                space_of(volume, 0).length != 0;
    for (size_t i = 0; good && i < count; i++) {
        good =
            (uint32_t)space_of(volume, i).address + space_of(volume, i).length <= disk->cylinders;
    }
    return good;
}

/* The first of the eight that can be read; 8 if none can. */
static uint32_t first_cylinder(const Disk *disk) {
    uint32_t cylinder = 0;
    while (cylinder < SEARCHED_CYLINDERS && disk->damaged[cylinder]) {
        cylinder++;
    }
    return cylinder;
}

static uint32_t read_volume(const Disk *disk, Volume *volume) {
    const uint32_t cylinder = first_cylinder(disk);
    if (cylinder == SEARCHED_CYLINDERS) {
        return NO_VALID_CYLINDER;
    }
    const uint32_t faults = disk_read(disk, cylinder, LABEL_SECTOR, volume->label) |
                            disk_read(disk, cylinder, TABLE_SECTOR, volume->table);
    return faults != 0                                         ? ABNORMAL | faults
           : bytes_load16(volume->label + MARK) != VOLUME_MARK ? NO_VOLUMES
           : is_structured(disk, volume)                       ? DONE
                                                               : UNSTRUCTURED;
}

static Space *space_of_rank(const Disk *disk, size_t rank) {
    return &disk->physical.solar->functionals[disk->physical.functionals.items[rank]].space;
}

/* Units that were generated open count as a volume. */
static bool is_mounted(const Disk *disk) {
    bool open = disk->mounted;
    for (size_t rank = 1; rank < disk->physical.functionals.count; rank++) {
        open |= space_of_rank(disk, rank)->length != 0;
    }
    return open;
}

static bool has_initial_unit(const Disk *disk) {
    const uint32_t unit = disk->physical.functionals.items[0];
    return unit >= UNIT_D1 && unit < UNIT_PAST_MNEMONICS && unit != UNIT_EC &&
           disk->initial.address == 0 && disk->initial.length != 0;
}

static void give_sector(Solar *solar, uint32_t buffer, const uint8_t *sector) {
    for (uint32_t i = 0; i < SECTOR_WORDS; i++) {
        solar_store(solar, buffer + i, bytes_load16(sector + 2 * (size_t)i));
    }
}

static void give_table(const Disk *disk, Volume *volume, uint32_t buffer) {
    const size_t units = MINIMUM(disk->physical.functionals.count, SPACE_LIMIT);
    volume->table[NBFU] = (uint8_t)units;
    for (size_t rank = 0; rank < SPACE_LIMIT; rank++) {
        volume->table[SPACES + rank * SPACE_SIZE] =
            rank < units ? disk->physical.functionals.items[rank] : 0;
    }
    give_sector(disk->physical.solar, buffer, volume->table);
}

static void dismount(Disk *disk) {
    disk->mounted = false;
    for (size_t rank = 0; rank < disk->physical.functionals.count; rank++) {
        *space_of_rank(disk, rank) = (Space){0};
    }
}

static uint32_t mount(Disk *disk, uint32_t buffer) {
    Volume volume = {0};
    const uint32_t report = !has_initial_unit(disk) ? NO_INITIAL_UNIT
                            : is_mounted(disk)      ? NOT_CLOSED
                                                    : read_volume(disk, &volume);
    if (report != DONE) {
        return report;
    }
    for (uint32_t i = 0; i < LABEL_BYTES; i++) {
        if (((solar_byte(disk->physical.solar, buffer, i) ^ volume.label[LABEL + i]) & INT8_MAX) !=
            0) {
            return WRONG_LABEL;
        }
    }
    memset(disk->passed_over, 0, sizeof disk->passed_over);
    for (size_t i = 0; i < SPARE_CYLINDERS; i++) {
        const uint32_t cylinder = bytes_load16(volume.label + FAULTY + 2 * i) ^ (uint32_t)IS_FAULTY;
        if (cylinder < COUNT_OF(disk->passed_over)) {
            disk->passed_over[cylinder] = true;
        }
    }
    disk->mounted = true;
    for (size_t rank = 0; rank < disk->physical.functionals.count; rank++) {
        *space_of_rank(disk, rank) =
            rank < volume.table[NBESP] ? space_of(&volume, rank) : (Space){0};
    }
    give_table(disk, &volume, buffer);
    return volume.table[NBESP] > disk->physical.functionals.count ? TOO_MANY_SPACES : DONE;
}

static uint32_t identify(const Disk *disk, uint32_t iocb, uint32_t buffer) {
    Solar *solar = disk->physical.solar;
    Volume volume = {0};
    uint32_t report = read_volume(disk, &volume);
    if (report != DONE && report != UNSTRUCTURED) {
        return report;
    }
    report = !has_initial_unit(disk)               ? NO_INITIAL_UNIT
             : report == DONE && !is_mounted(disk) ? NOT_CLOSED
                                                   : report;
    if (report == DONE) {
        give_table(disk, &volume, buffer);
    } else {
        give_sector(solar, buffer, volume.label);
        solar_store(solar, iocb + IOCB_EVENT,
                    report == NO_INITIAL_UNIT ? 0 : disk->physical.functionals.items[0]);
    }
    return report;
}

void volume_serve(Task *task, Physical *physical, uint32_t function, uint32_t iocb) {
    if (!task_has(task, iocb, IOCB_WORDS) || (task->slave && function != FREAD)) {
        iocs_refuse(task, task_has(task, iocb, IOCB_WORDS) ? "a slave may not ask for this"
                                                           : "the IOCB is outside the task's zone");
        return;
    }
    Disk *disk = physical->driver->is_disk ? (Disk *)physical : NULL;
    iocb += task->origin;
    const uint32_t buffer = solar_word(task->solar, iocb + IOCB_BUFFER);
    uint32_t report = DONE;
    if (function != FDMONT && !task_has(task, buffer, SECTOR_WORDS)) {
        report = REFUSED;
        task->remark = "the buffer is outside the task's zone";
    } else if (disk == NULL || !disk->has_volumes) {
        report = NO_VOLUMES;
    } else if (function == FDMONT) {
        dismount(disk);
    } else {
        report = function == FMONT ? mount(disk, task->origin + buffer)
                                   : identify(disk, iocb, task->origin + buffer);
    }
    task->a = 1;
    solar_store(task->solar, iocb + IOCB_REPORT, report);
}

bool volume_encode_label(const char *text, uint8_t label[LABEL_BYTES]) {
    const size_t length = strlen(text);
    bool good = length >= 1 && length < LABEL_BYTES;
    for (size_t i = 0; good && i < LABEL_BYTES; i++) {
        const uint8_t c = (uint8_t)(i < length ? text[i] : i == length ? '\r' : 0);
        good = i >= length || (c >= ' ' && c < INT8_MAX);
        label[i] = latin1_with_parity(c);
    }
    return good;
}

uint32_t volume_format(Disk *disk, const uint8_t label[LABEL_BYTES], const Space *spaces,
                       size_t count) {
    Volume volume = {0};
    size_t faulty = 0;
    for (uint32_t i = 0; i < disk->cylinders && faulty < SPARE_CYLINDERS; i++) {
        if (disk->damaged[i]) {
            bytes_store16(volume.label + FAULTY + 2 * faulty++, (uint16_t)(IS_FAULTY | i));
        }
    }
    bytes_store16(volume.label + MARK, VOLUME_MARK);
    memcpy(volume.label + LABEL, label, LABEL_BYTES);
    bytes_store16(volume.label + STRUCTURE, count == 0 ? 0 : CDB10);
    memcpy(volume.table, label, LABEL_BYTES);
    bytes_store16(volume.table + SUPPORT, CDB10);
    bytes_store16(volume.table + SECTOR_SIZE, SECTOR_WORDS);
    bytes_store16(volume.table + CYLINDER_SIZE, (uint16_t)disk->sectors);
    volume.table[NBESP] = (uint8_t)count;
    for (size_t i = 0; i < count; i++) {
        bytes_store16(volume.table + SPACES + i * SPACE_SIZE + SPACE_ADDRESS, spaces[i].address);
        bytes_store16(volume.table + SPACES + i * SPACE_SIZE + SPACE_LENGTH, spaces[i].length);
    }
    return disk_write(disk, first_cylinder(disk), LABEL_SECTOR, volume.label) |
           disk_write(disk, first_cylinder(disk), TABLE_SECTOR, volume.table);
}
