#include "sim/solar/solar.h"

#include "sim/solar/describe.h"
#include "sim/solar/exchange.h"
#include "sim/solar/model_state.h"
#include "sim/solar/script.h"
#include "sim/solar/tasks.h"

#define STEP_TIME (100 * MICROSECOND)

enum {
    USUAL_MEMORY = 64 * 1024,
    MEMORY_STEP = 8 * 1024,
    LARGEST_MEMORY = 1024 * 1024,
    LARGEST_LBUFP = 256,
};

static Machine *create(Room *room, const char *name, Settings *settings) {
    static const char *const switch_positions[] = {"on", "off", NULL};
    const uint32_t size =
        settings_size(settings, "memory", USUAL_MEMORY, MEMORY_STEP, LARGEST_MEMORY);
    Solar *solar = ARENA_NEW(room->arena, Solar);
    room_add_machine(room, &solar->machine, &solar_machine_type, name, size);
    solar->machine.cycle = STEP_TIME;
    solar->memory = ARENA_ARRAY(room->arena, uint16_t, size);
    solar->unused = TASK_MEMORY;
    solar->pool_size = settings_number(settings, "pool", 10, 4, POOL_LIMIT);
    solar->lbufp = settings_number(settings, "lbufp", 10, 40, LARGEST_LBUFP);
    solar->inpmax = settings_number(settings, "inpmax", 10, 80, COUNT_LIMIT);
    solar->narrates = settings_choice(settings, "narrate", switch_positions) == 0;
    solar->narrator.machine = &solar->machine;
    solar->text = buffer_make(room->arena);
    exchange_prepare_clock(solar);
    return &solar->machine;
}

static uint32_t location(const Machine *machine) {
    const Task *task = tasks_foremost((const Solar *)machine);
    return task == NULL ? 0
                        : MINIMUM(task->origin + task->steps.items[task->next].address,
                                  machine->storage_size - 1);
}

static bool is_finished(const Solar *solar) {
    for (size_t i = 0; i < PHYSICAL_COUNT; i++) {
        if (solar->physicals[i] != NULL && solar->physicals[i]->busy) {
            return false;
        }
    }
    return tasks_foremost(solar) == NULL;
}

static void run(Machine *machine) {
    Solar *solar = (Solar *)machine;
    while (machine->state == MACHINE_RUNNING && machine->now < machine_deadline(machine)) {
        if (!machine_try_synchronise(machine)) {
            return;
        }
        Task *task = tasks_ready(solar);
        if (task != NULL) {
            if (machine->traps.armed && traps_spring(machine)) {
                return;
            }
            tasks_step(task);
            machine->now += STEP_TIME;
        } else if (is_finished(solar)) {
            machine_stop(machine, "has ended all its tasks");
        } else {
            const Task *first = tasks_foremost(solar);
            solar->text.size = 0;
            buffer_printf(&solar->text, "waits%s%.16s", first == NULL ? "" : " in the task ",
                          first == NULL ? "" : first->name);
            machine_wait(machine, 1, buffer_text(&solar->text));
        }
    }
}

static void start(Machine *machine, const uint32_t *address) {
    (void)machine;
    (void)address;
}

static bool at_instruction(const Machine *machine) {
    return tasks_ready((const Solar *)machine) != NULL;
}

static uint64_t read_word(const Machine *machine, uint32_t address) {
    return solar_word((const Solar *)machine, address);
}

static void write_word(Machine *machine, uint32_t address, uint64_t word) {
    solar_store((Solar *)machine, address, (uint32_t)word);
}

static uint64_t read_register(const Machine *machine, size_t index) {
    const Solar *solar = (const Solar *)machine;
    return index == 0 ? solar->a : solar->x;
}

static void write_register(Machine *machine, size_t index, uint64_t value) {
    Solar *solar = (Solar *)machine;
    *(index == 0 ? &solar->a : &solar->x) = (uint16_t)value;
}

static const Register registers[] = {{"a", 16, 0}, {"x", 16, 0}, {0}};
static const Block blocks[] = {{"iocb", describe_iocb}, {"ccb", describe_ccb}, {0}};

const MachineType solar_machine_type = {
    .name = "solar",
    .architecture = ARCHITECTURE_SOLAR,
    .word_bits = 16,
    .registers = registers,
    .blocks = blocks,
    .state = &model_state_of_solar,
    .characters = CHARACTERS_PAIRS,
    .create = create,
    .run = run,
    .start = start,
    .command = script_command,
    .location = location,
    .at_instruction = at_instruction,
    .read = read_word,
    .write = write_word,
    .read_register = read_register,
    .write_register = write_register,
    .disassemble = describe_iocb,
};
