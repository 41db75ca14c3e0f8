#include "sim/pdp8/drive.h"

#include "sim/core/medium.h"
#include "sim/pdp8/bootstraps.h"
#include "sim/pdp8/dectape.h"
#include "sim/pdp8/pdp8.h"

typedef struct Kind {
    const UnitType *unit;
    const char *prefix; /* of a drive's name */
    const ControlType *control;
    const Bootstrap *bootstrap;
} Kind;

static const Kind kinds[] = {
    [VOLUME_RK05] = {&rk05_unit_type, "rk", &rk8e_control_type, &rk8e_bootstrap},
    [VOLUME_RX01] = {&rx01_unit_type, "rx", &rx8e_control_type, &rx8e_bootstrap},
    [VOLUME_DF32] = {&df32_unit_type, "df", &df32_control_type, &df32_bootstrap},
    [VOLUME_DECTAPE] = {&dectape_unit_type, "dt", &dectape_control_type, &dectape_bootstrap},
};

static const Kind *kind_of(const Drive *drive) {
    return &kinds[MINIMUM(drive->image.volume, VOLUME_DECTAPE)];
}

static bool is_of_any_kind(const Drive *drive) {
    return drive->unit.type == &any_drive_unit_type;
}

static bool suits(const Control *control, const Drive *drive) {
    return drive != NULL && drive->mounted && kind_of(drive)->control == control->type;
}

/* Drives of any kind that hold another kind, or nothing, are not counted. */
static uint32_t number_on(const Control *control, const Drive *drive) {
    uint32_t number = drive->number;
    for (uint32_t i = 0; i < drive->number && is_of_any_kind(drive); i++) {
        const Drive *other = control->drives[i];
        number -= other != NULL && is_of_any_kind(other) && !suits(control, other);
    }
    return number;
}

static NEVER_INLINE INLINES_ITS_CALLS Drive *search_for(const Control *control, uint32_t number) {
    for (uint32_t i = number; i < MOST_DRIVES; i++) {
        Drive *drive = control->drives[i];
        if (suits(control, drive) && number_on(control, drive) == number) {
            return drive;
        }
    }
    return NULL;
}

/* It is asked for each word, and mostly for the first drive, which no other can displace. */
INLINES_ITS_CALLS Drive *drive_ready(const Control *control, uint32_t number) {
    return number == 0 && suits(control, control->drives[0]) ? control->drives[0]
                                                             : search_for(control, number);
}

/* A control has at least one drive, which remembers the warning. */
Drive *drive_wanted(const Control *control, uint32_t number) {
    const Machine *machine = &control->pdp8->machine;
    Drive *drive = drive_ready(control, number);
    for (uint32_t i = 0; i < MOST_DRIVES && drive == NULL; i++) {
        if (control->drives[i] == NULL) {
            continue;
        }
        if (!control->drives[i]->missed) {
            diag_warning(machine->room->diag, (Place){0},
                         "%s asks for drive %u of its %s, where no volume is attached",
                         machine->name, number, control->type->name);
        }
        control->drives[i]->missed = true;
        break;
    }
    return drive;
}

bool drive_may_write(Drive *drive) {
    Unit *unit = &drive->unit;
    if (unit->access == VOLUME_READ && !unit->warned) {
        unit->warned = true;
        diag_warning(unit->machine->room->diag, (Place){0},
                     "%s of %s is protected; give access=write or access=scratch", unit->name,
                     unit->machine->name);
    }
    return unit->access != VOLUME_READ && !drive->locked;
}

static void note_change(Drive *drive, ByteRange range) {
    state_note_change(&drive->changes, range.offset, range.size);
    medium_note_write(&drive->unit, range.offset, range.size);
}

/* OS/8 writes much that is there already, and a file that has not changed is left alone. */
void drive_write(Drive *drive, uint32_t index, uint16_t word) {
    if (pdp8_image_word(&drive->image, index) != word) {
        note_change(drive, pdp8_image_set_word(&drive->image, index, word));
    }
}

void drive_write_block(Drive *drive, uint32_t block, const uint8_t *bytes) {
    const ByteRange range = pdp8_image_extend(&drive->image, block);
    memcpy(drive->image.bytes.data + range.offset, bytes, range.size);
    note_change(drive, range);
}

uint16_t drive_note(const Drive *drive, uint32_t block) {
    return block < drive->notes.count ? drive->notes.items[block] : 0;
}

void drive_set_note(Drive *drive, uint32_t block, uint16_t note) {
    while (note != 0 && drive->notes.count <= block) {
        VECTOR_PUSH(drive->unit.machine->room->arena, &drive->notes, 0);
    }
    if (block < drive->notes.count) {
        drive->notes.items[block] = note;
    }
}

static bool choose_volume(const Drive *drive, const Input *input, Pdp8Volume *volume) {
    *volume = MINIMUM(drive->image.volume, VOLUME_DECTAPE);
    return !is_of_any_kind(drive) || pdp8_image_guess(input->path, input->size, volume) ||
           diag_fail(drive->unit.machine->room->diag, place_of_file(input->path),
                     "neither its size nor its name tells what this is; the name of an image "
                     "ends in .rk05, .rx01, .tu56 or .df32");
}

static bool feed(Unit *unit, const Input *input) {
    Drive *drive = (Drive *)unit;
    const Room *room = unit->machine->room;
    Pdp8Volume volume = VOLUME_RK05;
    if (!choose_volume(drive, input, &volume) ||
        !pdp8_image_read(&drive->image, volume, medium_take(unit, input), room->diag,
                         input->path)) {
        return false;
    }
    if (input->size == 0) {
        pdp8_image_extend(&drive->image,
                          (volume == VOLUME_DF32 ? drive->disks * DF32_DISK_WORDS
                                                 : pdp8_image_geometry(volume)->blocks) -
                              1);
    }
    state_note_change(&drive->changes, 0, SIZE_MAX);
    unit->warned = false;
    drive->mounted = true;
    drive->notes.count = 0;
    drive->locked = false;
    drive->cylinder = 0;
    drive->settled = 0;
    drive->transport = (Transport){.since = room->clock.now, .place = DECTAPE_THREADED};
    return true;
}

static uint64_t save(Unit *unit, bool whole, ImageWriter *writer) {
    const Drive *drive = (const Drive *)unit;
    medium_save(unit, buffer_span(&drive->image.bytes), 0, whole, writer);
    return drive->image.bytes.size;
}

static bool has_system(const Drive *drive) {
    const uint32_t first =
        drive->image.volume == VOLUME_RX01 ? RX01_TRACK_SECTORS * RX01_SECTOR_WORDS : 0;
    uint32_t bits = 0;
    for (uint32_t i = 0; i < RX01_SECTOR_WORDS; i++) {
        bits |= pdp8_image_word(&drive->image, first + i);
    }
    return bits != 0;
}

static const char *boot(Unit *unit) {
    const Drive *drive = (const Drive *)unit;
    const ControlType *type = kind_of(drive)->control;
    if (!drive->mounted || !has_system(drive)) {
        return drive->mounted
                   ? "has no system to boot: the first block is blank, or the file is missing"
                   : "has no file attached";
    }
    const uint32_t number = number_on(iot_bus(unit->machine)->devices[type->code]->owner, drive);
    if (number >= type->drive_count) {
        return "is beyond the last drive of its control";
    }
    bootstrap_start((Pdp8 *)unit->machine, kind_of(drive)->bootstrap, number);
    return NULL;
}

/* Into the control of each kind from `first` to `last`. */
static bool plug(Drive *drive, Machine *machine, Pdp8Volume first, Pdp8Volume last,
                 const Settings *settings) {
    const uint32_t count = first == last ? kinds[first].control->drive_count : MOST_DRIVES;
    if (drive->number >= count) {
        return diag_fail(settings->diag, settings->place,
                         "the number of such a drive is at most %u", count - 1);
    }
    for (size_t i = first; i <= last; i++) {
        const Control *control = control_fit(machine, kinds[i].control, settings);
        if (control == NULL) {
            return false;
        }
        if (control->drives[drive->number] != NULL) {
            return diag_fail(settings->diag, settings->place, "%s has that drive already, as %s",
                             machine->name, control->drives[drive->number]->unit.name);
        }
    }
    for (size_t i = first; i <= last; i++) {
        control_fit(machine, kinds[i].control, settings)->drives[drive->number] = drive;
    }
    ((Pdp8 *)machine)->has_drives = true;
    return true;
}

static Unit *create(Machine *machine, uint32_t number, Settings *settings, Pdp8Volume first,
                    Pdp8Volume last) {
    Arena *arena = machine->room->arena;
    Drive *drive = ARENA_NEW(arena, Drive);
    drive->number = number;
    drive->image = (Pdp8Image){first, buffer_make(arena)};
    drive->disks = first <= VOLUME_DF32 && last >= VOLUME_DF32
                       ? settings_size(settings, "disks", 1, 1, DF32_DISKS)
                       : 1;
    const VolumeAccess access = medium_access(settings);
    if (!plug(drive, machine, first, last, settings)) {
        return NULL;
    }
    room_add_unit(
        machine, &drive->unit, first == last ? kinds[first].unit : &any_drive_unit_type,
        arena_printf(arena, "%s%u", first == last ? kinds[first].prefix : "drive", number));
    drive->unit.access = access;
    return &drive->unit;
}

static Unit *create_rk05(Machine *machine, uint32_t number, Settings *settings) {
    return create(machine, number, settings, VOLUME_RK05, VOLUME_RK05);
}

static Unit *create_rx01(Machine *machine, uint32_t number, Settings *settings) {
    return create(machine, number, settings, VOLUME_RX01, VOLUME_RX01);
}

static Unit *create_df32(Machine *machine, uint32_t number, Settings *settings) {
    return create(machine, number, settings, VOLUME_DF32, VOLUME_DF32);
}

static Unit *create_dectape(Machine *machine, uint32_t number, Settings *settings) {
    return create(machine, number, settings, VOLUME_DECTAPE, VOLUME_DECTAPE);
}

static Unit *create_any(Machine *machine, uint32_t number, Settings *settings) {
    return create(machine, number, settings, VOLUME_RK05, VOLUME_DECTAPE);
}

static const char *check(const void *object) {
    const Drive *drive = object;
    const Kind *kind = kind_of(drive);
    if (!is_of_any_kind(drive) && drive->unit.type != kind->unit) {
        return "volume";
    }
    return drive->image.bytes.size > pdp8_image_geometry(drive->image.volume)->size ? "image"
                                                                                    : NULL;
}

static const StateField fields[] = {
    STATE_FLAG(Drive, mounted),
    STATE_FLAG(Drive, missed),
    STATE_NUMBER(Drive, image.volume, VOLUME_DECTAPE_16, .name = "volume"),
    STATE_BUFFER(Drive, image.bytes, .name = "image", .changes = offsetof(Drive, changes)),
    STATE_VECTOR(Drive, notes, uint16_t, UINT16_MAX),
    STATE_FLAG(Drive, locked),
    STATE_NUMBER(Drive, cylinder, RK05_CYLINDERS - 1),
    STATE_TIME(Drive, settled),
    STATE_STRUCT(Drive, transport, &transport_state),
    {0},
};

static const StateTable state = {.fields = fields, .check = check};

#define DRIVE_TYPE(NAME, CREATE)                                                                   \
    {                                                                                              \
        .name = (NAME), .architecture = ARCHITECTURE_PDP8, .state = &state, .create = (CREATE),    \
        .feed = feed, .save = save, .starts_blank = true, .boot = boot                             \
    }

const UnitType rk05_unit_type = DRIVE_TYPE("rk05", create_rk05);
const UnitType rx01_unit_type = DRIVE_TYPE("rx01", create_rx01);
const UnitType df32_unit_type = DRIVE_TYPE("df32", create_df32);
const UnitType dectape_unit_type = DRIVE_TYPE("dectape", create_dectape);
const UnitType any_drive_unit_type = DRIVE_TYPE("drive", create_any);
