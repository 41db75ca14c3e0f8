/* Status switching and input/output instructions. */
#include "sim/core/room.h"
#include "sim/s360/access.h"
#include "sim/s360/instruction.h"
#include "sim/s360/waiting.h"

enum {
    KEY_BITS = 0xF8,
    UNIT_ADDRESS_MASK = 0x7FF, /* a 370 takes a whole byte for the channel */
    NOT_OPERATIONAL = 3,
};

static void require_supervisor(Cpu *cpu) {
    if ((cpu->psw.mode & MODE_PROBLEM) != 0) {
        psw_raise(cpu, EXCEPTION_PRIVILEGED);
    }
}

INSTRUCTION(SPM) {
    const uint32_t word = cpu->general[first_field(text)];
    cpu->psw.condition = word >> 28 & 3;
    cpu->psw.program_mask = word >> 24 & 0xF;
    return at + 2;
}

INSTRUCTION(SVC) {
    (void)at;
    psw_interrupt_supervisor_call(cpu, text[1]);
    return cpu->psw.address;
}

INSTRUCTION(LPSW) {
    (void)at;
    require_supervisor(cpu);
    psw_load(cpu, bytes_load64(access_aligned(cpu, based_address(cpu, text + 2), 8, ACCESS_FETCH)));
    if ((cpu->psw.mode & MODE_WAIT) == 0) {
        cpu->refusal.exception = 0;
    }
    return cpu->psw.address;
}

INSTRUCTION(SSM) {
    require_supervisor(cpu);
    cpu->psw.system_mask = access_fetch8(cpu, based_address(cpu, text + 2));
    if (psw_has_pending(cpu)) {
        cpu->deadline = 0;
    }
    return at + 4;
}

static uint32_t keyed_block(Cpu *cpu, const uint8_t *text) {
    const uint32_t address = cpu->general[second_field(text)] & ADDRESS_MASK;
    require_supervisor(cpu);
    if (address % 16 != 0) {
        psw_raise(cpu, EXCEPTION_SPECIFICATION);
    }
    if (address >= cpu->storage.size) {
        psw_raise(cpu, EXCEPTION_ADDRESSING);
    }
    return address / STORAGE_BLOCK_SIZE;
}

INSTRUCTION(SSK) {
    const uint8_t key = cpu->general[first_field(text)] & KEY_BITS;
    storage_set_key(&cpu->storage, keyed_block(cpu, text), key);
    cpu->fetch_protection_used |= (key & STORAGE_FETCH_PROTECTED) != 0;
    psw_review_protection(cpu);
    return at + 2;
}

INSTRUCTION(ISK) {
    uint32_t *general = &cpu->general[first_field(text)];
    *general = (*general & ~0xFFU) | cpu->storage.keys[keyed_block(cpu, text)];
    return at + 2;
}

/* The direct-control feature is not a part of the universal set. */
SEQUENTIAL(RDD, 4, ((void)text, psw_raise(cpu, EXCEPTION_OPERATION)))
SEQUENTIAL(WRD, 4, ((void)text, psw_raise(cpu, EXCEPTION_OPERATION)))

/* Whether nothing but this processor acts before the deadline that it had. */
static bool is_undisturbed(const Cpu *cpu, Time deadline) {
    const Machine *machine = &cpu->machine;
    return machine->state == MACHINE_RUNNING && machine_deadline(machine) == deadline &&
           room_runs_alone(machine) && !psw_has_pending(cpu);
}

static void input_output(Cpu *cpu, const uint8_t *text, IoInstruction instruction) {
    const uint16_t whole = (uint16_t)based_address(cpu, text + 2);
    const uint16_t address = whole & UNIT_ADDRESS_MASK;
    require_supervisor(cpu);
    if (cpu->is_370 && whole != address) {
        cpu->psw.condition = NOT_OPERATIONAL;
        return;
    }
    const Time deadline = cpu->deadline;
    psw_synchronise(cpu);
    const IoAnswer answer = channels_perform(cpu->channels, instruction, address);
    waiting_take_answer(cpu, answer, cpu->psw.address);
    if (answer.unchanged && (instruction == IO_TEST || instruction == IO_TEST_CHANNEL) &&
        is_undisturbed(cpu, deadline)) {
        cpu->deadline = deadline;
    }
}

SEQUENTIAL(SIO, 4, input_output(cpu, text, IO_START))
SEQUENTIAL(TIO, 4, input_output(cpu, text, IO_TEST))
SEQUENTIAL(HIO, 4, input_output(cpu, text, IO_HALT))
SEQUENTIAL(TCH, 4, input_output(cpu, text, IO_TEST_CHANNEL))
