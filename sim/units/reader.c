/* The 2540's reader, with its end-of-file key down: 1,000 cards a minute. */
#include "lib/format/cards.h"
#include "lib/format/deck.h"
#include "sim/core/room.h"
#include "sim/units/device.h"
#include "sim/units/units.h"

#define FEED_TIME (60 * MILLISECOND)

enum {
    STACKER_BITS = 0xC0, /* both on: the card is not fed */
    MODIFIER_BITS = 0xF0,
    COMMAND_READ = 0x02,
    COMMAND_FEED = 0x23,
    SENSE_UNUSUAL_SEQUENCE = 0x02,
};

typedef struct HopperFile {
    const char *path;
    size_t first_card;
} HopperFile;

typedef struct Reader {
    Device device;
    Buffer cards;
    VECTOR(HopperFile) files;
    size_t next_card;
    bool not_ready; /* it has found its hopper empty */
    bool card_read; /* and not fed */
} Reader;

static bool is_empty(const Reader *reader) {
    return reader->next_card * CARD_COLUMNS == reader->cards.size;
}

/* It stays ready after its last card, to tell of the end of the file. */
static bool is_ready(const Device *device) {
    const Reader *reader = (const Reader *)device;
    return !is_empty(reader) || (reader->cards.size > 0 && !reader->not_ready) ||
           device_is_of_old(device, OLD_LATE_ANSWERS);
}

static bool feeds(uint8_t command) {
    return (command & STACKER_BITS) != STACKER_BITS;
}

/* A strict one feeds no card that has not been read. */
static DeviceAnswer answer(Device *device, uint8_t command) {
    Reader *reader = (Reader *)device;
    const bool reads = (command & ~STACKER_BITS) == COMMAND_READ;
    const bool may_feed = feeds(command) && (reader->card_read || !device->channel.strict);
    if (!reads && ((command & ~STACKER_BITS) != COMMAND_FEED || !may_feed)) {
        return device_refuse(device, SENSE_COMMAND_REJECT);
    }
    if (!is_empty(reader)) {
        return reads ? ANSWER_TRANSFER : ANSWER_MOTION;
    }
    const bool told = reader->not_ready || reader->cards.size == 0;
    reader->not_ready = true;
    return told ? device_refuse(device, SENSE_INTERVENTION_REQUIRED) : ANSWER_EXCEPTION;
}

static void execute(Device *device, uint8_t command) {
    Reader *reader = (Reader *)device;
    const bool reads = (command & ~STACKER_BITS) == COMMAND_READ;
    const bool again = reads && reader->card_read && device->channel.strict;
    if (reads) {
        channel_store(&device->channel, reader->cards.data + reader->next_card * CARD_COLUMNS,
                      CARD_COLUMNS);
    }
    reader->next_card += feeds(command);
    reader->card_read = !feeds(command);
    device->sense = again ? SENSE_UNUSUAL_SEQUENCE : 0;
    device_end(device, again ? STATUS_UNIT_CHECK : 0, feeds(command) ? FEED_TIME : 0);
}

static void explain(const Device *device, Buffer *text) {
    const Reader *reader = (const Reader *)device;
    if (reader->next_card == 0) {
        buffer_append_text(text, "; attach a deck to the reader");
        return;
    }
    const HopperFile *file = &VECTOR_LAST(&reader->files);
    while (file->first_card >= reader->next_card) {
        file--;
    }
    const size_t number = reader->next_card - file->first_card;
    buffer_printf(text, ", after card %zu of %s", number, file->path);
    if (number == 1) {
        buffer_append_text(
            text, reader->cards.data[file->first_card * CARD_COLUMNS] == DECK_MARK
                      ? "; that is an object deck, and `isere-load ipl` makes it self-loading"
                      : "; is it a self-loading deck?");
    }
}

static bool feed(Unit *unit, const Input *input) {
    Reader *reader = (Reader *)unit;
    Room *room = unit->machine->room;
    const HopperFile file = {input->path, reader->cards.size / CARD_COLUMNS};
    const bool stood = reader->not_ready || !is_ready(&reader->device);
    if (!cards_read(&reader->cards, room->diag, room->code_page, input)) {
        reader->cards.size = file.first_card * CARD_COLUMNS;
        return false;
    }
    VECTOR_PUSH(room->arena, &reader->files, file);
    if (stood) {
        device_become_ready(&reader->device);
    }
    reader->not_ready = false;
    return true;
}

static Span hopper(const Unit *unit, size_t *fed) {
    const Reader *reader = (const Reader *)unit;
    *fed = reader->next_card;
    return buffer_span(&reader->cards);
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const DeviceModel model = {.answer = answer,
                                      .is_ready = is_ready,
                                      .sense_modifiers = MODIFIER_BITS,
                                      .execute = execute,
                                      .explain = explain};
    Reader *reader = ARENA_NEW(machine->room->arena, Reader);
    reader->cards = buffer_make(machine->room->arena);
    return device_plug(&reader->device, &reader_unit_type, &model, machine, address, settings)
               ? &reader->device.channel.unit
               : NULL;
}

static const char *check(const void *object) {
    const Reader *reader = object;
    const size_t cards = reader->cards.size / CARD_COLUMNS;
    size_t end = cards;
    for (size_t i = reader->files.count; i > 0; i--) {
        const HopperFile *file = &reader->files.items[i - 1];
        if (file->path == NULL || file->first_card > end) {
            return "files";
        }
        end = file->first_card;
    }
    return reader->cards.size % CARD_COLUMNS != 0 ? "cards"
           : end != 0                             ? "files"
           : reader->next_card > cards            ? "next_card"
                                                  : NULL;
}

static const StateField file_fields[] = {
    STATE_STRING(HopperFile, path),
    STATE_NUMBER(HopperFile, first_card, SIZE_MAX),
    {0},
};

static const StateTable file_state = {.fields = file_fields};

static const StateField fields[] = {
    STATE_BASE(Reader, device, &device_state),
    STATE_BUFFER(Reader, cards, .only_grows = true),
    STATE_LIST(Reader, files, &file_state),
    STATE_NUMBER(Reader, next_card, SIZE_MAX),
    STATE_FLAG(Reader, not_ready),
    STATE_FLAG(Reader, card_read),
    {0},
};

static const StateTable state = {.fields = fields, .check = check};

const UnitType reader_unit_type = {
    .name = "reader",
    .architecture = ARCHITECTURE_S360,
    .state = &state,
    .create = create,
    .feed = feed,
    .hopper = hopper,
};
