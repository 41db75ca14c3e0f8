#include "sim/s360/operands.h"

#include <string.h>

#include "lib/isa/s360.h"
#include "sim/s360/access.h"
#include "sim/s360/instruction.h"

typedef struct Finding {
    const Cpu *cpu;
    const S360Instruction *instruction;
    uint8_t text[LONGEST_INSTRUCTION];
    MachineOperands *operands;
} Finding;

static bool fetch(Finding *finding, uint32_t address) {
    const Storage *storage = &finding->cpu->storage;
    if (address % 2 != 0 || address >= storage->size ||
        address + s360_instruction_length(storage->bytes[address]) > storage->size) {
        return false;
    }
    memcpy(finding->text, storage->bytes + address,
           s360_instruction_length(storage->bytes[address]));
    finding->instruction = s360_decode(finding->text);
    return finding->instruction != NULL;
}

static MachineOperand *add(const Finding *finding, MachineOperand operand) {
    MachineOperands *operands = finding->operands;
    operands->items[operands->count] = operand;
    return &operands->items[operands->count++];
}

/* The monitor numbers the floating-point registers after the general ones. */
static void add_register(const Finding *finding, uint32_t number, uint32_t pair_flag) {
    const uint32_t flags = finding->instruction->flags;
    const bool floats = (flags & S360_FLOAT) != 0;
    const uint32_t index = floats ? GENERAL_REGISTER_COUNT + number / 2 : number;
    const bool paired = (flags & pair_flag) != 0 && index % 2 == 0;
    if (index < GENERAL_REGISTER_COUNT + FLOAT_REGISTER_COUNT) {
        add(finding, (MachineOperand){.is_register = true, .at = index, .count = paired ? 2 : 1});
    }
}

static uint32_t boundary_of(const S360Instruction *instruction) {
    return (instruction->flags & S360_DOUBLE) != 0 ? 8
           : (instruction->flags & S360_FULL) != 0 ? 4
           : (instruction->flags & S360_HALF) != 0 ? 2
                                                   : 1;
}

/* It is as long as its boundary, times `count`. */
static void add_word(const Finding *finding, uint32_t address, uint32_t count) {
    static const char *const remarks[] = {
        [2] = "not on a halfword boundary",
        [4] = "not on a fullword boundary",
        [8] = "not on a doubleword boundary",
    };
    const uint32_t boundary = boundary_of(finding->instruction);
    const uint8_t opcode = finding->text[0];
    const bool only_address = (finding->instruction->flags & S360_BRANCH) != 0 ||
                              opcode == S360_OP_LA ||
                              (opcode >= S360_OP_SIO && opcode <= S360_OP_TCH);
    const bool misplaced = address % boundary != 0 && !finding->cpu->is_370;
    add(finding, (MachineOperand){.at = address,
                                  .count = only_address ? 0 : boundary * count,
                                  .remark = misplaced ? remarks[boundary] : NULL});
}

static bool is_packed(const Storage *storage, const MachineOperand *operand) {
    for (uint32_t i = 0; i < operand->count && operand->at + i < storage->size; i++) {
        const uint8_t byte = storage->bytes[operand->at + i];
        if (byte >> 4 > 9 || ((byte & 0xF) > 9) != (i + 1 == operand->count)) {
            return false;
        }
    }
    return true;
}

static void check_packed(const Finding *finding, MachineOperand *operand) {
    if (operand->remark == NULL && !is_packed(&finding->cpu->storage, operand)) {
        operand->remark = "not packed decimal";
    }
}

static void add_fields(const Finding *finding) {
    const uint8_t *text = finding->text;
    const S360Form form = finding->instruction->form;
    const uint32_t first = (form == S360_SS ? text[1] : first_field(text)) + 1U;
    MachineOperand *one =
        add(finding, (MachineOperand){.at = based_address(finding->cpu, text + 2), .count = first});
    if (form == S360_SS_ROUND) {
        check_packed(finding, one);
        return;
    }
    MachineOperand *other =
        add(finding, (MachineOperand){.at = based_address(finding->cpu, text + 4),
                                      .count = form == S360_SS ? first : second_field(text) + 1U});
    if (text[0] > S360_OP_ZAP) {
        check_packed(finding, one);
    }
    if (text[0] >= S360_OP_ZAP) {
        check_packed(finding, other);
    }
}

static void add_operands(const Finding *finding) {
    const uint8_t *text = finding->text;
    const S360Form form = finding->instruction->form;
    const bool multiple = text[0] == S360_OP_LM || text[0] == S360_OP_STM;
    if (form == S360_RR || form == S360_RR_ONE || form == S360_RX || form == S360_RS ||
        form == S360_RS_MASK || form == S360_RS_SHIFT) {
        add_register(finding, first_field(text), S360_PAIR);
    }
    const bool stays =
        second_field(text) == 0 &&
        ((text[0] >= S360_OP_BALR && text[0] <= S360_OP_BCR) || text[0] == S360_OP_BASR);
    if ((form == S360_RR || form == S360_RR_MASK || form == S360_RS) && !stays) {
        add_register(finding, second_field(text), S360_SECOND_PAIR);
    }
    if (form == S360_RX || form == S360_RX_MASK) {
        add_word(finding, indexed_address(finding->cpu, text), 1);
    } else if (form == S360_RS || form == S360_RS_MASK || form == S360_SI || form == S360_S) {
        add_word(finding, based_address(finding->cpu, text + 2),
                 multiple ? ((second_field(text) - first_field(text)) & 0xFU) + 1 : 1);
    } else if (s360_instruction_length(text[0]) == LONGEST_INSTRUCTION) {
        add_fields(finding);
    }
    if (text[0] == S360_OP_CVB) {
        check_packed(finding, &finding->operands->items[1]);
    }
}

void operands_find(const Machine *machine, uint32_t address, MachineOperands *operands) {
    const Cpu *cpu = (const Cpu *)machine;
    Finding finding = {.cpu = cpu, .operands = operands};
    *operands = (MachineOperands){0};
    if (!fetch(&finding, address)) {
        return;
    }
    Finding subject = finding;
    if (finding.text[0] == S360_OP_EX && fetch(&subject, indexed_address(cpu, finding.text))) {
        const uint32_t number = first_field(finding.text);
        subject.text[1] |= number == 0 ? 0 : (uint8_t)cpu->general[number];
        finding = subject;
    }
    add_operands(&finding);
}
