#include "sim/x300/fields.h"

#include "lib/isa/x300.h"
#include "sim/x300/core.h"

static bool find(const Machine *machine, const char *name, uint32_t member, uint32_t *index) {
    *index = member;
    for (const Register *row = machine->type->registers; name != NULL && row->name != NULL; row++) {
        if (strcmp(row->name, name) == 0) {
            return member < MAXIMUM(row->count, 1);
        }
        *index += MAXIMUM(row->count, 1);
    }
    return false;
}

static bool find_operand(const Machine *machine, uint32_t operand, const char *port,
                         uint32_t *index) {
    static const char *const names[X300_REGISTER_COUNT] = {"aux", "r1",  "r2",  "r3",  "r4",  "r5",
                                                           "r6",  "ivl", "ovf", "r11", "r12", "r13",
                                                           "r14", "r15", "r16", "ivr"};
    const bool right = (operand & X300_RIGHT_BANK) != 0;
    if (!x300_is_bus(operand)) {
        return find(machine, names[operand], 0, index);
    }
    if (!find(machine, right ? "ivr" : "ivl", 0, index)) {
        return find(machine, port, 0, index);
    }
    return find(machine, right ? "right" : "left",
                (uint32_t)machine->type->read_register(machine, *index), index);
}

static void add(const Machine *machine, uint32_t operand, const char *port,
                MachineOperands *operands) {
    uint32_t index = 0;
    bool is_new = find_operand(machine, operand, port, &index);
    for (size_t i = 0; i < operands->count; i++) {
        is_new &= operands->items[i].at != index;
    }
    if (is_new) {
        operands->items[operands->count++] = (MachineOperand){true, index, 1, NULL};
    }
}

void fields_find_with_ports(const Machine *machine, uint32_t address, const char *const ports[2],
                            MachineOperands *operands) {
    const X300Fields fields =
        x300_decode((uint16_t)machine->type->read(machine, address % X300_PROGRAM_SIZE));
    *operands = (MachineOperands){0};
    if (fields.opcode != X300_JMP) {
        add(machine, fields.source, ports[fields.opcode == X300_XMIT], operands);
    }
    if (fields.opcode > X300_MOVE && fields.opcode < X300_XEC) {
        add(machine, X300_AUX, NULL, operands);
    }
    if (fields.opcode < X300_XEC) {
        add(machine, fields.destination, ports[1], operands);
    }
}

void fields_find_operands(const Machine *machine, uint32_t address, MachineOperands *operands) {
    fields_find_with_ports(machine, address, (const char *const[]){NULL, NULL}, operands);
}
