#include "sim/monitor/names.h"

#include <string.h>

#include "sim/monitor/scope.h"
#include "sim/monitor/sources.h"

bool names_evaluate(const Target *target, Span text, uint64_t *value) {
    *value = 0;
    for (size_t start = 0, end = 0; end <= text.length; end++) {
        if (end < text.length && text.text[end] != '+' && text.text[end] != '-') {
            continue;
        }
        const Span term = span_slice(text, start, end - start);
        Meaning symbol;
        const bool known = scope_find(target, term, &symbol);
        uint64_t number = symbol.value;
        if (!known && !architecture_parse_number(target->machine->type->architecture, term,
                                                 UINT64_MAX, &number)) {
            return false;
        }
        *value += start > 0 && text.text[start - 1] == '-' ? 0 - number : number;
        start = end + 1;
    }
    return true;
}

bool names_is_line(const char *text, Span *file, uint32_t *line) {
    const char *colon = strrchr(text, ':');
    uint64_t number = 0;
    if (colon == NULL || !span_to_number(span_of(colon + 1), 10, UINT32_MAX, &number)) {
        return false;
    }
    *file = (Span){text, (size_t)(colon - text)};
    *line = (uint32_t)number;
    return true;
}

bool names_value(const Target *target, const Word *word, uint64_t most, uint64_t *value) {
    const Architecture architecture = target->machine->type->architecture;
    Diagnostics *diag = target->job->diag;
    Span file;
    uint32_t line = 0;
    if (names_is_line(word->text, &file, &line)) {
        if (!sources_find_line(target, file, line, value)) {
            return diag_fail(diag, word->place, "%s",
                             sources_search(target->job->arena, target, file, line).remark);
        }
    } else if (!names_evaluate(target, span_of(word->text), value)) {
        return diag_fail(diag, word->place, "'%s' is neither %s number nor a symbol of %s",
                         word->text,
                         architecture_info(architecture)->radix == 8 ? "an octal" : "a hexadecimal",
                         target->machine->name);
    }
    return *value <= most ||
           diag_fail(diag, word->place, "%s is past the highest here, %s", word->text,
                     architecture_address(target->job->arena, architecture, most));
}

bool names_address(const Target *target, const Word *word, uint32_t *address) {
    uint64_t value = 0;
    const bool good = names_value(target, word, target->machine->storage_size - 1, &value);
    *address = (uint32_t)value;
    return good;
}

bool names_find_register(const Machine *machine, Span name, NamedRegister *found) {
    size_t index = 0;
    for (const Register *row = machine->type->registers; row->name != NULL; row++) {
        const size_t stem = row->count == 0 ? name.length : strlen(row->name);
        uint64_t member = 0;
        if (span_equals_any_case(span_slice(name, 0, stem), row->name) &&
            (row->count == 0 ||
             span_to_number(span_slice(name, stem, SIZE_MAX), 16, row->count - 1, &member))) {
            *found = (NamedRegister){index + (size_t)member, row->bits, row, (uint32_t)member};
            return true;
        }
        index += MAXIMUM(row->count, 1);
    }
    return false;
}
