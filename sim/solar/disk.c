#include "sim/solar/disk.h"

#include "lib/base/bytes.h"
#include "sim/core/medium.h"
#include "sim/solar/channel.h"
#include "sim/solar/exchange.h"
#include "sim/solar/model_state.h"
#include "sim/solar/solar.h"

#define SEEK_TIME (40 * MILLISECOND)
#define SECTOR_TIME MILLISECOND

/* The first byte is no text's. */
#define MAGIC "\x89SOLAR DISK\n"

enum {
    MAGIC_SIZE = sizeof MAGIC - 1,
    VERSION = 1,
    HEADER_SIZE = MAGIC_SIZE + 1 + 2 + 2,
    FEWEST_SECTORS = 5,
    MOST_SECTORS = 128,
};

static size_t offset_of(const Disk *disk, uint32_t cylinder, uint32_t sector) {
    return ((size_t)cylinder * disk->sectors + sector) * SECTOR_BYTES;
}

static uint32_t faults_of(const Disk *disk, uint32_t cylinder) {
    return disk->physical.offline                          ? FAULT_NOT_READY
           : cylinder >= disk->cylinders + SPARE_CYLINDERS ? FAULT_NO_ZONE
           : disk->damaged[cylinder]                       ? FAULT_DATA
                                                           : 0;
}

uint32_t disk_read(const Disk *disk, uint32_t cylinder, uint32_t sector,
                   uint8_t bytes[SECTOR_BYTES]) {
    const size_t offset = offset_of(disk, cylinder, sector);
    memset(bytes, 0, SECTOR_BYTES);
    if (offset < disk->image.size) {
        memcpy(bytes, disk->image.data + offset, SECTOR_BYTES);
    }
    return faults_of(disk, cylinder);
}

uint32_t disk_write(Disk *disk, uint32_t cylinder, uint32_t sector,
                    const uint8_t bytes[SECTOR_BYTES]) {
    const size_t offset = offset_of(disk, cylinder, sector);
    const uint32_t faults = disk->write_protected ? FAULT_PROTECTED : faults_of(disk, cylinder);
    if (faults == 0) {
        buffer_append_fill(&disk->image, 0,
                           MAXIMUM(offset + SECTOR_BYTES, disk->image.size) - disk->image.size);
        memcpy(disk->image.data + offset, bytes, SECTOR_BYTES);
        state_note_change(&disk->image_changes, offset, SECTOR_BYTES);
        medium_note_write(&disk->physical.unit, offset, SECTOR_BYTES);
    }
    return faults;
}

static uint32_t own_cylinder(const Disk *disk, uint32_t cylinder) {
    for (uint32_t i = 0; i <= cylinder && i < COUNT_OF(disk->passed_over); i++) {
        cylinder += disk->passed_over[i];
    }
    return cylinder;
}

/* The initial unit can always be read. */
static Space space_of(const Disk *disk) {
    const Physical *physical = &disk->physical;
    const Exchange *exchange = &physical->exchange;
    const Space space = physical->solar->functionals[exchange->unit].space;
    const bool reads_initial =
        exchange->unit == physical->functionals.items[0] && (exchange->function & OUTPUT) == 0;
    return space.length == 0 && reads_initial ? disk->initial : space;
}

static uint32_t sector_count(const Exchange *exchange) {
    return (exchange->count + SECTOR_BYTES - 1) / SECTOR_BYTES;
}

static void start(Physical *physical) {
    const Disk *disk = (const Disk *)physical;
    const Exchange *exchange = &physical->exchange;
    if (exchange->driver_word + sector_count(exchange) > space_of(disk).length * disk->sectors) {
        exchange_end(physical, FAULT_NO_ZONE);
    } else {
        physical_finish_in(physical, SEEK_TIME + sector_count(exchange) * SECTOR_TIME);
    }
}

/* A write fills its last sector with zeros. A volume may have been dismounted meanwhile. */
static void finish(Physical *physical) {
    Disk *disk = (Disk *)physical;
    const Exchange *exchange = &physical->exchange;
    const Space space = space_of(disk);
    uint32_t faults = 0;
    for (uint32_t i = 0; i < sector_count(exchange) && faults == 0; i++) {
        const uint32_t sector = exchange->driver_word + i;
        const uint32_t cylinder = own_cylinder(disk, space.address + sector / disk->sectors);
        const size_t size = MINIMUM(exchange->count - i * SECTOR_BYTES, SECTOR_BYTES);
        uint8_t bytes[SECTOR_BYTES] = {0};
        if (sector / disk->sectors >= space.length) {
            faults = FAULT_NO_ZONE;
        } else if ((exchange->function & OUTPUT) != 0) {
            faults = channel_transfer(physical, bytes, size) < size
                         ? FAULT_NO_MEMORY
                         : disk_write(disk, cylinder, sector % disk->sectors, bytes);
        } else if ((faults = disk_read(disk, cylinder, sector % disk->sectors, bytes)) == 0) {
            channel_transfer(physical, bytes, size);
        }
    }
    exchange_end(physical, faults);
}

static const char *refuse(const Exchange *exchange) {
    return exchange->count % 2 != 0 ? "a disk takes whole words"
                                    : physical_refuse_unusual(exchange);
}

static bool is_possible(uint32_t cylinders, uint32_t sectors) {
    return cylinders >= 1 && cylinders <= MOST_CYLINDERS && sectors >= FEWEST_SECTORS &&
           sectors <= MOST_SECTORS;
}

static bool read_header(Disk *disk, Diagnostics *diag, const Input *input) {
    const Place place = place_of_file(input->path);
    if (input->size < HEADER_SIZE || memcmp(input->data, MAGIC, MAGIC_SIZE) != 0) {
        return diag_fail(diag, place, "this is not the image of a SOLAR's disk");
    }
    if (input->data[MAGIC_SIZE] != VERSION) {
        return diag_fail(diag, place, "this image has version %u, and this release reads %d",
                         input->data[MAGIC_SIZE], VERSION);
    }
    const uint32_t cylinders = bytes_load16(input->data + MAGIC_SIZE + 1);
    const uint32_t sectors = bytes_load16(input->data + MAGIC_SIZE + 3);
    if (!is_possible(cylinders, sectors)) {
        return diag_fail(diag, place_in_file(input->path, PLACE_OFFSET, MAGIC_SIZE + 1),
                         "no disk has %u cylinders of %u sectors", cylinders, sectors);
    }
    const size_t size = (size_t)(cylinders + SPARE_CYLINDERS) * sectors * SECTOR_BYTES;
    if (input->size != HEADER_SIZE + size) {
        return diag_fail(
            diag,
            place_in_file(input->path, PLACE_OFFSET, MINIMUM(input->size, HEADER_SIZE + size)),
            "the image should have %zu bytes; is it cut short?", HEADER_SIZE + size);
    }
    disk->cylinders = cylinders;
    disk->sectors = sectors;
    return true;
}

static bool feed(Unit *unit, const Input *input) {
    Disk *disk = (Disk *)unit;
    if (!disk->has_file && disk->image.size > 0) {
        return diag_fail(unit->machine->room->diag, place_of_file(input->path),
                         "what is on the disk would be lost; attach the file before 'volume'");
    }
    if (input->size > 0 && !read_header(disk, unit->machine->room->diag, input)) {
        return false;
    }
    disk->image = medium_take(unit, input);
    state_note_change(&disk->image_changes, 0, SIZE_MAX);
    if (input->size > 0) {
        disk->image.size -= HEADER_SIZE;
        memmove(disk->image.data, disk->image.data + HEADER_SIZE, disk->image.size);
    }
    disk->has_file = true;
    disk->write_protected = unit->access == VOLUME_READ;
    return true;
}

static uint64_t save(Unit *unit, bool whole, ImageWriter *writer) {
    const Disk *disk = (const Disk *)unit;
    if (whole) {
        Buffer *header = &writer->scratch;
        buffer_append_text(header, MAGIC);
        buffer_append_byte(header, VERSION);
        buffer_append_big_endian(header, 2, disk->cylinders);
        buffer_append_big_endian(header, 2, disk->sectors);
        writer->put(writer, 0, buffer_span(header));
    }
    medium_save(unit, buffer_span(&disk->image), HEADER_SIZE, whole, writer);
    return HEADER_SIZE + offset_of(disk, disk->cylinders + SPARE_CYLINDERS, 0);
}

static void fault(Unit *unit, Settings *settings) {
    Disk *disk = (Disk *)unit;
    physical_fault(unit, settings);
    if (settings_find(settings, "cylinder") != NULL) {
        disk->damaged[settings_number(settings, "cylinder", 10, 0, disk->cylinders - 1)] = true;
    }
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const char *const switch_positions[] = {"on", "off", NULL};
    static const Driver driver = {CHANNEL_HDC,      true,           true,
                                  .refuse = refuse, .start = start, .finish = finish};
    Disk *disk = ARENA_NEW(machine->room->arena, Disk);
    disk->cylinders = settings_number(settings, "cylinders", 10, 400, MOST_CYLINDERS);
    disk->sectors = settings_number(settings, "sectors", 10, 24, MOST_SECTORS);
    disk->has_volumes = settings_choice(settings, "volumes", switch_positions) == 0;
    disk->image = buffer_make(machine->room->arena);
    if (!is_possible(disk->cylinders, disk->sectors)) {
        diag_error(settings->diag, settings->place,
                   "a disk has at least one cylinder, of %d sectors", FEWEST_SECTORS);
        return NULL;
    }
    return physical_plug(&disk->physical, &solar_disk_type, &driver, machine, address, settings)
               ? &disk->physical.unit
               : NULL;
}

static const char *check(const void *object) {
    const Disk *disk = object;
    if (!is_possible(disk->cylinders, disk->sectors)) {
        return disk->cylinders == 0 ? "cylinders" : "sectors";
    }
    return disk->image.size % SECTOR_BYTES != 0 ||
                   disk->image.size > offset_of(disk, disk->cylinders + SPARE_CYLINDERS, 0)
               ? "image"
               : NULL;
}

static const StateField fields[] = {
    STATE_BASE(Disk, physical, &model_state_of_physical),
    STATE_NUMBER(Disk, cylinders, MOST_CYLINDERS),
    STATE_NUMBER(Disk, sectors, MOST_SECTORS),
    STATE_BUFFER(Disk, image, .changes = offsetof(Disk, image_changes)),
    STATE_FLAG(Disk, has_file),
    STATE_FLAG(Disk, write_protected),
    STATE_ARRAY(Disk, damaged, true),
    STATE_FLAG(Disk, mounted),
    STATE_ARRAY(Disk, passed_over, true),
    {0},
};

static const StateTable state = {.fields = fields, .check = check};

const UnitType solar_disk_type = {
    .name = "disk",
    .architecture = ARCHITECTURE_SOLAR,
    .state = &state,
    .create = create,
    .feed = feed,
    .save = save,
    .starts_blank = true,
    .fault = fault,
};
