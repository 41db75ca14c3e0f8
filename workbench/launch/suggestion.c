/* launch_suggest. A room goes before a volume, which the other files then serve as cards, and a
 * volume before programs. */
#include <string.h>

#include "lib/base/path.h"
#include "lib/format/pdp8_image.h"
#include "workbench/launch/language.h"
#include "workbench/launch/pieces.h"

enum {
    OS8_DRIVES = 3,
};

typedef enum Role {
    ROLE_NONE,
    ROLE_MEMBER,
    ROLE_LIBRARY,
    ROLE_ROOM,
    ROLE_PDP8_VOLUME,
    ROLE_DISK,
    ROLE_TAPE,
    ROLE_PROGRAM,
    ROLE_COUNT,
} Role;

static bool is_program(const Job *job, const Input *input) {
    Source source;
    return language_is_named_for_pdp8(input->path) ||
           (source_decode(&source, job->arena, job->diag, job->code_page, input) &&
            (jcl_recognise(&source) ||
             language_guess(job->arena, &source).architecture != ARCHITECTURE_UNKNOWN));
}

/* These are there for a source to bring in, or have come of one. */
static const struct {
    const char *extension;
    Role role;
} named_roles[] = {{"mac", ROLE_MEMBER},
                   {"cpy", ROLE_MEMBER},
                   {"inc", ROLE_MEMBER},
                   {"lib", ROLE_LIBRARY},
                   {"lst", ROLE_NONE}};

static Role role_of(const Job *job, const char *path) {
    Input input;
    for (size_t i = 0; i < COUNT_OF(named_roles); i++) {
        if (span_equals_any_case(span_of(path_extension(path)), named_roles[i].extension)) {
            return named_roles[i].role;
        }
    }
    if (!input_read(&input, job->arena, job->diag, job->files, path)) {
        return ROLE_NONE;
    }
    const bool is_named = format_for_extension(path, ARCHITECTURE_UNKNOWN) != NULL;
    if (pieces_is_room(&input)) {
        return ROLE_ROOM;
    }
    if (!is_named && pdp8_image_advice(job->arena, &input) != NULL) {
        return ROLE_PDP8_VOLUME;
    }
    switch (pieces_kind_of(&input, job->code_page)) {
    case PIECE_DISK:
        return ROLE_DISK;
    case PIECE_TAPE:
        return ROLE_TAPE;
    case PIECE_SOURCE:
        return is_program(job, &input) ? ROLE_PROGRAM : ROLE_NONE;
    case PIECE_OBJECTS:
        return is_named || format_recognise(&input) != NULL ? ROLE_PROGRAM : ROLE_NONE;
    default:
        return ROLE_PROGRAM;
    }
}

/* So that it is taken for no option, parameter or built-in room. */
static const char *as_operand(Arena *arena, const char *path) {
    const bool plain = path[0] != '-' && strchr(path, '=') == NULL && strchr(path, '.') != NULL;
    return plain ? path : arena_printf(arena, "./%s", path);
}

static void add_parameter(Arena *arena, Paths *words, const char *name, const Paths *values,
                          size_t index) {
    if (index < values->count) {
        VECTOR_PUSH(arena, words, arena_printf(arena, "%s=%s", name, values->items[index]));
    }
}

static void suggest_room(Arena *arena, const Paths *by_role, Paths *words) {
    static const char *const drives[OS8_DRIVES] = {"disk", "disk1", "disk2"};
    VECTOR_PUSH(arena, words, "isere-sim");
    if (by_role[ROLE_ROOM].count > 0) {
        VECTOR_PUSH(arena, words, as_operand(arena, by_role[ROLE_ROOM].items[0]));
    } else if (by_role[ROLE_PDP8_VOLUME].count > 0) {
        VECTOR_PUSH(arena, words, "os8");
        for (size_t i = 0; i < OS8_DRIVES; i++) {
            add_parameter(arena, words, drives[i], &by_role[ROLE_PDP8_VOLUME], i);
        }
        VECTOR_PUSH(arena, words, "access=write");
    } else {
        const bool has_disk = by_role[ROLE_DISK].count > 0;
        VECTOR_PUSH(arena, words, has_disk ? "disk" : "tape");
        add_parameter(arena, words, "disk", &by_role[ROLE_DISK], 0);
        add_parameter(arena, words, "tape", &by_role[ROLE_TAPE], 0);
        add_parameter(arena, words, "deck",
                      &by_role[by_role[ROLE_PROGRAM].count > 0 ? ROLE_PROGRAM : ROLE_NONE], 0);
        if (has_disk) {
            VECTOR_PUSH(arena, words, "access=write");
        }
    }
}

static void suggest_run(Arena *arena, const Paths *by_role, Paths *words) {
    VECTOR_PUSH(arena, words, "isere");
    VECTOR_PUSH(arena, words, "run");
    if (by_role[ROLE_MEMBER].count > 0) {
        VECTOR_PUSH(arena, words, "-I");
        VECTOR_PUSH(arena, words, ".");
    }
    for (size_t i = 0; i < by_role[ROLE_LIBRARY].count; i++) {
        VECTOR_PUSH(arena, words, "-I");
        VECTOR_PUSH(arena, words, by_role[ROLE_LIBRARY].items[i]);
    }
    for (size_t i = 0; i < by_role[ROLE_PROGRAM].count; i++) {
        VECTOR_PUSH(arena, words, as_operand(arena, by_role[ROLE_PROGRAM].items[i]));
    }
}

Paths launch_suggest(const Job *job, const Paths *paths) {
    Arena *arena = job->arena;
    Paths by_role[ROLE_COUNT] = {0};
    Paths words = {0};
    for (size_t i = 0; i < paths->count; i++) {
        Arena scratch = arena_make(arena->exhausted);
        Diagnostics unheard = diag_make(&scratch, NULL, NULL);
        Job quiet = *job;
        quiet.arena = &scratch;
        quiet.diag = &unheard;
        Paths *alike = &by_role[role_of(&quiet, paths->items[i])];
        VECTOR_PUSH(arena, alike, paths->items[i]);
        arena_release(&scratch);
    }
    if (by_role[ROLE_ROOM].count + by_role[ROLE_PDP8_VOLUME].count + by_role[ROLE_DISK].count +
            by_role[ROLE_TAPE].count >
        0) {
        suggest_room(arena, by_role, &words);
    } else if (by_role[ROLE_PROGRAM].count > 0) {
        suggest_run(arena, by_role, &words);
    }
    return words;
}
