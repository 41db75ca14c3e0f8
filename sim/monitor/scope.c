#include "sim/monitor/scope.h"

#include <string.h>

enum {
    PDP8_NAME_LENGTH = 6,
};

/* Its main file; without lines, each section is a module. */
static int64_t module_of(const Object *program, int32_t section) {
    if (section == OBJECT_NO_SECTION) {
        return INT64_MIN;
    }
    const Section *own = program->sections.items[section];
    return own->lines.count > 0 ? (int64_t)object_outermost_file(program, own->lines.items)
                                : -1 - section;
}

/* The section of the nearest local label on that side. `*repeated` says whether the symbol's name
 * comes again before that label. */
static int32_t neighbour(const Object *program, size_t index, bool later, bool *repeated) {
    const ObjectSymbol *symbols = program->symbols.items;
    const size_t step = later ? 1 : SIZE_MAX;
    for (size_t i = index + step; i < program->symbols.count; i += step) {
        if (symbols[i].section != OBJECT_NO_SECTION && symbols[i].binding == SYMBOL_LOCAL) {
            return symbols[i].section;
        }
        *repeated |= strcmp(symbols[i].name, symbols[index].name) == 0;
    }
    return OBJECT_NO_SECTION;
}

/* A plain number has no section, but the linker keeps a module's symbols together. Between two
 * modules, it belongs to the later if the earlier has had that name. */
static int32_t home_of(const Object *program, size_t index, const Meanings *earlier) {
    if (program->symbols.items[index].section != OBJECT_NO_SECTION) {
        return program->symbols.items[index].section;
    }
    bool had = false;
    bool comes_again = false;
    const int32_t before = neighbour(program, index, false, &had);
    const int32_t after = neighbour(program, index, true, &comes_again);
    const int64_t module = module_of(program, before);
    had |= earlier->count > 0 && VECTOR_LAST(earlier).program == program &&
           module_of(program, VECTOR_LAST(earlier).home) == module;
    if (had || before == OBJECT_NO_SECTION) {
        return after;
    }
    return comes_again || after == OBJECT_NO_SECTION || module_of(program, after) == module
               ? before
               : OBJECT_NO_SECTION;
}

static Meanings gather(Arena *arena, const Target *target, Span name) {
    Meanings all = {0};
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->symbols.count; j++) {
            const ObjectSymbol *symbol = &program->symbols.items[j];
            if (!object_symbol_is_external(symbol) && span_equals_any_case(name, symbol->name)) {
                const int32_t home = home_of(program, j, &all);
                VECTOR_PUSH(arena, &all, (Meaning){program, symbol, home, symbol->value, false});
            }
        }
        for (size_t j = 0; name.length > 0 && j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            if (span_equals_any_case(name, section->name)) {
                VECTOR_PUSH(arena, &all,
                            (Meaning){program, NULL, (int32_t)j, section->address, false});
            }
        }
    }
    return all;
}

/* PAL keeps only the start of a name. */
static Meanings gather_significant(Arena *arena, const Target *target, Span name) {
    const Meanings all = gather(arena, target, name);
    bool cut = all.count == 0 && target->machine->type->architecture == ARCHITECTURE_PDP8 &&
               name.length > PDP8_NAME_LENGTH && ascii_is_letter(name.text[0]);
    for (size_t i = 0; cut && i < name.length; i++) {
        cut = ascii_is_letter(name.text[i]) || ascii_is_digit(name.text[i]);
    }
    return cut ? gather(arena, target, span_slice(name, 0, PDP8_NAME_LENGTH)) : all;
}

/* The source's name without its folder and suffix, made fit to be a symbol. */
static const char *stem_of(Arena *arena, const Meaning *meaning) {
    const Object *program = meaning->program;
    const int64_t module = module_of(program, meaning->home);
    const char *path = module < 0 ? program->origin : program->files.items[module].name;
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    Buffer stem = buffer_make(arena);
    buffer_append_text(&stem, ascii_is_digit(*name) ? "_" : "");
    for (; *name != '\0' && *name != '.'; name++) {
        buffer_append_byte(&stem,
                           ascii_is_letter(*name) || ascii_is_digit(*name) ? (uint8_t)*name : '_');
    }
    return buffer_text(&stem);
}

static bool is_within(Arena *arena, const Meaning *meaning, Span module) {
    const Object *program = meaning->program;
    for (size_t i = 0; i < program->sections.count; i++) {
        if (span_equals_any_case(module, program->sections.items[i]->name)) {
            return module_of(program, (int32_t)i) == module_of(program, meaning->home);
        }
    }
    return span_equals_any_case(module, stem_of(arena, meaning));
}

Meanings scope_find_all(Arena *arena, const Target *target, Span name) {
    Meanings all = gather_significant(arena, target, name);
    const char *point = name.length == 0 ? NULL : memchr(name.text, '.', name.length);
    if (all.count > 0 || point == NULL || point == name.text) {
        return all;
    }
    const Span module = {name.text, (size_t)(point - name.text)};
    const Meanings named =
        gather_significant(arena, target, span_slice(name, module.length + 1, SIZE_MAX));
    for (size_t i = 0; i < named.count; i++) {
        if (is_within(arena, &named.items[i], module)) {
            VECTOR_PUSH(arena, &all, named.items[i]);
            VECTOR_LAST(&all).qualified = true;
        }
    }
    return all;
}

bool scope_find(const Target *target, Span name, Meaning *found) {
    Arena scratch = arena_make(target->job->arena->exhausted);
    const Meanings all = scope_find_all(&scratch, target, name);
    *found = all.count > 0 ? all.items[0] : (Meaning){0};
    arena_release(&scratch);
    return all.count > 0;
}

/* An absolute section may span words that another program has filled. */
bool scope_holds(const Target *target, const Meaning *meaning, uint32_t address) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            const uint32_t offset = address - section->address;
            if (section->kind == SECTION_ABSOLUTE
                    ? offset < section->filled.size && section->filled.data[offset] != 0
                    : offset < section->size) {
                return program == meaning->program &&
                       module_of(program, (int32_t)j) == module_of(program, meaning->home);
            }
        }
    }
    return false;
}

const char *scope_full_name(Arena *arena, const Target *target, const Meaning *meaning) {
    if (meaning->symbol == NULL || meaning->home == OBJECT_NO_SECTION) {
        return NULL;
    }
    const char *const modules[] = {meaning->program->sections.items[meaning->home]->name,
                                   stem_of(arena, meaning)};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        const char *name = arena_printf(arena, "%s.%s", modules[i], meaning->symbol->name);
        Meaning found;
        if (scope_find(target, span_of(name), &found) && found.symbol == meaning->symbol) {
            return name;
        }
    }
    return NULL;
}

bool scope_is_supplied(Arena *arena, const Target *target, const Object *program) {
    Job job = *target->job;
    job.arena = arena;
    const char *folder = job_data_path(&job, "systems/");
    return strncmp(program->origin, folder, strlen(folder)) == 0;
}
