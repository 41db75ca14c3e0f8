#include "sim/s360/s360.h"

#include "lib/base/bytes.h"
#include "lib/isa/s360.h"
#include "sim/core/channel.h"
#include "sim/core/room.h"
#include "sim/s360/cpu_state.h"
#include "sim/s360/execute.h"
#include "sim/s360/instruction.h"
#include "sim/s360/linkage.h"
#include "sim/s360/operands.h"
#include "sim/s360/psw.h"
#include "sim/s360/s370.h"
#include "sim/s360/waiting.h"

enum {
    USUAL_MEMORY = 256 * 1024,
};

enum {
    REGISTER_F0 = GENERAL_REGISTER_COUNT,
    REGISTER_PSW = REGISTER_F0 + FLOAT_REGISTER_COUNT,
    REGISTER_ADDRESS,
    REGISTER_CONDITION,
};

static const Register registers[] = {
    {"r0", 32, 0},  {"r1", 32, 0},  {"r2", 32, 0},  {"r3", 32, 0},  {"r4", 32, 0},  {"r5", 32, 0},
    {"r6", 32, 0},  {"r7", 32, 0},  {"r8", 32, 0},  {"r9", 32, 0},  {"r10", 32, 0}, {"r11", 32, 0},
    {"r12", 32, 0}, {"r13", 32, 0}, {"r14", 32, 0}, {"r15", 32, 0}, {"f0", 64, 0},  {"f2", 64, 0},
    {"f4", 64, 0},  {"f6", 64, 0},  {"psw", 64, 0}, {"pc", 24, 0},  {"cc", 2, 0},   {0},
};

static void loaded(Machine *machine) {
    Cpu *cpu = (Cpu *)machine;
    cpu->loading = false;
    psw_load(cpu, bytes_load64(cpu->storage.bytes));
    machine_wake(machine);
}

static void explain_mode(Buffer *text, uint8_t mode) {
    static const char *const names[8] = {[4] = "ASCII", "machine check", "wait", "problem"};
    channel_explain_bits(text, mode, names);
}

static const Layout layouts[] = {
    {"psw",
     8,
     {{"system", 56, 8, NULL},
      {"key", 52, 4, NULL},
      {"amwp", 48, 4, explain_mode},
      {"code", 32, 16, NULL},
      {"ilc", 30, 2, NULL},
      {"cc", 28, 2, NULL},
      {"program", 24, 4, NULL},
      {"address", 0, 24, NULL}}},
    {"csw",
     8,
     {{"key", 60, 4, NULL},
      {"address", 32, 24, NULL},
      {"unit", 24, 8, channel_explain_unit_status},
      {"channel", 16, 8, channel_explain_channel_status},
      {"count", 0, 16, NULL}}},
    {"ccw",
     8,
     {{"command", 56, 8, channel_explain_command},
      {"address", 32, 24, NULL},
      {"flags", 24, 8, channel_explain_flags},
      {"count", 0, 16, NULL}}},
    {"caw", 4, {{"key", 28, 4, NULL}, {"address", 0, 24, NULL}}},
    {0},
};

static Machine *create(Room *room, const char *name, Settings *settings) {
    static const char *const switch_positions[] = {"on", "off", NULL};
    static const char *const strictness[] = {"off", "on", NULL};
    static const char *const models[] = {"360", "370", NULL};
    const uint32_t size =
        settings_size(settings, "memory", USUAL_MEMORY, STORAGE_BLOCK_SIZE, ADDRESS_MASK + 1);
    Cpu *cpu = ARENA_NEW(room->arena, Cpu);
    room_add_machine(room, &cpu->machine, &s360_machine_type, name, size);
    cpu->machine.cycle = TIME_RR;
    storage_prepare(&cpu->storage, room->arena, size, &cpu->machine.traps);
    cpu->channels = channels_create(&cpu->machine, &cpu->storage,
                                    settings_choice(settings, "strict", strictness) == 1, loaded);
    cpu->timer_enabled = settings_choice(settings, "timer", switch_positions) == 0;
    cpu->is_370 = settings_choice(settings, "model", models) == 1;
    waiting_prepare_timer(cpu);
    psw_load(cpu, 0);
    return &cpu->machine;
}

static void start(Machine *machine, const uint32_t *address) {
    Cpu *cpu = (Cpu *)machine;
    cpu->chain.cause = NULL;
    cpu->restart.cause = NULL;
    cpu->loading = false;
    channels_abandon_load(cpu->channels);
    if (address != NULL) {
        cpu->refusal.exception = 0;
        cpu->next_unit = 0;
        cpu->psw.address = *address;
        cpu->psw.mode &= (uint8_t)~MODE_WAIT;
    }
}

static void ipl(Machine *machine, uint32_t unit_address) {
    Cpu *cpu = (Cpu *)machine;
    cpu->chain.cause = NULL;
    cpu->refusal.exception = 0;
    cpu->restart.cause = NULL;
    cpu->timer_pending = false;
    cpu->key_pending = false;
    cpu->loading = true;
    cpu->in_io = false;
    cpu->diagnose_result = NULL;
    channels_load(cpu->channels, (uint16_t)unit_address);
}

static void press_interrupt(Machine *machine) {
    ((Cpu *)machine)->key_pending = true;
    machine_wake(machine);
}

static uint32_t location(const Machine *machine) {
    return ((const Cpu *)machine)->psw.address;
}

static bool at_instruction(const Machine *machine) {
    const Cpu *cpu = (const Cpu *)machine;
    return !cpu->loading && !cpu->in_io && cpu->diagnose_result == NULL &&
           (cpu->psw.mode & MODE_WAIT) == 0 && !psw_has_pending(cpu) && !psw_is_invalid(cpu);
}

static bool amid_instruction(const Machine *machine) {
    return machine->now > 0 && ((const Cpu *)machine)->next_unit == machine->now;
}

static uint64_t read_byte(const Machine *machine, uint32_t address) {
    return ((const Cpu *)machine)->storage.bytes[address];
}

static void write_byte(Machine *machine, uint32_t address, uint64_t word) {
    const uint8_t byte = (uint8_t)word;
    storage_write(&((Cpu *)machine)->storage, address, &byte, 1);
}

static uint64_t read_register(const Machine *machine, size_t index) {
    const Cpu *cpu = (const Cpu *)machine;
    switch (index) {
    case REGISTER_PSW:
        return psw_pack(&cpu->psw);
    case REGISTER_ADDRESS:
        return cpu->psw.address;
    case REGISTER_CONDITION:
        return cpu->psw.condition;
    default:
        return index < REGISTER_F0 ? cpu->general[index] : cpu->floating[index - REGISTER_F0];
    }
}

static void write_register(Machine *machine, size_t index, uint64_t value) {
    Cpu *cpu = (Cpu *)machine;
    if (index < REGISTER_F0) {
        cpu->general[index] = (uint32_t)value;
    } else if (index < REGISTER_PSW) {
        cpu->floating[index - REGISTER_F0] = value;
    } else if (index == REGISTER_PSW) {
        psw_load(cpu, value);
    } else if (index == REGISTER_ADDRESS) {
        cpu->psw.address = (uint32_t)value;
    } else {
        cpu->psw.condition = (uint8_t)value;
    }
    if (index == REGISTER_PSW || index == REGISTER_ADDRESS) {
        cpu->next_unit = 0;
    }
}

/* The run-time library, which carries out ASSIST's instructions, has a signature: see runtime.s. */
static bool has_library(const Storage *storage) {
    const uint32_t address = 0x10C;
    const uint32_t signature = 0xC9E2C5D9;
    return storage->size >= address + sizeof signature &&
           bytes_load32(storage->bytes + address) == signature;
}

static uint32_t disassemble(const Machine *machine, uint32_t address, Buffer *text) {
    const Storage *storage = &((const Cpu *)machine)->storage;
    return (has_library(storage) ? s360_disassemble_with_assist : s360_disassemble)(
        storage->bytes + address, storage->size - address, text);
}

/* An operation code that the machine lacks may be one that a handler carries out. */
static bool is_call(const Machine *machine, uint32_t address, uint32_t *from, uint32_t *to) {
    const uint8_t *text = ((const Cpu *)machine)->storage.bytes + address;
    *from = address + s360_instruction_length(text[0]);
    *to = *from + 2 * SKIPPED_WORDS;
    if (*from > machine->storage_size) {
        return false;
    }
    return text[0] == S360_OP_BALR || text[0] == S360_OP_BASR
               ? second_field(text) != 0
               : text[0] == S360_OP_BAL || text[0] == S360_OP_BAS || text[0] == S360_OP_SVC ||
                     s360_decode(text) == NULL;
}

static bool failed_at(const Machine *machine, uint32_t *address) {
    const InterruptionChain *chain = &((const Cpu *)machine)->chain;
    *address = chain->address;
    return chain->cause != NULL && chain->unhandled;
}

static const void *register_home(const Machine *machine, size_t index) {
    const Cpu *cpu = (const Cpu *)machine;
    if (index < REGISTER_F0) {
        return &cpu->general[index];
    }
    return index < REGISTER_PSW ? &cpu->floating[index - REGISTER_F0] : NULL;
}

static void review_traps(Machine *machine) {
    execute_start_afresh((Cpu *)machine);
}

static void explain_units(const Machine *machine, Buffer *text) {
    const Cpu *cpu = (const Cpu *)machine;
    const bool has_code = (cpu->psw.mode & MODE_WAIT) != 0 && cpu->psw.address != 0;
    channels_explain(cpu->channels,
                     machine->state != MACHINE_STOPPED
                         ? (waiting_polls(cpu) ? ENDING_POLLS : ENDING_WAITS)
                     : has_code ? ENDING_GIVES_UP
                                : ENDING_DONE,
                     text);
}

const MachineType s360_machine_type = {
    .name = "s360",
    .architecture = ARCHITECTURE_S360,
    .word_bits = 8,
    .registers = registers,
    .state = &cpu_state,
    .layouts = layouts,
    .characters = CHARACTERS_EBCDIC,
    .links_modules = true,
    .create = create,
    .run = execute_run,
    .start = start,
    .ipl = ipl,
    .interrupt = press_interrupt,
    .location = location,
    .at_instruction = at_instruction,
    .amid_instruction = amid_instruction,
    .explain_end = s370_explain_end,
    .read = read_byte,
    .write = write_byte,
    .read_register = read_register,
    .write_register = write_register,
    .explain_units = explain_units,
    .disassemble = disassemble,
    .is_call = is_call,
    .flow = linkage_flow,
    .arrival = linkage_arrival,
    .failed_at = failed_at,
    .operands = operands_find,
    .register_home = register_home,
    .register_size = sizeof(uint32_t),
    .review_traps = review_traps,
};
