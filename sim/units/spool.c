#include "sim/units/spool.h"

#include <stdio.h>
#include <time.h>

#include "lib/text/ebcdic.h"
#include "sim/core/room.h"
#include "sim/units/spool_state.h"
#include "sim/units/units.h"

enum {
    MOST_WORDS = 4,
    HIGHEST_UNIT = 0xFFF,
};

ControlProgram *spool_of(const Machine *machine) {
    const Hypervisor *hypervisor = ((const ChannelBus *)machine->bus)->hypervisor;
    return hypervisor == NULL ? NULL : hypervisor->owner;
}

bool spool_take_name(Span word, char name[SPOOL_NAME_SIZE]) {
    bool good = word.length > 0 && word.length < SPOOL_NAME_SIZE;
    for (size_t i = 0; good && i < word.length; i++) {
        good = ascii_digit_value(word.text[i]) < 36 ||
               (word.text[i] != '\0' && strchr("$#@_-", word.text[i]) != NULL);
    }
    memset(name, 0, SPOOL_NAME_SIZE);
    for (size_t i = 0; good && i < word.length; i++) {
        name[i] = ascii_upper(word.text[i]);
    }
    return good;
}

static SpoolAnswer ask(SpoolUnit *unit, SpoolAction action, const Span *name) {
    ControlProgram *program = unit->program;
    SpoolRequest request = {.action = action, .reader = unit->number};
    if (action == SPOOL_DELIVER) {
        request.extension = spool_output(unit);
        request.file = buffer_span(&program->delivery);
    }
    if (name != NULL && !spool_take_name(*name, request.name)) {
        return SPOOL_NOT_FOUND;
    }
    program->spool.request = request;
    program->closing = unit;
    program->hypervisor.busy = true;
    return SPOOL_DONE;
}

static SpoolAnswer empty(SpoolUnit *unit) {
    unit->file.size = 0;
    state_note_change(&unit->file_changes, 0, SIZE_MAX);
    unit->loaded = false;
    unit->overflowed = false;
    return SPOOL_DONE;
}

static SpoolAnswer transfer(SpoolUnit *unit, const Span *name) {
    strcpy(unit->destination, SPOOL_OPERATOR);
    return name == NULL ? SPOOL_DONE : ask(unit, SPOOL_FIND, name);
}

static SpoolAnswer close_output(SpoolUnit *unit, const Span *name) {
    const Span destination = span_of(unit->destination);
    (void)name;
    return unit->overflowed       ? SPOOL_FAILED
           : unit->file.size == 0 ? SPOOL_DONE
                                  : ask(unit, SPOOL_DELIVER, &destination);
}

static SpoolAnswer purge(SpoolUnit *unit, const Span *name) {
    (void)name;
    return empty(unit);
}

static SpoolAnswer close_input(SpoolUnit *unit, const Span *name) {
    return unit->loaded ? ask(unit, SPOOL_DISPOSE, name) : SPOOL_DONE;
}

static SpoolAnswer hold(SpoolUnit *unit, const Span *name) {
    return unit->loaded ? ask(unit, SPOOL_HOLD, name) : SPOOL_NOT_FOUND;
}

static SpoolAnswer ready(SpoolUnit *unit, const Span *name) {
    return unit->loaded ? SPOOL_FAILED : ask(unit, SPOOL_TAKE, name);
}

static SpoolAnswer rewind_input(SpoolUnit *unit, const Span *name) {
    (void)name;
    unit->next = 0;
    return unit->loaded ? SPOOL_DONE : SPOOL_NOT_FOUND;
}

/* The unit's address is the second word of each. */
typedef struct SpoolCommand {
    const char *verb;
    const char *third; /* or "" */
    bool named;        /* a name comes last */
    bool for_reader;
    SpoolAnswer (*perform)(SpoolUnit *unit, const Span *name);
} SpoolCommand;

static const SpoolCommand commands[] = {
    {"XFER", "TO", true, false, transfer},
    {"XFER", "OFF", false, false, transfer},
    {"CLOSE", "", false, false, close_output},
    {"PURGE", "", false, false, purge},
    {"CLOSE", "", false, true, close_input},
    {"CLOSE", "TO", true, true, close_input},
    {"HOLD", "", true, true, hold},
    {"READY", "", true, true, ready},
    {"REWIND", "", false, true, rewind_input},
};

static SpoolUnit *find_unit(const ControlProgram *program, Span word) {
    uint64_t address = 0;
    for (size_t i = 0; span_to_number(word, 16, HIGHEST_UNIT, &address) && i < program->units.count;
         i++) {
        if (program->units.items[i]->address == address) {
            return program->units.items[i];
        }
    }
    return NULL;
}

static SpoolAnswer obey(const ControlProgram *program, Span text) {
    Span words[MOST_WORDS + 1] = {{"", 0}, {"", 0}};
    size_t count = 0;
    for (text = span_trim(text); text.length > 0 && count <= MOST_WORDS; count++) {
        const char *blank = memchr(text.text, ' ', text.length);
        words[count] = span_slice(text, 0, blank == NULL ? SIZE_MAX : (size_t)(blank - text.text));
        text = span_trim(span_slice(text, words[count].length, SIZE_MAX));
    }
    SpoolUnit *unit = find_unit(program, words[1]);
    SpoolAnswer failure = SPOOL_BAD_COMMAND;
    for (const SpoolCommand *command = commands; command < commands + COUNT_OF(commands);
         command++) {
        const bool has_third = command->third[0] != '\0';
        if (count != 2U + has_third + command->named ||
            !span_equals_any_case(words[0], command->verb) ||
            (has_third && !span_equals_any_case(words[2], command->third))) {
            continue;
        }
        if (unit != NULL &&
            command->for_reader == (unit->device.channel.unit.type == &spool_reader_unit_type)) {
            return command->perform(unit, command->named ? &words[count - 1] : NULL);
        }
        failure = SPOOL_NO_UNIT;
    }
    return failure;
}

static void take_command(void *owner, Span text) {
    ControlProgram *program = owner;
    program->hypervisor.result = obey(program, text);
}

static void tell_time(const void *owner, char text[HYPERVISOR_TIME_SIZE]) {
    const ControlProgram *program = owner;
    const time_t seconds =
        (time_t)(program->seconds +
                 (program->unit.machine->room->clock.now - program->told_at) / SECOND);
    struct tm parts = {0};
    char whole[HYPERVISOR_TIME_SIZE + 1] = "";
    gmtime_r(&seconds, &parts);
    strftime(whole, sizeof whole, "%D%T", &parts);
    memcpy(text, whole, HYPERVISOR_TIME_SIZE);
}

static void take_answer(ControlProgram *program, uint64_t answer) {
    const SpoolRequest *request = &program->spool.request;
    if (answer == SPOOL_DONE && request->action == SPOOL_FIND) {
        memcpy(program->closing->destination, request->name, SPOOL_NAME_SIZE);
    } else if (answer == SPOOL_DONE && request->action != SPOOL_TAKE) {
        empty(program->closing);
    }
    program->spool.request.action = SPOOL_NOTHING;
    program->delivery.size = 0;
    program->hypervisor.busy = false;
    program->hypervisor.result = (uint32_t)answer;
    machine_wake(program->unit.machine);
}

static void hear(Unit *unit, const HostEvent *event) {
    ControlProgram *program = (ControlProgram *)unit;
    if (event->kind == HOST_EVENT_FILE && event->number < program->readers.count) {
        spool_load_reader(program->readers.items[event->number], event->data);
    } else if (event->kind == HOST_EVENT_ANSWER && program->hypervisor.busy) {
        take_answer(program, event->number);
    } else if (event->kind == HOST_EVENT_TIME) {
        program->seconds = MINIMUM(event->number, SPOOL_LATEST_SECOND);
        program->told_at = unit->machine->room->clock.now;
    }
}

static Unit *create(Machine *machine, uint32_t address, Settings *settings) {
    static const char *const forms[] = {"images", "text", NULL};
    Arena *arena = machine->room->arena;
    ControlProgram *program = ARENA_NEW(arena, ControlProgram);
    const Setting *folder = settings_find(settings, "folder");
    const Setting *name = settings_find(settings, "name");
    program->delivery = buffer_make(machine->room->arena);
    program->punches_text = settings_choice(settings, "decks", forms) == 1;
    if (folder == NULL || folder->value[0] == '\0' || name == NULL ||
        !spool_take_name(span_of(name->value), program->spool.name) ||
        strcmp(program->spool.name, SPOOL_OPERATOR) == 0) {
        diag_error(settings->diag, settings->place,
                   "a spool needs folder=, and name= with up to 8 letters and digits, but "
                   "not " SPOOL_OPERATOR);
        return NULL;
    }
    if (spool_of(machine) != NULL) {
        diag_error(settings->diag, settings->place, "%s already has a spool", machine->name);
        return NULL;
    }
    room_add_unit(machine, &program->unit, &spool_unit_type, arena_printf(arena, "%03X", address));
    program->hypervisor =
        (Hypervisor){.owner = program, .command = take_command, .tell_time = tell_time};
    program->spool.contact = (Contact){CONTACT_SPOOL, &program->unit, hear};
    program->spool.folder = folder->value;
    ((ChannelBus *)machine->bus)->hypervisor = &program->hypervisor;
    room_add_contact(machine->room, &program->spool.contact);
    return &program->unit;
}

const UnitType spool_unit_type = {
    .name = "spool",
    .architecture = ARCHITECTURE_S360,
    .state = &spool_state_of_program,
    .create = create,
};
