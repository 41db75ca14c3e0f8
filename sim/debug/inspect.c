#include "sim/debug/inspect.h"

#include <inttypes.h>
#include <string.h>

#include "sim/debug/operands.h"
#include "sim/monitor/cells.h"
#include "sim/monitor/names.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"

enum {
    LINE_WIDTH = 64,
    WORDS_WIDTH = 14,
    USUAL_INSTRUCTIONS = 10,
};

static void append_register(Buffer *text, const Machine *machine, const char *name,
                            NamedRegister which) {
    buffer_printf(text, "%s%-3s ", text->size == 0 ? "" : "  ", name);
    radix_append_number(text, machine, machine->type->read_register(machine, which.index),
                        which.bits);
}

/* Of an array, only the members that are not zero. */
bool inspect_registers(Desk *desk, Call *call) {
    const Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    const Machine *machine = target->machine;
    NamedRegister which = {0};
    for (const Register *row = machine->type->registers;
         row->name != NULL && !cells_is_signal(machine, (Cell){.index = (uint32_t)which.index});
         row++) {
        which.bits = row->bits;
        for (uint32_t i = 0; i < MAXIMUM(row->count, 1); i++, which.index++) {
            if (row->count != 0 && machine->type->read_register(machine, which.index) == 0) {
                continue;
            }
            if (desk->text.size + row->bits / 4 >= LINE_WIDTH - 4) {
                desk_answer(desk);
            }
            append_register(&desk->text, machine,
                            row->count == 0 ? row->name : cells_member_name(call->arena, row, i),
                            which);
        }
    }
    desk_answer(desk);
    if (machine->type->describe_signals != NULL) {
        machine->type->describe_signals(machine, &desk->text);
        desk_answer(desk);
    }
    return true;
}

uint32_t inspect_append_instruction(Buffer *text, const Target *target, uint32_t address) {
    const Machine *machine = target->machine;
    radix_append_address(text, machine, address);
    buffer_append_text(text, "  ");
    if (address >= machine->storage_size) {
        buffer_append_text(text, "past the end of storage");
        return 1;
    }
    const size_t start = text->size;
    const uint32_t length = machine->type->disassemble(machine, address, text);
    text->size = start;
    for (uint32_t i = 0; i < length; i++) {
        radix_append_number(text, machine, machine->type->read(machine, address + i),
                            machine->type->word_bits);
    }
    buffer_append_fill(text, ' ',
                       machine->type->word_bits == 8 ? start + WORDS_WIDTH - text->size : 2);
    machine->type->disassemble(machine, address, text);
    sources_append_place(text, target, address);
    return length;
}

void inspect_append_source(Buffer *text, const Target *target, uint32_t address, bool operands) {
    const size_t start = text->size;
    sources_append_text(text, target, address);
    const size_t end = text->size;
    if (operands) {
        buffer_append_text(text, end > start ? "\n          " : "; ");
        const size_t first = text->size;
        operands_append(text, target, address);
        text->size = text->size == first ? end : text->size;
    }
}

uint32_t inspect_show_instruction(Desk *desk, const Target *target, uint32_t address) {
    const uint32_t length = inspect_append_instruction(&desk->text, target, address);
    sources_append_text(&desk->text, target, address);
    desk_answer(desk);
    return length;
}

bool inspect_disassemble(Desk *desk, Call *call) {
    const Target *target = call_target(call, 0);
    uint32_t from = target == NULL ? 0 : target->machine->type->location(target->machine);
    uint32_t to = 0;
    if (target == NULL || (call->words.count > 1 && !call_range(call, target, &from, &to))) {
        return false;
    }
    const bool counted = call->words.count < 3;
    for (uint32_t shown = 0; from < target->machine->storage_size &&
                             (counted ? shown < USUAL_INSTRUCTIONS : from <= to);
         shown++) {
        from += inspect_show_instruction(desk, target, from);
    }
    return true;
}

/* {NAME} stands for a register, in decimal. */
static bool report_message(const Target *target, const char *message) {
    const Machine *machine = target->machine;
    Buffer text = buffer_make(target->job->arena);
    for (; *message != '\0'; message++) {
        const Span name = {message + 1, *message == '{' ? strcspn(message + 1, "}") : 0};
        NamedRegister which;
        if (name.length > 0 && name.text[name.length] == '}' &&
            names_find_register(machine, name, &which)) {
            buffer_printf(&text, "%" PRIu64, machine->type->read_register(machine, which.index));
            message += name.length + 1;
        } else {
            buffer_append_byte(&text, (uint8_t)*message);
        }
    }
    return diag_fail(target->job->diag, (Place){0}, "%s", buffer_text(&text));
}

bool inspect_assert(Desk *desk, Call *call) {
    (void)desk;
    const Word *words = call->words.items;
    const Target *target = call_target(call, 0);
    Condition condition;
    if (target == NULL || !cells_read_condition(target, &words[1], &condition)) {
        return false;
    }
    if (cells_holds(target->machine, &condition)) {
        return true;
    }
    if (call->words.count == 5) {
        return report_message(target, words[4].text);
    }
    Buffer found = buffer_make(call->arena);
    radix_append_number(&found, target->machine, cells_read(target->machine, condition.cell),
                        condition.cell.bits);
    return diag_fail(call->diag, words[1].place, "the assertion fails: %s is %s", words[1].text,
                     buffer_text(&found));
}
