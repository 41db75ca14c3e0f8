#include "sim/monitor/link_words.h"

#include "lib/isa/pdp8.h"
#include "sim/monitor/sources.h"

enum {
    HALT = 07402,
    LONGEST_SUM = 3, /* words from a TAD of the link to the DCA that ends a skip over arguments */
};

static uint32_t word_at(const Machine *machine, uint32_t address) {
    return address < machine->storage_size ? (uint32_t)machine->type->read(machine, address) : 0;
}

/* Whether the word at `at`, on the link's page, is that instruction on it. */
static bool refers(const Machine *machine, uint32_t at, uint32_t opcode, uint32_t mode,
                   uint32_t link) {
    const uint32_t word = word_at(machine, at);
    const bool on_page_zero = (link & PDP8_WORD_MASK) <= PDP8_OFFSET_MASK;
    return (on_page_zero ? word | PDP8_CURRENT_PAGE : word) ==
           (opcode << PDP8_OPCODE_SHIFT | mode | PDP8_CURRENT_PAGE | (link & PDP8_OFFSET_MASK));
}

/* Whether a label is there; `*is_zero` tells how its word was assembled. */
static bool has_label(const Target *target, uint32_t address, bool *is_zero) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->symbols.count; j++) {
            const ObjectSymbol *symbol = &program->symbols.items[j];
            if (symbol->section != OBJECT_NO_SECTION && symbol->value == address) {
                const Section *section = program->sections.items[symbol->section];
                const uint32_t offset = address - section->address;
                *is_zero = object_word(program, section, offset) == 0;
                return true;
            }
        }
    }
    return false;
}

static bool page_refers(const Target *target, uint32_t opcode, uint32_t mode, uint32_t link) {
    for (uint32_t at = link & ~(uint32_t)PDP8_OFFSET_MASK; at <= (link | PDP8_OFFSET_MASK); at++) {
        if (refers(target->machine, at, opcode, mode, link) &&
            sources_use(target, at) == USE_CODE) {
            return true;
        }
    }
    return false;
}

/* An instruction that the program itself fills in is written like a link word. */
static bool may_be_executed(const Target *target, uint32_t address) {
    const uint32_t before = word_at(target->machine, address - 1);
    return page_refers(target, PDP8_JMP, 0, address) || page_refers(target, PDP8_DCA, 0, address) ||
           (sources_use(target, address - 1) == USE_CODE && before != HALT &&
            before >> PDP8_OPCODE_SHIFT != PDP8_JMP);
}

/* Failing a call or a return on its page, it is a labelled 0 before code that has no label. */
bool link_words_is_at(const Target *target, uint32_t address) {
    bool is_zero = false;
    if (target->machine->type->link_words == 0 || sources_use(target, address + 1) != USE_CODE) {
        return false;
    }
    return page_refers(target, PDP8_JMS, 0, address) ||
           page_refers(target, PDP8_JMP, PDP8_INDIRECT, address) ||
           (sources_use(target, address) == USE_DATA && has_label(target, address, &is_zero) &&
            is_zero && !has_label(target, address + 1, &is_zero) &&
            !may_be_executed(target, address));
}

static bool pushes(uint32_t word) {
    const uint32_t opcode = word >> PDP8_OPCODE_SHIFT;
    return opcode == PDP8_JMS || (opcode == PDP8_DCA && (word & PDP8_INDIRECT) != 0);
}

bool link_words_is_stacked(const Machine *machine, uint32_t entry) {
    const uint32_t link = entry - 1;
    uint32_t sum_end = 0;
    for (uint32_t at = entry; machine->type->link_words > 0 && at <= (link | PDP8_OFFSET_MASK);
         at++) {
        if (refers(machine, at, PDP8_TAD, 0, link)) {
            sum_end = at + LONGEST_SUM;
            if (pushes(word_at(machine, at + 1))) {
                return true;
            }
        } else if (at > sum_end && refers(machine, at, PDP8_DCA, 0, link)) {
            return true;
        }
    }
    return false;
}

bool link_words_is_saved(const Machine *machine, const Flow *call) {
    if (call->cause != NULL || !link_words_is_stacked(machine, call->target)) {
        return false;
    }
    for (uint32_t at = 0; at < machine->storage_size; at++) {
        if (((word_at(machine, at) - call->from) & PDP8_WORD_MASK) <= call->to - call->from &&
            at + 1 != call->target) {
            return true;
        }
    }
    return false;
}
