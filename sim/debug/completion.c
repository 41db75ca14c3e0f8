#include "sim/debug/completion.h"

#include <string.h>

#include "lib/base/path.h"
#include "sim/debug/breakpoints.h"
#include "sim/debug/commands.h"
#include "sim/debug/values.h"

typedef struct Completion {
    Arena *arena;
    Span word;
    Paths *candidates;
    Table known;
} Completion;

static void offer(Completion *completion, const char *name) {
    const Span all = span_of(name);
    const char *start =
        arena_copy(completion->arena, name, MINIMUM(all.length, completion->word.length));
    if (all.length > 0 && span_equals_any_case(completion->word, start) &&
        table_find(&completion->known, all) == NULL) {
        table_set(&completion->known, all, completion);
        VECTOR_PUSH(completion->arena, completion->candidates, name);
    }
}

static void offer_names(Completion *completion, const Target *target) {
    for (const Register *row = target->machine->type->registers; row->name != NULL; row++) {
        offer(completion, row->name);
    }
    for (size_t i = 0; i < target->programs.count; i++) {
        const Object *program = target->programs.items[i];
        for (size_t j = 0; j < program->symbols.count; j++) {
            offer(completion, program->symbols.items[j].name);
        }
        for (size_t j = 0; j < program->sections.count; j++) {
            offer(completion, program->sections.items[j]->name);
        }
    }
}

static void offer_units(Completion *completion, const Target *target) {
    const Room *room = target->machine->room;
    for (size_t i = 0; i < room->units.count; i++) {
        if (room->units.items[i]->machine == target->machine) {
            offer(completion, room->units.items[i]->name);
            offer(completion, room->units.items[i]->type->name);
        }
    }
}

static void offer_files(Completion *completion, const FileTable *table) {
    const char *typed =
        arena_copy(completion->arena, completion->word.text, completion->word.length);
    const int folder = (int)(path_base_name(typed) - typed);
    Paths files = {0};
    file_table_list(table, completion->arena,
                    arena_printf(completion->arena, "%.*s.", folder, typed), &files);
    for (size_t i = 0; i < files.count; i++) {
        offer(completion,
              arena_printf(completion->arena, "%.*s%s%s", folder, typed,
                           path_base_name(files.items[i]),
                           file_table_kind(table, files.items[i]) == FILE_FOLDER ? "/" : ""));
    }
}

/* The word at a position, of those that blanks divide; or the text's end. */
static Span word_at(Span text, size_t position) {
    Span word = {text.text, 0};
    for (size_t i = 0; i <= position; i++) {
        text = span_trim(span_slice(text, word.length, SIZE_MAX));
        word = (Span){text.text, 0};
        while (word.length < text.length && !ascii_is_blank(text.text[word.length])) {
            word.length++;
        }
    }
    return word;
}

static const char *form_of(Span name) {
    const Syntax *syntax = commands_named(name);
    return syntax == NULL ? "" : syntax->form;
}

/* Those of a form are in small letters, and no part of a setting. */
static void offer_keywords(Completion *completion, const char *form) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz";
    while (*(form += strcspn(form, letters)) != '\0') {
        const size_t length = strspn(form, letters);
        if (form[length] != '=') {
            offer(completion, arena_copy(completion->arena, form, length));
        }
        form += length;
    }
}

static void offer_for_machine(Completion *completion, const Target *target, const char *kind) {
    if (strstr(kind, "UNIT") != NULL) {
        offer_units(completion, target);
    } else {
        offer_names(completion, target);
    }
}

static const char *part_of(const Completion *completion, const char *form, size_t position) {
    const Span part = word_at(span_of(form), position);
    return arena_copy(completion->arena, part.text, part.length);
}

/* The command's form says what each of its words is. Where the machine is left out, any may be
 * meant; but in its own place, its name comes before all else. */
static void offer_operands(Completion *completion, const Site *site, Span before, size_t position) {
    const char *form = form_of(word_at(before, 0));
    const Span second = word_at(before, 1);
    const Target *target =
        site_find_target(site, arena_copy(completion->arena, second.text, second.length));
    const bool unnamed = target == NULL && strcmp(part_of(completion, form, 0), "[MACHINE]") == 0;
    for (size_t i = 0; position == 1 && strstr(part_of(completion, form, 0), "MACHINE") != NULL &&
                       i < site->targets.count;
         i++) {
        offer(completion, site->targets.items[i]->machine->name);
    }
    if (completion->candidates->count > 0) {
        return;
    }
    const char *kind = part_of(completion, form, position - 1 + unnamed);
    if (strstr(kind, "FILE") != NULL) {
        offer_files(completion, site->job.files);
    } else if (span_equals_any_case(word_at(before, 0), "trace")) {
        for (size_t i = 0; i < TRACE_KIND_COUNT; i++) {
            offer(completion, breakpoints_trace_name((TraceKind)i));
        }
    } else if (span_equals_any_case(word_at(before, 0), "print") &&
               span_equals_any_case(word_at(before, position - 1), "as")) {
        for (size_t i = 0; i < VALUE_TYPE_COUNT; i++) {
            offer(completion, values_type_name((ValueType)i));
        }
        return;
    } else {
        for (size_t i = 0; i < site->targets.count; i++) {
            if (unnamed || site->targets.items[i] == target) {
                offer_for_machine(completion, site->targets.items[i], kind);
            }
        }
    }
    if (completion->candidates->count == 0) {
        offer_keywords(completion, form);
    }
}

static Span last_name_in(Span expression) {
    size_t start = expression.length;
    while (start > 0 && strchr("([{,+-*&|^~!<>=\"", expression.text[start - 1]) == NULL) {
        start--;
    }
    return span_slice(expression, start, SIZE_MAX);
}

void completion_find(const Site *site, Arena *arena, Span line, Span *word, Paths *candidates) {
    size_t start = line.length;
    while (start > 0 && !ascii_is_blank(line.text[start - 1])) {
        start--;
    }
    *word = span_slice(line, start, SIZE_MAX);
    if (start > 0 && strstr(form_of(word_at(line, 0)), "EXPRESSION") != NULL) {
        *word = last_name_in(*word);
    }
    Completion completion = {arena, *word, candidates, table_make(arena)};
    const Span before = span_slice(line, 0, start);
    size_t position = 0;
    while (word_at(before, position).length > 0) {
        position++;
    }
    if (position > 1 || (position == 1 && strstr(form_of(word_at(before, 0)), "COMMAND") == NULL)) {
        offer_operands(&completion, site, before, position);
        return;
    }
    for (size_t i = 0; commands_syntax(i) != NULL; i++) {
        offer(&completion, commands_syntax(i)->name);
    }
}
