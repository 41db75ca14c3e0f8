#include "sim/s360/linkage.h"

#include "lib/base/bytes.h"
#include "sim/s360/access.h"
#include "sim/s360/instruction.h"

enum {
    PARAMETER_REGISTER = 1,
    SAVE_AREA_REGISTER = 13,
    RETURN_REGISTER = 14,
    ENTRY_REGISTER = 15,
    LONGEST_LIST = 512, /* of parameters, within the code */
    CONSTANT_SIZE = 8,

    EXTERNAL_OLD_PSW = 24,
    CALL_OLD_PSW = 32,
    IO_OLD_PSW = 56,
    NEW_PSW_DISTANCE = 64,
    PSW_SIZE = 8,
    RX_SIZE = 4,
    RR_SIZE = 2,
};

static uint32_t address_in_psw(const Cpu *cpu, uint32_t at) {
    return bytes_load32(cpu->storage.bytes + at + PSW_SIZE / 2) & ADDRESS_MASK;
}

static bool is_handler(const Cpu *cpu, uint32_t address) {
    for (uint32_t old = EXTERNAL_OLD_PSW; old <= IO_OLD_PSW; old += PSW_SIZE) {
        if (address_in_psw(cpu, old + NEW_PSW_DISTANCE) == address) {
            return true;
        }
    }
    return false;
}

/* Macros branch around their constants with a BAL, to get the address of those. */
static bool passes_constants(const uint8_t *text, uint32_t distance) {
    const uint32_t link = first_field(text);
    return link <= PARAMETER_REGISTER || link == SAVE_AREA_REGISTER
               ? distance <= LONGEST_LIST
               : distance == 0 || (link == ENTRY_REGISTER && distance <= CONSTANT_SIZE);
}

static Flow call_of(uint32_t at, uint32_t length, uint32_t target) {
    const uint32_t next = at + length;
    return (Flow){FLOW_CALL, target, next, next + 2 * SKIPPED_WORDS, next, .origin = at};
}

static bool follows_call(const Cpu *cpu, uint32_t address) {
    if (address < RX_SIZE || address > cpu->storage.size) {
        return false;
    }
    const uint8_t *rx = cpu->storage.bytes + address - RX_SIZE;
    const uint8_t *rr = cpu->storage.bytes + address - RR_SIZE;
    return rx[0] == S360_OP_BAL || rx[0] == S360_OP_BAS ||
           ((rr[0] == S360_OP_BALR || rr[0] == S360_OP_BASR) && second_field(rr) != 0);
}

static Flow return_if_taken(const Cpu *cpu, const uint8_t *text, uint32_t target, uint32_t link) {
    const bool taken = (first_field(text) << cpu->psw.condition & 8) != 0;
    return (Flow){taken ? FLOW_RETURN : FLOW_ONWARD, target, .link = link};
}

/* B 4(,14) and B 4(14) return, and a branch on a base register does not. */
static Flow flow_of_branch(const Cpu *cpu, const uint8_t *text) {
    const uint32_t numbers[] = {text[2] >> 4U, second_field(text)};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const uint32_t link = cpu->general[numbers[i]] & ADDRESS_MASK;
        const uint32_t target = indexed_address(cpu, text);
        if (numbers[i] != 0 && follows_call(cpu, link)) {
            return return_if_taken(cpu, text, target, link);
        }
    }
    const bool usual = numbers[0] == RETURN_REGISTER || numbers[1] == RETURN_REGISTER;
    return (Flow){.kind = usual ? FLOW_ONWARD : FLOW_PLAIN};
}

static Flow flow_of_instruction(const Cpu *cpu, const uint8_t *text, uint32_t at) {
    const Flow plain = {.kind = FLOW_PLAIN};
    const Flow onward = {.kind = FLOW_ONWARD};
    const bool stays = second_field(text) == 0;
    uint32_t target = cpu->general[second_field(text)] & ADDRESS_MASK;
    switch (text[0]) {
    case S360_OP_BALR:
    case S360_OP_BASR:
        return stays ? plain : call_of(at, RR_SIZE, target);
    case S360_OP_BAL:
    case S360_OP_BAS:
        target = indexed_address(cpu, text);
        return passes_constants(text, target - at - RX_SIZE) ? onward
                                                             : call_of(at, RX_SIZE, target);
    case S360_OP_BCR:
        return stays ? plain : return_if_taken(cpu, text, target, target);
    case S360_OP_BC:
        return flow_of_branch(cpu, text);
    case S360_OP_LPSW:
        target = based_address(cpu, text + 2);
        if (target + PSW_SIZE > cpu->storage.size) {
            return onward;
        }
        return (Flow){FLOW_RETURN, .target = address_in_psw(cpu, target)};
    default:
        return plain;
    }
}

Flow linkage_flow(const Machine *machine) {
    const Cpu *cpu = (const Cpu *)machine;
    const uint32_t at = cpu->psw.address;
    if (at >= cpu->storage.size ||
        at + s360_instruction_length(cpu->storage.bytes[at]) > cpu->storage.size) {
        return (Flow){.kind = FLOW_ONWARD};
    }
    const Flow flow = flow_of_instruction(cpu, cpu->storage.bytes + at, at);
    if (flow.kind == FLOW_PLAIN && is_handler(cpu, at)) {
        return (Flow){.kind = FLOW_ONWARD};
    }
    return flow;
}

/* A small program waits with an LPSW, and has its new PSW lead to the next instruction. */
static bool goes_on_after_wait(const Cpu *cpu) {
    const uint32_t at = cpu->psw.address;
    if (at < RX_SIZE || at > cpu->storage.size ||
        cpu->storage.bytes[at - RX_SIZE] != S360_OP_LPSW) {
        return false;
    }
    const uint32_t psw = based_address(cpu, cpu->storage.bytes + at - 2);
    return psw + PSW_SIZE <= cpu->storage.size && (cpu->storage.bytes[psw + 1] & MODE_WAIT) != 0 &&
           address_in_psw(cpu, psw) == cpu->chain.address && psw > IO_OLD_PSW;
}

/* Only supervisor calls nest: any other handler that is entered again has not meant to return. */
Flow linkage_arrival(const Machine *machine) {
    const Cpu *cpu = (const Cpu *)machine;
    const InterruptionChain *chain = &cpu->chain;
    if (chain->cause == NULL || chain->end != machine->now || goes_on_after_wait(cpu)) {
        return (Flow){.kind = FLOW_PLAIN};
    }
    const bool called = !chain->program &&
                        address_in_psw(cpu, CALL_OLD_PSW) == chain->address + 2 &&
                        address_in_psw(cpu, CALL_OLD_PSW + NEW_PSW_DISTANCE) == cpu->psw.address;
    const uint32_t reach = called || chain->program ? LONGEST_INSTRUCTION + 2 * SKIPPED_WORDS : 0;
    return (Flow){.kind = FLOW_CALL,
                  .target = cpu->psw.address,
                  .from = chain->address,
                  .to = chain->address + reach,
                  .lodging = called ? 0 : cpu->psw.address + 1,
                  .origin = chain->address,
                  .cause = chain->cause};
}
