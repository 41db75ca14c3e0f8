#include "sim/debug/completion.h"

#include <string.h>

#include "lib/base/path.h"
#include "sim/debug/breakpoints.h"
#include "sim/debug/commands.h"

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

/* The command's form says what each of its words is. */
static void offer_operands(Completion *completion, const Site *site, Span before, size_t position) {
    const Span form = span_of(form_of(word_at(before, 0)));
    const Span part = word_at(form, position - 1);
    const char *kind = arena_copy(completion->arena, part.text, part.length);
    const Span second = word_at(before, 1);
    const Target *target =
        site_find_target(site, arena_copy(completion->arena, second.text, second.length));
    if (strstr(kind, "MACHINE") != NULL) {
        for (size_t i = 0; i < site->targets.count; i++) {
            offer(completion, site->targets.items[i]->machine->name);
        }
    } else if (strstr(kind, "FILE") != NULL) {
        offer_files(completion, site->job.files);
    } else if (span_equals_any_case(word_at(before, 0), "trace")) {
        for (size_t i = 0; i < TRACE_KIND_COUNT; i++) {
            offer(completion, breakpoints_trace_name((TraceKind)i));
        }
    } else if (target != NULL && strstr(kind, "UNIT") != NULL) {
        offer_units(completion, target);
    } else if (target != NULL) {
        offer_names(completion, target);
    }
}

void completion_find(const Site *site, Arena *arena, Span line, Span *word, Paths *candidates) {
    size_t start = line.length;
    while (start > 0 && !ascii_is_blank(line.text[start - 1])) {
        start--;
    }
    *word = span_slice(line, start, SIZE_MAX);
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
