#include "sim/solar/script.h"

#include "lib/text/repertoire.h"
#include "sim/solar/mnemonics.h"
#include "sim/solar/request.h"
#include "sim/solar/tasks.h"
#include "sim/solar/volume.h"

enum {
    LOWEST_PRIORITY = 127,
};

bool script_read_unit(const MachineCommand *command, const Setting *word, uint8_t *unit) {
    return mnemonics_parse_unit(span_of(word->value), unit) ||
           diag_fail(
               command->settings->diag, word->place,
               "a unit is D1 to DF, E1 to EF, ZE, CK, ME, or FU or SU and a number up to 127");
}

bool script_read_label(const MachineCommand *command, const Setting *word, uint8_t *label) {
    Diagnostics *diag = command->settings->diag;
    Buffer checked = buffer_make(diag->text.arena);
    return repertoire_read_word(&checked, diag, word->place, REPERTOIRE_ASCII, word->value) &&
           (volume_encode_label(word->value, label) ||
            diag_fail(diag, word->place, "a label is 1 to 7 characters of ASCII"));
}

static Physical *find_physical(const Solar *solar, const MachineCommand *command,
                               const Setting *word) {
    for (size_t i = 0; i < PHYSICAL_COUNT; i++) {
        Physical *physical = solar->physicals[i];
        if (physical != NULL &&
            (span_equals_any_case(span_of(word->value), physical->unit.name) ||
             span_equals_any_case(span_of(word->value), physical->unit.type->name))) {
            return physical;
        }
    }
    diag_error(command->settings->diag, word->place, "%s has no unit '%s'", solar->machine.name,
               word->value);
    return NULL;
}

static void generate_functional(Solar *solar, const MachineCommand *command) {
    Settings *settings = command->settings;
    Physical *physical = find_physical(solar, command, &command->words[1]);
    uint8_t unit = 0;
    if (physical == NULL || !script_read_unit(command, &command->words[0], &unit)) {
        return;
    }
    if (unit == UNIT_ZE || unit >= UNIT_CLOCK || solar->functionals[unit].physical != NULL) {
        diag_error(settings->diag, command->words[0].place, "this is no free functional unit");
        return;
    }
    Functional *functional = &solar->functionals[unit];
    functional->physical = physical;
    settings_time(settings, "watchdog", &functional->watchdog);
    if (physical->driver->is_disk) {
        functional->space =
            (Space){(uint16_t)settings_number(settings, "address", 10, 0, MOST_CYLINDERS),
                    (uint16_t)settings_number(settings, "length", 10, 0, MOST_CYLINDERS)};
        if (functional->space.address + functional->space.length >
            (int)((Disk *)physical)->cylinders) {
            diag_warning(settings->diag, settings->place, "this passes the disk's %u cylinders",
                         ((Disk *)physical)->cylinders);
        }
        if (physical->functionals.count == 0) {
            ((Disk *)physical)->initial = functional->space;
        }
    }
    VECTOR_PUSH(solar->machine.room->arena, &physical->functionals, unit);
}

static void assign_symbolic(Solar *solar, const MachineCommand *command) {
    uint8_t symbolic = 0;
    uint8_t functional = 0;
    if (!script_read_unit(command, &command->words[0], &symbolic) ||
        !script_read_unit(command, &command->words[1], &functional)) {
        return;
    }
    if (symbolic < SYMBOLIC || functional >= SYMBOLIC) {
        diag_error(command->settings->diag, command->settings->place,
                   "name a symbolic unit, and then a functional one");
    } else {
        solar->symbolics[symbolic - SYMBOLIC] = functional;
    }
}

static bool read_space(const MachineCommand *command, const Setting *word, Space *space) {
    const Span address = {word->value, strcspn(word->value, ":")};
    uint64_t numbers[2] = {0};
    const bool good = span_to_number(address, 10, UINT16_MAX, &numbers[0]) &&
                      span_to_number(span_slice(span_of(word->value), address.length + 1, SIZE_MAX),
                                     10, UINT16_MAX, &numbers[1]);
    *space = (Space){(uint16_t)numbers[0], (uint16_t)numbers[1]};
    return good || diag_fail(command->settings->diag, word->place,
                             "a space is ADDRESS:LENGTH, in cylinders and in decimal");
}

static void format_volume(Solar *solar, const MachineCommand *command) {
    Physical *physical = find_physical(solar, command, &command->words[0]);
    Space spaces[SPACE_LIMIT];
    uint8_t label[LABEL_BYTES];
    const size_t count = MINIMUM(command->count - 2, SPACE_LIMIT);
    bool good = physical != NULL && script_read_label(command, &command->words[1], label);
    for (size_t i = 0; good && i < count; i++) {
        good = read_space(command, &command->words[2 + i], &spaces[i]);
    }
    if (good && (!physical->driver->is_disk ||
                 volume_format((Disk *)physical, label, spaces, count) != 0)) {
        diag_error(command->settings->diag, command->words[0].place, "%s",
                   physical->driver->is_disk
                       ? "the disk cannot be written; does it need access=write?"
                       : "this is no disk");
    }
}

Task *script_find_task(const Solar *solar, const MachineCommand *command, const Setting *name) {
    Task *task = tasks_named(solar, name->value);
    if (task == NULL) {
        diag_error(command->settings->diag, name->place, "%s has no task '%s'", solar->machine.name,
                   name->value);
    }
    return task;
}

static uint32_t next_priority(const Solar *solar) {
    uint32_t lowest = 0;
    for (size_t i = 0; i < solar->tasks.count; i++) {
        lowest = MAXIMUM(lowest, solar->tasks.items[i]->priority);
    }
    return lowest + 1;
}

static const char *problem_with(const Solar *solar, const Task *task) {
    bool taken = false;
    for (size_t i = 0; i < solar->tasks.count; i++) {
        taken |= solar->tasks.items[i]->priority == task->priority;
    }
    return tasks_named(solar, task->name) != NULL ? "another task has this name"
           : task->role != ROLE_PLAIN && tasks_with_role(solar, task->role) != NULL
               ? "another task has this role"
           : task->priority > LOWEST_PRIORITY ? "no priority is left below the others; the lowest "
                                                "is 127, so a solar has 128 tasks at most"
           : taken                            ? "another task has this priority; each needs its own"
           : task->size <= task->origin       ? "the zone ends before it starts"
                                              : NULL;
}

static void add_task(Solar *solar, const MachineCommand *command) {
    static const char *const roles[] = {
        [ROLE_PLAIN] = "plain", [ROLE_ALARM] = "alarm", [ROLE_ME] = "me", NULL};
    Settings *settings = command->settings;
    const uint32_t last = solar->machine.storage_size - 1;
    Task task = {solar, command->words[0].value,
                 .role = (Role)settings_choice(settings, "role", roles)};
    task.priority =
        settings_number(settings, "priority", 10,
                        task.role == ROLE_ALARM ? 0 : next_priority(solar), LOWEST_PRIORITY);
    task.active = task.role == ROLE_PLAIN;
    task.slave = settings_find(settings, "from") != NULL;
    task.origin = settings_number(settings, "from", 16, 0, last);
    task.size = (task.slave ? settings_number(settings, "to", 16, last, last) : last) + 1;
    const char *problem = problem_with(solar, &task);
    if (problem != NULL) {
        diag_error(settings->diag, settings->place, "%s", problem);
        return;
    }
    task.size = MINIMUM(task.size - task.origin, UINT16_MAX + 1U);
    tasks_add(&task);
}

void script_command(Machine *machine, const MachineCommand *command) {
    static const struct {
        const char *verb;
        void (*obey)(Solar *solar, const MachineCommand *command);
    } verbs[] = {{"fu", generate_functional},
                 {"su", assign_symbolic},
                 {"volume", format_volume},
                 {"task", add_task},
                 {"request", request_add}};
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (span_equals_any_case(span_of(command->verb), verbs[i].verb)) {
            verbs[i].obey((Solar *)machine, command);
        }
    }
    machine_wake(machine);
}
