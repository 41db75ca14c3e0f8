#include "sim/debug/widths.h"

#include <string.h>

#include "lib/text/plural.h"
#include "sim/debug/datum.h"
#include "sim/monitor/forms.h"
#include "sim/monitor/names.h"

static bool find_field(const Target *target, const Word *where, Datum *field) {
    NamedRegister which;
    return target->machine->type->word_bits == 8 &&
           !names_find_register(target->machine, span_of(where->text), &which) &&
           datum_find(target, span_of(where->text), field) && field->is_sized;
}

static const char *bytes_text(Arena *arena, uint64_t count) {
    return arena_printf(arena, "%u byte%s", (unsigned)count, plural(count));
}

bool widths_find_cell(const Desk *desk, const Target *target, const Word *where, Cell *cell) {
    const Job *job = target->job;
    Datum field;
    Meaning meaning;
    if (!cells_find(target, where, cell)) {
        return false;
    }
    if (!find_field(target, where, &field) || !scope_find(target, span_of(where->text), &meaning)) {
        return true;
    }
    const uint64_t whole =
        MINIMUM((uint64_t)field.words * field.count, target->machine->storage_size - cell->index);
    if (desk->live || meaning.qualified) {
        *cell =
            cells_of_storage(target->machine, cell->index, (uint32_t)MINIMUM(whole, LONGEST_VALUE));
        if (whole > LONGEST_VALUE || field.is_cut) {
            diag_warning(job->diag, where->place, "only the first %d bytes of %s count here",
                         LONGEST_VALUE, where->text);
        }
    } else if (whole != cell->words) {
        const char *full = scope_full_name(job->arena, target, &meaning);
        diag_warning(job->diag, where->place,
                     "%s has %s, but in a script it stands for %u; for its own length, write %s",
                     where->text, bytes_text(job->arena, whole), cell->words,
                     full != NULL ? full : "a range");
    }
    return true;
}

/* Several values may fill the first entries of a table. Text is often changed in part. */
static void check(const Call *call, const Word *where, const Word *values, size_t count,
                  const char *way_out) {
    const Target *target = site_find_target(call->site, call->words.items[0].text);
    Datum field;
    uint64_t written = 0;
    if (target == NULL || !find_field(target, where, &field) || field.words > WIDEST_CELL) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        written += cells_words_written(target->machine, &values[i]);
    }
    if (written < field.words || (count == 1 && written > (uint64_t)field.words * field.count)) {
        diag_warning(call->diag, values->place,
                     "%s has %s, and this stands for %s; write %u hexadecimal digits%s",
                     where->text, bytes_text(call->arena, field.words),
                     bytes_text(call->arena, written), 2 * field.words, way_out);
    }
}

void widths_check(const Call *call) {
    const Word *words = call->words.items;
    const size_t count = call->words.count;
    const char *name = call->syntax->name;
    if (strcmp(name, "deposit") == 0 && count > 2 && !forms_are_named(call, 2)) {
        check(call, &words[1], &words[2], count - 2, "");
    } else if (strcmp(name, "assert") == 0) {
        check(call, &words[1], &words[3], 1, "");
    }
    for (size_t i = 2; strcmp(name, "break") == 0 && i <= 3 && i + 3 < count; i++) {
        if (span_equals_any_case(span_of(words[i].text), "if")) {
            check(call, &words[i + 1], &words[i + 3], 1, ", or 'when' for 'if'");
        }
    }
}
