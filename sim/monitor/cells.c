#include "sim/monitor/cells.h"

#include <string.h>

#include "sim/monitor/names.h"

enum {
    FULLWORD = 4,
    DOUBLEWORD = 8,
};

/* The outcomes of a comparison, for a condition to accept. */
enum {
    LOWER = 1 << 0,
    SAME = 1 << 1,
    HIGHER = 1 << 2,
};

Cell cells_of_storage(const Machine *machine, uint32_t address, uint32_t words) {
    return (Cell){address, words, words * machine->type->word_bits};
}

static bool find_register(const Machine *machine, const Word *where, Cell *cell) {
    NamedRegister which = {0};
    const bool found = names_find_register(machine, span_of(where->text), &which);
    *cell = (Cell){(uint32_t)which.index, 0, which.bits};
    return found;
}

bool cells_find(const Target *target, const Word *where, Cell *cell) {
    const Machine *machine = target->machine;
    uint32_t address = 0;
    if (find_register(machine, where, cell)) {
        return true;
    }
    if (!names_address(target, where, &address)) {
        return false;
    }
    *cell = cells_of_storage(
        machine, address,
        machine->type->word_bits == 8 ? MINIMUM(FULLWORD, machine->storage_size - address) : 1);
    return true;
}

uint32_t cells_words_written(const Machine *machine, const Word *value) {
    const char *digits = value->text + (strncmp(value->text, "0x", 2) == 0 ? 2 : 0);
    const size_t length = strlen(digits);
    if (machine->type->word_bits != 8) {
        return 1;
    }
    return strspn(digits, "0123456789ABCDEFabcdef") == length
               ? (uint32_t)MINIMUM((MAXIMUM(length, 1) + 1) / 2, DOUBLEWORD)
               : FULLWORD;
}

bool cells_at_with_value(const Target *target, uint32_t address, const Word *text, Cell *cell,
                         uint64_t *value) {
    *cell = cells_of_storage(target->machine, address, cells_words_written(target->machine, text));
    return names_value(target, text, cells_largest(cell->bits), value) &&
           (address + cell->words <= target->machine->storage_size ||
            diag_fail(target->job->diag, text->place, "this passes the end of storage"));
}

bool cells_find_with_value(const Target *target, const Word *where, const Word *text, Cell *cell,
                           uint64_t *value) {
    uint32_t address = 0;
    return find_register(target->machine, where, cell)
               ? names_value(target, text, cells_largest(cell->bits), value)
               : names_address(target, where, &address) &&
                     cells_at_with_value(target, address, text, cell, value);
}

bool cells_find_members(const Machine *machine, const Word *where, Members *members) {
    NamedRegister which;
    if (!names_find_register(machine, span_of(where->text), &which) || which.row->count == 0) {
        return false;
    }
    *members =
        (Members){which.row, which.member, which.row->count - which.member, (uint32_t)which.index};
    return true;
}

bool cells_end_members(const Target *target, const Word *last, Members *members) {
    const Job *job = target->job;
    Members rest;
    if (!cells_find_members(target->machine, last, &rest) || rest.row != members->row ||
        rest.first < members->first) {
        return diag_fail(job->diag, last->place, "the range must end between %s and %s",
                         cells_member_name(job->arena, members->row, members->first),
                         cells_member_name(job->arena, members->row, members->row->count - 1));
    }
    members->count = rest.first - members->first + 1;
    return true;
}

const char *cells_member_name(Arena *arena, const Register *row, uint32_t member) {
    return arena_printf(arena, "%s%02X", row->name, member);
}

uint64_t cells_read(const Machine *machine, Cell cell) {
    uint64_t value = cell.words == 0 ? machine->type->read_register(machine, cell.index) : 0;
    for (uint32_t i = 0; i < cell.words; i++) {
        value = value << 8 | machine->type->read(machine, cell.index + i);
    }
    return value;
}

void cells_write(Machine *machine, Cell cell, uint64_t value) {
    if (cell.words == 0) {
        machine->type->write_register(machine, cell.index, value);
    }
    for (uint32_t i = 0; i < cell.words; i++) {
        machine->type->write(machine, cell.index + i, value >> 8 * (cell.words - 1 - i));
    }
}

bool cells_read_condition(const Target *target, const Word *words, Condition *condition) {
    static const char *const relations[] = {
        [LOWER] = "<",  [SAME] = "==",           [LOWER | SAME] = "<=",
        [HIGHER] = ">", [LOWER | HIGHER] = "!=", [SAME | HIGHER] = ">=",
    };
    for (condition->accepted = LOWER; condition->accepted < COUNT_OF(relations);
         condition->accepted++) {
        if (strcmp(words[1].text, relations[condition->accepted]) == 0) {
            return cells_find_with_value(target, &words[0], &words[2], &condition->cell,
                                         &condition->value);
        }
    }
    return diag_fail(target->job->diag, words[1].place, "the relations are == != < <= > >=");
}

bool cells_holds(const Machine *machine, const Condition *condition) {
    const uint64_t found = cells_read(machine, condition->cell);
    return (condition->accepted & (found < condition->value    ? LOWER
                                   : found == condition->value ? SAME
                                                               : HIGHER)) != 0;
}
