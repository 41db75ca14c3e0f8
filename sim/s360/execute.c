#include "sim/s360/execute.h"

#include "sim/core/room.h"
#include "sim/s360/access.h"
#include "sim/s360/diagnose.h"
#include "sim/s360/instruction.h"
#include "sim/s360/waiting.h"

typedef uint32_t (*Instruction)(Cpu *cpu, const uint8_t *text, uint32_t at);

static const Instruction instructions[256] = {
#define INSTRUCTION_ROW(mnemonic, opcode, form, flags) [opcode] = instruction_##mnemonic,
    S360_INSTRUCTIONS(INSTRUCTION_ROW)
#undef INSTRUCTION_ROW
};

static inline uint32_t dispatch(Cpu *cpu, const uint8_t *text, uint32_t at) {
    const Instruction instruction = instructions[text[0]];
    if (UNLIKELY(instruction == NULL)) {
        return diagnose_execute(cpu, text, at);
    }
    return instruction(cpu, text, at);
}

/* The subject runs as if it ended where the EX does. */
INSTRUCTION(EX) {
    uint8_t subject[LONGEST_INSTRUCTION] = {0};
    access_instruction(cpu, indexed_address(cpu, text), subject);
    if (subject[0] == S360_OP_EX) {
        psw_raise(cpu, EXCEPTION_EXECUTE);
    }
    if (first_field(text) != 0) {
        subject[1] |= (uint8_t)cpu->general[first_field(text)];
    }
    return dispatch(cpu, subject, at + 4 - s360_instruction_length(subject[0]));
}

/* An instruction that cannot be fetched counts as one halfword long. */
static NEVER_INLINE uint32_t execute_with_care(Cpu *cpu, uint32_t at) {
    uint8_t text[LONGEST_INSTRUCTION] = {0};
    cpu->psw.address = at & ADDRESS_MASK;
    cpu->opcode = 0;
    cpu->machine.now += instruction_time(0);
    access_instruction(cpu, cpu->psw.address, text);
    cpu->opcode = text[0];
    cpu->machine.now += instruction_time(text[0]) - instruction_time(0);
    return dispatch(cpu, text, cpu->psw.address);
}

static NEVER_INLINE void execute_to_deadline(Cpu *cpu) {
    const uint8_t *const storage = cpu->storage.bytes;
    const uint64_t limit = cpu->fetch_limit;
    uint32_t at = cpu->psw.address;
    do {
        if (UNLIKELY(at % 2 != 0 || (uint64_t)at + LONGEST_INSTRUCTION > limit)) {
            at = execute_with_care(cpu, at);
            continue;
        }
        const uint8_t opcode = storage[at];
        cpu->psw.address = at;
        cpu->opcode = opcode;
        cpu->machine.now += instruction_time(opcode);
        at = dispatch(cpu, storage + at, at);
    } while (cpu->machine.now < cpu->deadline);
    cpu->psw.address = at & ADDRESS_MASK;
}

static NEVER_INLINE void execute_probed(Cpu *cpu) {
    do {
        room_probe_step(cpu->machine.room, &cpu->machine, cpu->psw.address);
        cpu->psw.address = execute_with_care(cpu, cpu->psw.address) & ADDRESS_MASK;
    } while (cpu->machine.now < cpu->deadline);
}

void execute_run(Machine *machine) {
    Cpu *const cpu = (Cpu *)machine;
    if (cpu->loading) {
        machine_wait(machine, 1, "waits for its IPL to end");
        return;
    }
    waiting_run_timer(cpu);
    if (setjmp(cpu->trap) != 0) {
        psw_interrupt_program(cpu);
    }
    while (machine->state == MACHINE_RUNNING && machine->now < machine_deadline(machine)) {
        if (cpu->in_io) {
            machine_synchronise(machine);
            waiting_take_answer(cpu, channels_continue(cpu->channels), cpu->psw.address - 4);
            continue;
        }
        if (cpu->diagnose_result != NULL) {
            diagnose_await(cpu);
            continue;
        }
        if (psw_take_pending(cpu)) {
            continue;
        }
        if ((cpu->psw.mode & MODE_WAIT) != 0) {
            waiting_enter_wait_state(cpu);
        } else {
            cpu->deadline = machine_deadline(machine);
            (machine->room->probes.step == NULL ? execute_to_deadline : execute_probed)(cpu);
        }
    }
}
