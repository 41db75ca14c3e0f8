#include "sim/s360/psw.h"

#include "lib/base/bytes.h"
#include "lib/isa/s360.h"
#include "sim/core/old_behaviour.h"
#include "sim/s360/instruction.h"

/* Where each class keeps its old PSW. */
typedef enum InterruptionClass {
    INTERRUPTION_EXTERNAL = 24,
    INTERRUPTION_SUPERVISOR_CALL = 32,
    INTERRUPTION_PROGRAM = 40,
    INTERRUPTION_IO = 56,
} InterruptionClass;

enum {
    NEW_PSW_OFFSET = 64,
    ASSIGNED_END = 128, /* of the locations that the machine itself uses */
    TIMER_CODE = 0x80,
    KEY_CODE = 0x40,
    INTERRUPTION_TIME = 3150,
};

static const char *const exception_names[] = {
    [EXCEPTION_OPERATION] = "an operation exception",
    [EXCEPTION_PRIVILEGED] = "a privileged-operation exception",
    [EXCEPTION_EXECUTE] = "an execute exception",
    [EXCEPTION_PROTECTION] = "a protection exception",
    [EXCEPTION_ADDRESSING] = "an addressing exception",
    [EXCEPTION_SPECIFICATION] = "a specification exception",
    [EXCEPTION_DATA] = "a data exception",
    [EXCEPTION_FIXED_OVERFLOW] = "a fixed-point-overflow exception",
    [EXCEPTION_FIXED_DIVIDE] = "a fixed-point-divide exception",
    [EXCEPTION_DECIMAL_OVERFLOW] = "a decimal-overflow exception",
    [EXCEPTION_DECIMAL_DIVIDE] = "a decimal-divide exception",
    [EXCEPTION_EXPONENT_OVERFLOW] = "an exponent-overflow exception",
    [EXCEPTION_EXPONENT_UNDERFLOW] = "an exponent-underflow exception",
    [EXCEPTION_SIGNIFICANCE] = "a significance exception",
    [EXCEPTION_FLOAT_DIVIDE] = "a floating-point-divide exception",
};

uint64_t psw_pack(const Psw *psw) {
    return (uint64_t)psw->system_mask << 56 | (uint64_t)psw->key << 52 | (uint64_t)psw->mode << 48 |
           (uint64_t)psw->condition << 28 | (uint64_t)psw->program_mask << 24 |
           (psw->address & ADDRESS_MASK);
}

void psw_review_protection(Cpu *cpu) {
    cpu->fetch_right = storage_right(cpu->psw.key, ACCESS_FETCH);
    cpu->store_right = storage_right(cpu->psw.key, ACCESS_STORE);
    cpu->deadline = 0;
}

void psw_load(Cpu *cpu, uint64_t doubleword) {
    cpu->psw = (Psw){
        .system_mask = (uint8_t)(doubleword >> 56),
        .key = doubleword >> 52 & 0xF,
        .mode = doubleword >> 48 & 0xF,
        .condition = doubleword >> 28 & 3,
        .program_mask = doubleword >> 24 & 0xF,
        .address = doubleword & ADDRESS_MASK,
    };
    cpu->restart.cause = NULL;
    psw_review_protection(cpu);
}

NEVER_RETURNS void psw_raise(Cpu *cpu, ProgramException exception) {
    cpu->exception = exception;
    longjmp(cpu->trap, 1);
}

void psw_synchronise(Cpu *cpu) {
    if (!machine_try_synchronise(&cpu->machine)) {
        cpu->machine.now -= instruction_time(cpu->opcode);
        psw_raise(cpu, EXCEPTION_NONE);
    }
}

/* A new PSW that nobody has set leads to address 0, and so into a program that was put there. A
 * handler might lie there too. But then what it serves is not among the assigned locations, and it
 * loads a PSW before it is entered again. */
static bool fails_on_restart(Cpu *cpu, Restart now) {
    const Restart first = cpu->restart.cause != NULL ? cpu->restart : now;
    if (cpu->restart.cause == NULL && now.address >= ASSIGNED_END) {
        return false;
    }
    machine_fail(&cpu->machine,
                 "met %s at %06X, and has no handler for it: the new PSW is zero, and leads back "
                 "into the program at 000000",
                 first.cause, first.address);
    cpu->chain = (InterruptionChain){first.cause, first.address, .unhandled = true};
    cpu->deadline = 0;
    return true;
}

static void trace_interruption(Machine *machine, InterruptionClass kind, const char *cause,
                               uint32_t address, uint16_t code) {
    Room *room = machine->room;
    const Place place = kind == INTERRUPTION_PROGRAM
                            ? room->source_place(room->owner, machine, address)
                            : (Place){0};
    Buffer *line = room_open_trace(room, machine->name);
    buffer_printf(line, "%s at %06X, code %04X", cause, address, code);
    if (place.file != NULL) {
        buffer_printf(line, " (%s:%u)", place.file, place.number);
    }
    room_close_trace(room);
}

/* `length` is that of the instruction that causes it, or 0. */
static void interrupt(Cpu *cpu, InterruptionClass kind, uint16_t code, uint32_t length,
                      const char *cause) {
    Machine *machine = &cpu->machine;
    const uint32_t address = cpu->psw.address;
    if (machine->room->traced[TRACE_INTERRUPTIONS]) {
        machine_synchronise(machine);
        trace_interruption(machine, kind, cause, address, code);
    }
    const uint64_t new_psw = bytes_load64(cpu->storage.bytes + kind + NEW_PSW_OFFSET);
    const bool restarts = new_psw == 0 && s360_decode(cpu->storage.bytes) != NULL &&
                          !room_behaves_as_of_old(machine->room, OLD_ENDLESS_RESTART);
    if (restarts && fails_on_restart(cpu, (Restart){cause, address})) {
        return;
    }
    cpu->psw.address += length;
    storage_write_number(&cpu->storage, kind, sizeof(uint64_t),
                         psw_pack(&cpu->psw) | (uint64_t)code << 32 | (uint64_t)(length / 2) << 30);
    psw_load(cpu, new_psw);
    cpu->restart = (Restart){restarts ? cause : NULL, address};
    machine->now += INTERRUPTION_TIME;
    cpu->chain =
        (InterruptionChain){cause, address, machine->now, kind == INTERRUPTION_PROGRAM, false};
}

void psw_interrupt_program(Cpu *cpu) {
    const InterruptionChain before = cpu->chain;
    const bool follows =
        before.cause != NULL && cpu->machine.now == before.end + instruction_time(cpu->opcode);
    /* These leave everything as it was, so the same instruction would fail for ever. */
    if (follows && before.program && cpu->exception <= EXCEPTION_SPECIFICATION) {
        machine_fail(&cpu->machine,
                     "met %s at %06X, and has no handler for it: the new PSW leads to %s "
                     "at %06X",
                     before.cause, before.address, exception_names[cpu->exception],
                     cpu->psw.address);
        cpu->chain.unhandled = true;
        return;
    }
    interrupt(cpu, INTERRUPTION_PROGRAM, (uint16_t)cpu->exception,
              s360_instruction_length(cpu->opcode), exception_names[cpu->exception]);
    if (follows) {
        cpu->chain.cause = before.cause;
        cpu->chain.address = before.address;
    }
}

void psw_refuse(Cpu *cpu) {
    const bool is_new_psw = cpu->chain.program && cpu->machine.now == cpu->chain.end;
    if (cpu->chain.cause != NULL && is_new_psw) {
        machine_fail(&cpu->machine,
                     "met %s at %06X, and its new PSW is for EC mode, which is not simulated",
                     cpu->chain.cause, cpu->chain.address);
    } else {
        interrupt(cpu, INTERRUPTION_PROGRAM, EXCEPTION_SPECIFICATION, 0, "a PSW for EC mode");
    }
}

void psw_interrupt_supervisor_call(Cpu *cpu, uint8_t code) {
    interrupt(cpu, INTERRUPTION_SUPERVISOR_CALL, code, s360_instruction_length(cpu->opcode),
              "a supervisor call");
}

/* Its sources are reported together. */
static uint16_t external_code(const Cpu *cpu) {
    return (cpu->timer_pending ? TIMER_CODE : 0) | (cpu->key_pending ? KEY_CODE : 0);
}

bool psw_has_pending(const Cpu *cpu) {
    const uint8_t external = external_code(cpu) != 0 ? SYSTEM_MASK_EXTERNAL : 0;
    return ((channels_pending(cpu->channels) | external) & cpu->psw.system_mask) != 0;
}

bool psw_take_pending(Cpu *cpu) {
    const uint8_t mask = cpu->psw.system_mask;
    const uint16_t code = external_code(cpu);
    if (code != 0 && (mask & SYSTEM_MASK_EXTERNAL) != 0) {
        cpu->timer_pending = false;
        cpu->key_pending = false;
        interrupt(cpu, INTERRUPTION_EXTERNAL, code, 0,
                  code == TIMER_CODE ? "a timer interruption" : "an external interruption");
        return true;
    }
    if ((channels_pending(cpu->channels) & mask) == 0) {
        return false;
    }
    if (machine_try_synchronise(&cpu->machine)) {
        interrupt(cpu, INTERRUPTION_IO, channels_take_interruption(cpu->channels, mask), 0,
                  "an I/O interruption");
    }
    return true;
}
