/* Branches. Each takes its target before it changes a register. */
#include "sim/s360/branch.h"

#include "sim/s360/instruction.h"
#include "sim/s360/waiting.h"

/* Register 0 as R2 means no branch. */
static inline uint32_t register_target(const Cpu *cpu, const uint8_t *text, uint32_t next) {
    return second_field(text) == 0 ? next : cpu->general[second_field(text)] & ADDRESS_MASK;
}

static inline bool selected(const Cpu *cpu, const uint8_t *text) {
    return (first_field(text) << cpu->psw.condition & 8) != 0;
}

static inline uint32_t branch_on_condition(Cpu *cpu, uint32_t target, uint32_t at) {
    if (UNLIKELY(target == at)) {
        waiting_branch_to_itself(cpu, at);
    }
    return target;
}

INSTRUCTION(BC) {
    return selected(cpu, text) ? branch_on_condition(cpu, indexed_address(cpu, text), at) : at + 4;
}

INSTRUCTION(BCR) {
    return selected(cpu, text) ? branch_on_condition(cpu, register_target(cpu, text, at + 2), at)
                               : at + 2;
}

static inline uint32_t link(Cpu *cpu, const uint8_t *text, uint32_t target, uint32_t next) {
    cpu->general[first_field(text)] = link_word(cpu, s360_instruction_length(cpu->opcode), next);
    return target;
}

INSTRUCTION(BAL) {
    return link(cpu, text, indexed_address(cpu, text), at + 4);
}

INSTRUCTION(BALR) {
    return link(cpu, text, register_target(cpu, text, at + 2), at + 2);
}

static inline uint32_t save(Cpu *cpu, const uint8_t *text, uint32_t target, uint32_t next) {
    cpu->general[first_field(text)] = next & ADDRESS_MASK;
    return target;
}

INSTRUCTION(BAS) {
    return save(cpu, text, indexed_address(cpu, text), at + 4);
}

INSTRUCTION(BASR) {
    return save(cpu, text, register_target(cpu, text, at + 2), at + 2);
}

static inline uint32_t count_down(Cpu *cpu, const uint8_t *text, uint32_t target, uint32_t next) {
    return --cpu->general[first_field(text)] != 0 ? target : next;
}

INSTRUCTION(BCT) {
    return count_down(cpu, text, indexed_address(cpu, text), at + 4);
}

INSTRUCTION(BCTR) {
    return count_down(cpu, text, register_target(cpu, text, at + 2), at + 2);
}

static inline uint32_t branch_on_index(Cpu *cpu, const uint8_t *text, bool high, uint32_t next) {
    const uint32_t target = based_address(cpu, text + 2);
    return step_index(cpu, first_field(text), second_field(text)) == high ? target : next;
}

INSTRUCTION(BXH) {
    return branch_on_index(cpu, text, true, at + 4);
}

INSTRUCTION(BXLE) {
    return branch_on_index(cpu, text, false, at + 4);
}
