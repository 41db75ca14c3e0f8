#include "sim/s360/plain.h"

#include "sim/s360/access.h"
#include "sim/s360/diagnose.h"
#include "sim/s360/s370.h"

const Instruction plain_instructions[256] = {
#define INSTRUCTION_ROW(mnemonic, opcode, form, flags) [opcode] = instruction_##mnemonic,
    S360_INSTRUCTIONS(INSTRUCTION_ROW)
#undef INSTRUCTION_ROW
};

uint32_t plain_execute_other(Cpu *cpu, const uint8_t *text, uint32_t at) {
    return (text[0] == DIAGNOSE_OPCODE ? diagnose_execute : s370_execute)(cpu, text, at);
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
    return plain_dispatch(cpu, subject, at + 4 - s360_instruction_length(subject[0]));
}

/* An instruction that cannot be fetched counts as one halfword long. */
void plain_step(Cpu *cpu) {
    const uint32_t at = cpu->psw.address;
    const uint8_t *text = cpu->storage.bytes;
    uint8_t copy[LONGEST_INSTRUCTION] = {0};
    cpu->machine.now += TIME_RR;
    if (at % 2 == 0 && access_is_open(cpu, at, LONGEST_INSTRUCTION)) {
        text += at;
    } else {
        cpu->opcode = 0;
        access_instruction(cpu, at, copy);
        text = copy;
    }
    cpu->opcode = text[0];
    cpu->machine.now += instruction_time(text[0]) - TIME_RR;
    cpu->psw.address = plain_dispatch(cpu, text, at) & ADDRESS_MASK;
}
