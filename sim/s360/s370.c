#include "sim/s360/s370.h"

#include "sim/s360/access.h"
#include "sim/s360/instruction.h"

enum {
    PROGRAM_OLD_PSW = 40,
    TOD_UNITS = 4096, /* in a microsecond, which is bit 51 */
};

static const Instruction instructions[256] = {
#define ROW(mnemonic) [S360_OP_##mnemonic] = instruction_##mnemonic
    ROW(BAS), ROW(BASR), ROW(MC),   ROW(CS),   ROW(CDS),   ROW(CLM), ROW(STCM),
    ROW(ICM), ROW(MVCL), ROW(CLCL), ROW(SRP),  ROW(MVCIN), ROW(AXR), ROW(SXR),
    ROW(MXR), ROW(MXDR), ROW(MXD),  ROW(LRDR), ROW(LRER),
#undef ROW
};

/* The masks that would let a class through are in a control register, and so always zero. */
INSTRUCTION(MC) {
    if (first_field(text) != 0) {
        psw_raise(cpu, EXCEPTION_SPECIFICATION);
    }
    return at + 4;
}

/* The clock counts the room's time. No instruction is quick enough to see one value twice. */
INSTRUCTION(STCK) {
    const Time now = cpu->machine.now;
    access_store(cpu, based_address(cpu, text + 2), 8,
                 now / MICROSECOND * TOD_UNITS + now % MICROSECOND * TOD_UNITS / MICROSECOND);
    cpu->psw.condition = 0;
    cpu->deadline = 0; /* a loop that reads the clock must not be taken for idle */
    return at + 4;
}

static NEVER_RETURNS void refuse(Cpu *cpu, ProgramException exception, uint16_t operation) {
    cpu->refusal = (Refusal){exception, operation, cpu->psw.address};
    psw_raise(cpu, exception);
}

uint32_t s370_execute(Cpu *cpu, const uint8_t *text, uint32_t at) {
    const uint16_t operation = bytes_load16(text);
    const Instruction instruction =
        operation == S360_OP_STCK ? instruction_STCK : instructions[text[0]];
    if (cpu->is_370 && instruction != NULL) {
        return instruction(cpu, text, at);
    }
    if (s360_decode(text) == NULL) {
        psw_raise(cpu, EXCEPTION_OPERATION);
    }
    if (cpu->is_370 && (cpu->psw.mode & MODE_PROBLEM) != 0) {
        psw_raise(cpu, EXCEPTION_PRIVILEGED);
    }
    refuse(cpu, EXCEPTION_OPERATION, operation);
}

void s370_allow_unaligned(Cpu *cpu) {
    if (!cpu->is_370) {
        refuse(cpu, EXCEPTION_SPECIFICATION, 0);
    }
}

/* The refusal must be the last program interruption, and no LPSW may have gone on from it. A
 * handler that then comes to a wait at 0, the ordinary end, has dealt with it. */
static bool ends_by_refusal(const Cpu *cpu) {
    const uint64_t old = bytes_load64(cpu->storage.bytes + PROGRAM_OLD_PSW);
    const uint32_t address = ((uint32_t)old - 2 * ((uint32_t)old >> 30)) & ADDRESS_MASK;
    if (cpu->machine.failed && cpu->refusal.exception != 0 && cpu->chain.unhandled &&
        cpu->chain.address == cpu->refusal.address) {
        return true;
    }
    if (cpu->refusal.exception == 0 || (uint16_t)(old >> 32) != cpu->refusal.exception ||
        address != cpu->refusal.address) {
        return false;
    }
    const bool at_new_psw = cpu->chain.program && cpu->machine.now <= cpu->chain.end + TIME_OTHER;
    const bool in_disabled_wait = (cpu->psw.mode & MODE_WAIT) != 0 && cpu->psw.system_mask == 0;
    return cpu->machine.failed || at_new_psw || (in_disabled_wait && cpu->psw.address != 0);
}

void s370_explain_end(const Machine *machine, Buffer *text) {
    const Cpu *cpu = (const Cpu *)machine;
    if (!ends_by_refusal(cpu)) {
        return;
    }
    uint8_t operation[2];
    bytes_store16(operation, cpu->refusal.operation);
    const S360Instruction *instruction = s360_decode(operation);
    if (instruction == NULL) {
        buffer_printf(text,
                      "; the instruction at %06X has an operand off its boundary, which "
                      "needs model=370",
                      cpu->refusal.address);
    } else {
        buffer_printf(text, "; %s at %06X is %s", instruction->mnemonic, cpu->refusal.address,
                      (instruction->flags & S360_PRIVILEGED) == 0
                          ? "an instruction of the System/370, and needs model=370"
                          : "a privileged instruction of the System/370, which is not simulated");
    }
}
