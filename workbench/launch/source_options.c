#include "workbench/launch/source_options.h"

Architecture source_options_architecture(const SourceOptions *settings) {
    static const Architecture architectures[LANGUAGE_GAGE + 1] = {
        [LANGUAGE_S360] = ARCHITECTURE_S360,
        [LANGUAGE_PAL] = ARCHITECTURE_PDP8,
        [LANGUAGE_ASSPDP] = ARCHITECTURE_PDP8,
        [LANGUAGE_OF_TARGET] = ARCHITECTURE_8X300,
    };
    return architectures[settings->language];
}

static bool is_defined_among(Arena *arena, const char *definition, const Paths *others) {
    const char *name = arena_copy(arena, definition, strcspn(definition, "="));
    bool found = false;
    for (size_t i = 0; i < others->count; i++) {
        found |=
            span_equals_any_case((Span){others->items[i], strcspn(others->items[i], "=")}, name);
    }
    return found;
}

static void append_paths(Arena *arena, Paths *paths, const Paths *more) {
    for (size_t i = 0; i < more->count; i++) {
        VECTOR_PUSH(arena, paths, more->items[i]);
    }
}

void source_options_overrule(Arena *arena, SourceOptions *settings, const SourceOptions *given) {
    Paths libraries = {0};
    append_paths(arena, &libraries, &given->libraries);
    append_paths(arena, &libraries, &settings->libraries);
    settings->libraries = libraries;
    size_t kept = 0;
    for (size_t i = 0; i < settings->definitions.count; i++) {
        settings->definitions.items[kept] = settings->definitions.items[i];
        settings->definition_places.items[kept] = settings->definition_places.items[i];
        kept += !is_defined_among(arena, settings->definitions.items[i], &given->definitions);
    }
    settings->definitions.count = settings->definition_places.count = kept;
    append_paths(arena, &settings->definitions, &given->definitions);
    settings->target = given->target != NULL ? given->target : settings->target;
    if (given->system_parameter != NULL) {
        settings->system_parameter = given->system_parameter;
    }
}

bool source_options_for_s360(const Job *job, const SourceOptions *settings,
                             Asm360Options *options) {
    bool good = true;
    *options = (Asm360Options){.libraries = settings->libraries,
                               .system_parameter = settings->system_parameter,
                               .runtime = true};
    for (size_t i = 0; i < settings->definitions.count; i++) {
        const char *given = settings->definitions.items[i];
        const bool own = i < settings->definition_places.count;
        Asm360Definition definition;
        if (asm360_parse_definition(job->arena, given, &definition)) {
            VECTOR_PUSH(job->arena, &options->definitions, definition);
        } else {
            good = diag_fail(job->diag, own ? settings->definition_places.items[i] : (Place){0},
                             "%s takes a symbol, '=' and a decimal number or X'..', not '%s'",
                             own ? "for the 360, define" : "-D", given);
        }
    }
    return good;
}
