#include "sim/monitor/storage.h"

#include "lib/text/ebcdic.h"
#include "lib/text/latin1.h"
#include "sim/monitor/cells.h"
#include "sim/monitor/inspect.h"
#include "sim/monitor/instructions.h"
#include "sim/monitor/layouts.h"
#include "sim/monitor/names.h"

enum {
    BYTES_PER_LINE = 16,
    BYTES_PER_GROUP = 4,
    WORDS_PER_LINE = 8,
    CHARACTERS_PER_LINE = 64,
    TELETYPE_MARK = 0200,
};

typedef enum FormKind {
    FORM_NUMBERS,
    FORM_CHARACTERS,
    FORM_INSTRUCTIONS,
    FORM_LAYOUT,
    FORM_BLOCK,
} FormKind;

typedef struct Form {
    FormKind kind;
    const Layout *layout;
    const Block *block;
} Form;

typedef VECTOR(uint64_t) Words;

static bool has_bytes(const Machine *machine) {
    return machine->type->word_bits == 8;
}

static bool says_as(const Call *call, size_t word) {
    return word + 1 < call->words.count &&
           span_equals_any_case(span_of(call->words.items[word].text), "as");
}

static bool read_form(const Target *target, const Word *name, Form *form) {
    static const char *const names[] = {"numbers", "characters", "instructions"};
    *form = (Form){FORM_LAYOUT, layouts_find(target->machine, name->text), NULL};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        form->kind = span_equals_any_case(span_of(name->text), names[i]) ? (FormKind)i : form->kind;
    }
    if (form->kind != FORM_LAYOUT || form->layout != NULL) {
        return true;
    }
    Buffer others = buffer_make(target->monitor->arena);
    for (const Block *block = target->machine->type->blocks; block != NULL && block->name != NULL;
         block++) {
        if (span_equals_any_case(span_of(name->text), block->name)) {
            *form = (Form){FORM_BLOCK, NULL, block};
            return true;
        }
        buffer_printf(&others, ", %s", block->name);
    }
    layouts_append_names(&others, target->machine);
    return diag_fail(target->monitor->diag, name->place,
                     "the forms are numbers, characters, instructions%s", buffer_text(&others));
}

/* Whether a word holds two characters, which have even parity. */
static bool has_pairs(const Machine *machine) {
    return machine->type->architecture == ARCHITECTURE_SOLAR;
}

static void append_characters(Buffer *text, const Machine *machine, uint32_t from, uint32_t count) {
    buffer_append_text(text, "  *");
    for (uint32_t i = 0; i < count; i++) {
        const uint64_t word = machine->type->read(machine, from + i);
        for (uint32_t left = 1U + has_pairs(machine); left > 0; left--) {
            const uint8_t byte = (uint8_t)(word >> 8 * (left - 1));
            const char c = (char)(has_bytes(machine) ? machine->room->code_page->to_latin1[byte]
                                                     : byte & INT8_MAX);
            latin1_to_display(text, (Span){c == '\t' ? "." : &c, 1});
        }
    }
    buffer_append_byte(text, '*');
}

static void append_numbers(Buffer *text, const Machine *machine, uint32_t from, uint32_t count) {
    buffer_append_byte(text, ' ');
    for (uint32_t i = 0; i < count; i++) {
        buffer_append_text(text, !has_bytes(machine) || i % BYTES_PER_GROUP == 0 ? " " : "");
        names_append_number(text, machine, machine->type->read(machine, from + i),
                            machine->type->word_bits);
    }
    if (has_bytes(machine)) {
        append_characters(text, machine, from, count);
    }
}

/* Shows a line, and returns the words on it. */
static uint32_t show_line(const Target *target, Form form, uint32_t from, uint32_t left) {
    const Machine *machine = target->machine;
    Buffer *text = &target->monitor->text;
    if (form.kind == FORM_INSTRUCTIONS) {
        return inspect_show_instruction(target, from);
    }
    uint32_t count = MINIMUM(left, has_bytes(machine) ? BYTES_PER_LINE : WORDS_PER_LINE);
    names_append_address(text, machine, from);
    if (form.kind == FORM_NUMBERS) {
        append_numbers(text, machine, from, count);
    } else if (form.kind == FORM_CHARACTERS) {
        count = MINIMUM(left, CHARACTERS_PER_LINE);
        append_characters(text, machine, from, count);
    } else if (form.kind == FORM_BLOCK) {
        buffer_append_text(text, "  ");
        count = form.block->describe(machine, from, text);
    } else {
        count = layouts_words(form.layout);
        buffer_append_byte(text, ' ');
        if (from + count <= machine->storage_size) {
            layouts_append_fields(text, machine, form.layout,
                                  cells_read(machine, cells_of_storage(machine, from, count)));
        } else {
            buffer_append_text(text, " past the end of storage");
        }
    }
    monitor_answer(target->monitor);
    return count;
}

static bool suits_register(const Call *call, Form form) {
    return form.kind == FORM_NUMBERS || form.kind == FORM_LAYOUT ||
           diag_fail(call->monitor->diag, call->words.items[1].place,
                     "this form needs an address, not a register");
}

static bool examine_register(const Call *call, const Target *target, Form form, Cell cell) {
    Buffer *text = &call->monitor->text;
    const uint64_t value = cells_read(target->machine, cell);
    if (!suits_register(call, form)) {
        return false;
    }
    buffer_printf(text, "%-3s ", call->words.items[1].text);
    if (form.kind == FORM_LAYOUT) {
        layouts_append_fields(text, target->machine, form.layout, value);
    } else {
        names_append_number(text, target->machine, value, cell.bits);
    }
    monitor_answer(call->monitor);
    return true;
}

bool storage_examine(Call *call) {
    const Target *target = names_target(call, 0);
    const bool formed = call->words.count >= 4 && says_as(call, call->words.count - 2);
    Form form = {FORM_NUMBERS, NULL, NULL};
    if (target == NULL || (formed && !read_form(target, &VECTOR_LAST(&call->words), &form))) {
        return false;
    }
    call->words.count -= formed ? 2 : 0;
    if (call->words.count == 1 || call->words.count > 3) {
        return call->words.count == 1 ? inspect_registers(call) : commands_misused(call);
    }
    Cell cell = {0};
    uint32_t from = 0;
    uint32_t to = 0;
    if (call->words.count == 3 ? !names_range(call, target, &from, &to)
                               : !cells_find(target, &call->words.items[1], &cell)) {
        return false;
    }
    if (call->words.count == 2) {
        if (cell.words == 0) {
            return examine_register(call, target, form, cell);
        }
        const uint32_t words = form.kind == FORM_NUMBERS      ? cell.words
                               : form.kind == FORM_CHARACTERS ? CHARACTERS_PER_LINE
                                                              : 1;
        from = cell.index;
        to = MINIMUM(from + words, target->machine->storage_size) - 1;
    }
    while (from <= to) {
        from += show_line(target, form, from, to - from + 1);
    }
    return true;
}

static bool read_characters(const Target *target, const Word *word, Words *words) {
    Monitor *monitor = target->monitor;
    const bool bytes = has_bytes(target->machine);
    Buffer text = buffer_make(monitor->arena);
    bool good = latin1_from_utf8(&text, span_of(word->text));
    for (size_t i = 0; good && i < text.size; i++) {
        const uint8_t c = text.data[i];
        const uint32_t mark =
            target->machine->type->architecture == ARCHITECTURE_PDP8 ? TELETYPE_MARK : 0;
        good = bytes ? c != LATIN1_SUBSTITUTE : c <= INT8_MAX;
        if (!has_pairs(target->machine)) {
            VECTOR_PUSH(monitor->arena, words,
                        bytes ? monitor->room.code_page->from_latin1[c] : c | mark);
        } else if (i % 2 == 0) {
            VECTOR_PUSH(monitor->arena, words, (uint64_t)latin1_with_parity(c) << 8);
        } else {
            VECTOR_LAST(words) |= latin1_with_parity(c);
        }
    }
    return good || diag_fail(monitor->diag, word->place, "%s lacks one of these characters",
                             bytes ? "EBCDIC" : "ASCII");
}

static bool read_words(const Target *target, FormKind kind, const Word *word, uint32_t address,
                       Words *words) {
    uint64_t found[INSTRUCTION_WORDS + 2];
    uint32_t count = 0;
    Cell cell;
    uint64_t value = 0;
    if (kind == FORM_CHARACTERS) {
        return read_characters(target, word, words);
    }
    if (kind == FORM_INSTRUCTIONS) {
        count = instructions_assemble(target, word, address, found);
    } else if (cells_at_with_value(target, address, word, &cell, &value)) {
        for (; count < cell.words; count++) {
            found[count] = value >> 8 * (cell.words - 1 - count);
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(target->monitor->arena, words, found[i]);
    }
    return count > 0;
}

/* Nothing is stored unless every value is good. */
static bool deposit_words(const Call *call, const Target *target, FormKind kind, size_t first,
                          uint32_t address) {
    Machine *machine = target->machine;
    Words words = {0};
    for (size_t i = first; i < call->words.count; i++) {
        const Word *word = &call->words.items[i];
        const size_t next = address + words.count;
        if (next < machine->storage_size &&
            !read_words(target, kind, word, (uint32_t)next, &words)) {
            return false;
        }
        if (next >= machine->storage_size || address + words.count > machine->storage_size) {
            return diag_fail(call->monitor->diag, word->place, "this passes the end of storage");
        }
    }
    for (uint32_t i = 0; i < words.count; i++) {
        machine->type->write(machine, address + i, words.items[i]);
    }
    return true;
}

static bool deposit_fields(const Call *call, const Target *target, const Layout *layout,
                           Cell cell) {
    Machine *machine = target->machine;
    cell = cell.words == 0 ? cell : cells_of_storage(machine, cell.index, layouts_words(layout));
    if (cell.words == 0 ? cell.bits != layouts_words(layout) * machine->type->word_bits
                        : cell.index + cell.words > machine->storage_size) {
        return diag_fail(call->monitor->diag, call->words.items[1].place,
                         "the fields do not fit here");
    }
    uint64_t value = cells_read(machine, cell);
    for (size_t i = 4; i < call->words.count; i++) {
        if (!layouts_set_field(target, layout, &call->words.items[i], &value)) {
            return false;
        }
    }
    cells_write(machine, cell, value);
    return true;
}

bool storage_deposit(Call *call) {
    const Target *target = names_target(call, 0);
    const size_t first = says_as(call, 2) ? 4 : 2;
    Form form = {FORM_NUMBERS, NULL, NULL};
    Cell cell;
    if (target == NULL || (first > 2 && !read_form(target, &call->words.items[3], &form)) ||
        !cells_find(target, &call->words.items[1], &cell) ||
        (cell.words == 0 && !suits_register(call, form))) {
        return false;
    }
    if (call->words.count == first ||
        (cell.words == 0 && form.kind == FORM_NUMBERS && call->words.count > first + 1)) {
        return commands_misused(call);
    }
    if (form.kind == FORM_BLOCK ||
        (form.kind == FORM_INSTRUCTIONS && target->machine->type->blocks != NULL)) {
        return diag_fail(call->monitor->diag, call->words.items[3].place,
                         "this form is only shown; deposit numbers, or use 'request'");
    }
    machine_wake(target->machine);
    if (form.kind == FORM_LAYOUT) {
        return deposit_fields(call, target, form.layout, cell);
    }
    if (cell.words > 0) {
        return deposit_words(call, target, form.kind, first, cell.index);
    }
    uint64_t value = 0;
    const bool good =
        names_value(target, &call->words.items[first], cells_largest(cell.bits), &value);
    if (good) {
        cells_write(target->machine, cell, value);
    }
    return good;
}
