#include "sim/debug/operands.h"

#include "sim/debug/landmarks.h"
#include "sim/monitor/radix.h"

enum {
    SHOWN_WORDS = 16,
};

static ShownOperand register_operand(Arena *arena, const Machine *machine, uint32_t index) {
    const Register *row = machine->type->registers;
    uint32_t member = index;
    for (; member >= MAXIMUM(row->count, 1); row++) {
        member -= MAXIMUM(row->count, 1);
    }
    return (ShownOperand){row->count == 0 ? row->name : cells_member_name(arena, row, member),
                          values_of_register(machine, index), NULL};
}

static ShownOperand storage_operand(Arena *arena, const Target *target,
                                    const MachineOperand *operand) {
    const Machine *machine = target->machine;
    const bool outside = operand->at + operand->count > machine->storage_size;
    if (operand->count == 0 || outside) {
        return (ShownOperand){"address",
                              {VALUE_ADDRESS, .number = operand->at},
                              operand->count > 0 ? "past the end of storage" : NULL};
    }
    Buffer name = buffer_make(arena);
    buffer_append_byte(&name, '[');
    radix_append_address(&name, machine, operand->at);
    buffer_append_byte(&name, ' ');
    name.size -= !landmarks_append(&name, target, operand->at);
    buffer_append_byte(&name, ']');
    return (ShownOperand){
        buffer_text(&name),
        {VALUE_BITS, true, cells_of_storage(machine, operand->at, operand->count), .number = 0},
        operand->remark};
}

ShownOperands operands_of(Arena *arena, const Target *target, uint32_t address) {
    const Machine *machine = target->machine;
    MachineOperands operands = {0};
    ShownOperands shown = {0};
    if (machine->type->operands != NULL) {
        machine->type->operands(machine, address, &operands);
    }
    for (size_t i = 0; i < operands.count; i++) {
        const MachineOperand *operand = &operands.items[i];
        const bool again = i > 0 && operand[-1].is_register && operand[-1].at == operand->at &&
                           operand[-1].count >= operand->count;
        for (uint32_t j = 0; operand->is_register && !again && j < operand->count; j++) {
            VECTOR_PUSH(arena, &shown, register_operand(arena, machine, operand->at + j));
        }
        if (!operand->is_register) {
            VECTOR_PUSH(arena, &shown, storage_operand(arena, target, operand));
        }
    }
    return shown;
}

void operands_append(Buffer *text, const Target *target, uint32_t address) {
    Arena scratch = arena_make(text->arena->exhausted);
    const ShownOperands operands = operands_of(&scratch, target, address);
    for (size_t i = 0; i < operands.count; i++) {
        const ShownOperand *operand = &operands.items[i];
        Value value = operand->value;
        buffer_printf(text, "%s%s ", i == 0 ? "" : ", ", operand->name);
        if (value.has_cell) {
            value.type = VALUE_BITS;
        }
        if (value.cell.words > SHOWN_WORDS) {
            value.cell = cells_of_storage(target->machine, value.cell.index, SHOWN_WORDS);
        }
        values_append(text, target, &value);
        buffer_append_text(text, operand->value.cell.words > SHOWN_WORDS ? " ..." : "");
        if (operand->remark != NULL) {
            buffer_printf(text, " (%s)", operand->remark);
        }
    }
    arena_release(&scratch);
}
