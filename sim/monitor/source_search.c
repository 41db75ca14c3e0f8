/* From a line of a source to its addresses. A line has the words that it made itself, and those of
 * the macros that it called or the file that it brought in. */

#include <stdlib.h>
#include <string.h>

#include "sim/monitor/link_words.h"
#include "sim/monitor/source_files.h"
#include "sim/monitor/sources.h"

/* Sets of LineKind. */
enum {
    CODE = 1U << LINE_CODE | 1U << LINE_UNSAID,
    ANY = CODE | 1U << LINE_DATA | 1U << LINE_SPACE,
};

/* A program that has lines of the file. */
typedef struct Holder {
    const Object *program;
    bool *named;    /* for each of its files, whether it is the one */
    uint8_t *kinds; /* for each call, by its number: those of the words that came of it */
} Holder;

typedef struct Search {
    Arena *arena;
    const Target *target;
    const char *file;
    VECTOR(Holder) holders;
} Search;

static bool is_same_file(const ObjectFile *one, const ObjectFile *other) {
    return strcmp(one->name, other->name) == 0 && strcmp(one->folder, other->folder) == 0;
}

static bool overlaps(const Object *one, const Object *other) {
    for (size_t i = 0; i < one->sections.count; i++) {
        for (size_t j = 0; j < other->sections.count; j++) {
            const Section *a = one->sections.items[i];
            const Section *b = other->sections.items[j];
            for (Run run = {0}; object_next_run(a, &run, UINT32_MAX);) {
                const uint32_t at = a->address + run.offset - b->address;
                if (at < b->filled.size && b->filled.data[at] != 0) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* The source that the assembler was given, or one of those that were linked. */
static const ObjectFile *main_file(const Object *program) {
    for (size_t i = 0; i < program->sections.count; i++) {
        const Section *section = program->sections.items[i];
        if (section->lines.count > 0) {
            return &program->files.items[object_outermost_file(program, section->lines.items)];
        }
    }
    return &program->files.items[0];
}

/* Two programs may share a file of macros. But of one that was loaded twice, or of two in one
 * place, the later counts. */
static bool is_superseded(const Search *search, const Object *program) {
    for (size_t i = 0; i < search->holders.count; i++) {
        const Object *later = search->holders.items[i].program;
        if (is_same_file(main_file(program), main_file(later)) || overlaps(program, later)) {
            return true;
        }
    }
    return false;
}

static uint8_t *kinds_of_calls(Arena *arena, const Object *program) {
    uint8_t *kinds = ARENA_ARRAY(arena, uint8_t, program->calls.count + 1);
    for (size_t i = 0; i < program->sections.count; i++) {
        const Section *section = program->sections.items[i];
        for (size_t j = 0; j < section->lines.count; j++) {
            kinds[section->lines.items[j].call] |= (uint8_t)(1U << section->lines.items[j].kind);
        }
    }
    for (size_t number = program->calls.count; number > 0; number--) {
        kinds[program->calls.items[number - 1].caller] |= kinds[number];
    }
    return kinds;
}

static Search begin(Arena *arena, const Target *target, Span file) {
    Search search = {arena, target, .file = arena_copy(arena, file.text, file.length)};
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        bool *named = ARENA_ARRAY(arena, bool, program->files.count);
        bool any = false;
        for (uint32_t j = 0; j < program->files.count; j++) {
            named[j] = source_files_is_named(arena, target, program, j, search.file);
            any |= named[j];
        }
        if (any && !is_superseded(&search, program)) {
            VECTOR_PUSH(arena, &search.holders,
                        (Holder){program, named, kinds_of_calls(arena, program)});
        }
    }
    return search;
}

/* The innermost definition that holds the line, or NULL. */
static const LineMacro *macro_at(const Search *search, uint32_t line) {
    const LineMacro *found = NULL;
    for (size_t i = 0; i < search->holders.count; i++) {
        const Holder *holder = &search->holders.items[i];
        for (size_t j = 0; j < holder->program->macros.count; j++) {
            const LineMacro *macro = &holder->program->macros.items[j];
            if (holder->named[macro->file] && line >= macro->first && line <= macro->last &&
                (found == NULL || macro->first > found->first)) {
                found = macro;
            }
        }
    }
    return found;
}

/* The search for the first line, from one on, that has words of some kinds. */
typedef struct Descent {
    const Search *search;
    uint32_t from;
    uint32_t kinds;
    const LineMacro *macro; /* in which it starts, and which it does not leave */
    uint32_t nearest;
} Descent;

static void consider(Descent *descent, uint32_t line, uint32_t kinds) {
    if ((kinds & descent->kinds) != 0 && line >= descent->from && line < descent->nearest &&
        macro_at(descent->search, line) == descent->macro) {
        descent->nearest = line;
    }
}

/* UINT32_MAX if there is none. */
static uint32_t next_line(const Search *search, uint32_t from, uint32_t kinds) {
    Descent descent = {search, from, kinds, macro_at(search, from), UINT32_MAX};
    for (size_t i = 0; i < search->holders.count; i++) {
        const Holder *holder = &search->holders.items[i];
        const Object *program = holder->program;
        for (size_t j = 0; j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            for (size_t k = 0; k < section->lines.count; k++) {
                const LineRecord *record = &section->lines.items[k];
                consider(&descent, record->line,
                         holder->named[record->file] ? 1U << record->kind : 0);
            }
        }
        for (size_t j = 0; j < program->calls.count; j++) {
            const LineCall *call = &program->calls.items[j];
            consider(&descent, call->line, holder->named[call->file] ? holder->kinds[j + 1] : 0);
        }
    }
    return descent.nearest;
}

/* For each call, by its number: the nearest on its way out, itself included, that the line made. */
static uint32_t *calls_of_line(Arena *arena, const Holder *holder, uint32_t line) {
    const Object *program = holder->program;
    uint32_t *nearest = ARENA_ARRAY(arena, uint32_t, program->calls.count + 1);
    for (uint32_t number = 1; number <= program->calls.count; number++) {
        const LineCall *call = &program->calls.items[number - 1];
        nearest[number] =
            holder->named[call->file] && call->line == line ? number : nearest[call->caller];
    }
    return nearest;
}

/* The first word of each call that the line made, and of each stretch of its own words. */
static void gather(const Search *search, const Holder *holder, uint32_t kinds, LineSearch *found) {
    const Object *program = holder->program;
    const uint32_t *nearest = calls_of_line(search->arena, holder, found->line);
    bool *entered = ARENA_ARRAY(search->arena, bool, program->calls.count + 1);
    for (size_t i = 0; i < program->sections.count; i++) {
        const Section *section = program->sections.items[i];
        uint32_t stretch = UINT32_MAX; /* the call in which the line has had its address */
        for (size_t j = 0; j < section->lines.count; j++) {
            const LineRecord *record = &section->lines.items[j];
            if ((kinds >> record->kind & 1) == 0) {
                continue;
            }
            const bool own = holder->named[record->file] && record->line == found->line;
            bool first = own && stretch != record->call;
            stretch = own ? record->call : nearest[record->call] == 0 ? UINT32_MAX : stretch;
            for (uint32_t number = nearest[record->call]; number != 0 && !entered[number];
                 number = nearest[program->calls.items[number - 1].caller]) {
                entered[number] = true;
                first = true;
            }
            const uint64_t address = (uint64_t)section->address + record->offset;
            if (first && address < search->target->machine->storage_size) {
                VECTOR_PUSH(search->arena, &found->addresses, (uint32_t)address);
            }
        }
    }
}

static int compare_addresses(const void *first, const void *second) {
    const uint32_t a = *(const uint32_t *)first;
    const uint32_t b = *(const uint32_t *)second;
    return (a > b) - (a < b);
}

static LineSearch addresses_of(const Search *search, uint32_t line, uint32_t kinds) {
    LineSearch found = {.line = line};
    for (size_t i = 0; i < search->holders.count && line != UINT32_MAX; i++) {
        gather(search, &search->holders.items[i], kinds, &found);
    }
    if (found.addresses.count > 1) {
        uint32_t *addresses = found.addresses.items;
        size_t kept = 1;
        qsort(addresses, found.addresses.count, sizeof *addresses, compare_addresses);
        for (size_t i = 1; i < found.addresses.count; i++) {
            addresses[kept] = addresses[i];
            kept += addresses[kept] != addresses[kept - 1];
        }
        found.addresses.count = kept;
    }
    return found;
}

static LineSearch refusal(const Search *search, uint32_t line) {
    const LineMacro *macro = macro_at(search, line);
    const char *machine = search->target->machine->name;
    Arena *arena = search->arena;
    LineSearch found = {VERDICT_NO_CODE, .line = line};
    if (search->holders.count == 0) {
        found.verdict = VERDICT_NO_FILE;
        found.remark = arena_printf(arena,
                                    "%s has no code from %s:%u, nor from any line of that file; "
                                    "only an ELF file has lines, and 'symbols' reads one",
                                    machine, search->file, line);
    } else if (macro == NULL) {
        found.verdict =
            next_line(search, line, ANY) == UINT32_MAX ? VERDICT_PAST_END : found.verdict;
        found.remark =
            arena_printf(arena, "%s has no code from %s:%u or below; name an earlier line", machine,
                         search->file, line);
    } else if (next_line(search, macro->first, ANY) == UINT32_MAX) {
        found.verdict = VERDICT_NOT_CALLED;
        found.remark = arena_printf(arena,
                                    "%s:%u is in the macro %s, which is never called, or makes "
                                    "nothing; name a line outside it",
                                    search->file, line, macro->name);
    } else {
        found.remark = arena_printf(arena,
                                    "%s has no code from %s:%u or below it in the macro %s; name "
                                    "an earlier line, or the one after a call",
                                    machine, search->file, line, macro->name);
    }
    return found;
}

LineSearch sources_search(Arena *arena, const Target *target, Span file, uint32_t line) {
    const Search search = begin(arena, target, file);
    const uint32_t code = next_line(&search, line, CODE);
    const bool data = code != line && next_line(&search, line, ANY) == line;
    LineSearch found = addresses_of(&search, data ? line : code, data ? ANY : CODE);
    if (found.addresses.count == 0) {
        return refusal(&search, line);
    }
    if (data && link_words_is_at(target, found.addresses.items[0]) && code != UINT32_MAX) {
        found = addresses_of(&search, code, CODE);
        found.verdict = VERDICT_MOVED;
        found.remark =
            arena_printf(arena, "%s:%u holds a return address, so the breakpoint is on line %u",
                         search.file, line, code);
    } else if (data) {
        found.verdict = VERDICT_DATA;
        found.remark = arena_printf(arena,
                                    "%s:%u is data, so the run stops there only if that is "
                                    "executed; 'watch' stops it when data changes",
                                    search.file, line);
    } else if (code != line) {
        found.verdict = VERDICT_MOVED;
        found.remark = arena_printf(arena, "%s:%u has no code, so the breakpoint is on line %u",
                                    search.file, line, code);
    }
    return found;
}

bool sources_find_line(const Target *target, Span file, uint32_t line, uint64_t *address) {
    Arena arena = arena_make(target->job->arena->exhausted);
    const Search search = begin(&arena, target, file);
    uint32_t next = next_line(&search, line, ANY);
    for (const LineMacro *macro = macro_at(&search, line);
         next == UINT32_MAX && macro != NULL && macro->last < UINT32_MAX;
         macro = macro_at(&search, macro->last + 1)) {
        next = next_line(&search, macro->last + 1, ANY);
    }
    const LineSearch found =
        addresses_of(&search, next, next_line(&search, next, CODE) == next ? CODE : ANY);
    *address = found.addresses.count == 0 ? 0 : found.addresses.items[0];
    arena_release(&arena);
    return found.addresses.count > 0;
}
