#include "sim/debug/excerpt.h"

#include <string.h>

#include "lib/text/latin1.h"
#include "lib/text/plural.h"
#include "sim/debug/stops.h"
#include "sim/monitor/names.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/source_files.h"
#include "sim/monitor/sources.h"

enum {
    LINES_BEFORE = 4,
    USUAL_LINES = 10,
};

typedef struct Spot {
    const SourceFile *file;
    uint32_t line;
} Spot;

/* NULL if no program has it. */
static const SourceFile *open_named(const Target *target, const char *name) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (uint32_t j = 0; j < program->files.count; j++) {
            if (source_files_is_named(target->job->arena, target, program, j, name)) {
                return source_files_open(target, program, j);
            }
        }
    }
    return NULL;
}

/* Reserved storage has a line too, though no instruction comes from it. */
static Spot spot_at(const Target *target, uint32_t address) {
    for (size_t i = target->programs.count; i > 0; i--) {
        const Object *program = target->programs.items[i - 1];
        for (size_t j = 0; j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            for (size_t k = section->lines.count; k > 0; k--) {
                const LineRecord *record = &section->lines.items[k - 1];
                if (address - section->address - record->offset < record->count) {
                    const LineRecord open = object_line_in_open_code(program, *record);
                    return (Spot){source_files_open(target, program, open.file), open.line};
                }
            }
        }
    }
    return (Spot){0};
}

static bool refuse_address(const Call *call, const Target *target, Place place, uint32_t address) {
    Buffer text = buffer_make(call->arena);
    radix_append_address(&text, target->machine, address);
    diag_error(call->diag, place,
               "%s has no source line at %s; 'symbols' takes those of an ELF file, and "
               "'disassemble' needs none",
               target->machine->name, buffer_text(&text));
    return false;
}

/* FILE:LINE means that very line, whether it has code or not. */
static bool read_spot(const Call *call, const Target *target, const Word *word, Spot *spot) {
    Span file;
    uint32_t line = 0;
    uint32_t address = 0;
    if (names_is_line(word->text, &file, &line)) {
        const char *name = arena_copy(call->arena, file.text, file.length);
        *spot = (Spot){open_named(target, name), MAXIMUM(line, 1)};
        if (spot->file == NULL) {
            diag_error(call->diag, word->place, "no program of %s has lines of %s",
                       target->machine->name, name);
        }
        return spot->file != NULL;
    }
    if (!names_address(target, word, &address)) {
        return false;
    }
    *spot = spot_at(target, address);
    return spot->file != NULL || refuse_address(call, target, word->place, address);
}

/* Inside a macro, that is the body's line and not the call's. */
static Spot spot_of_machine(const Target *target, uint32_t location) {
    const SourceSpot here = sources_standpoint(target, location);
    return here.program == NULL
               ? spot_at(target, location)
               : (Spot){source_files_open(target, here.program, here.file), here.line};
}

static bool is_on_chain(const SourceChain *chain, const SourceFile *file, uint32_t line) {
    for (size_t i = 0; i < chain->count; i++) {
        if (chain->items[i].place.number == line && strcmp(chain->items[i].path, file->path) == 0) {
            return true;
        }
    }
    return false;
}

static void show(Desk *desk, const Target *target, Spot first, uint32_t last) {
    const Machine *machine = target->machine;
    const uint32_t location = stops_location(desk, target);
    const SourceChain chain = sources_chain(target->job->arena, target, location);
    const Source *source = &first.file->source;
    for (uint32_t line = first.line; line <= MINIMUM(last, source->lines.count); line++) {
        const SourceLine text =
            source_expand_tabs(target->job->arena, source->lines.items[line - 1]);
        const Span trimmed = span_trim_end(source_line_span(&text));
        const bool is_here = is_on_chain(&chain, first.file, line);
        buffer_printf(&desk->text, "%s%5u |%s", is_here ? "=>" : "  ", line,
                      trimmed.length > 0 ? " " : "");
        latin1_to_display(&desk->text, trimmed);
        desk_answer(desk);
    }
    desk->listed =
        (Bookmark){desk->monitor.sites, target, machine->now, location, first.file, last + 1};
}

static bool goes_on(const Desk *desk, const Target *target) {
    const Bookmark *mark = &desk->listed;
    return mark->site == desk->monitor.sites && mark->target == target &&
           mark->time == target->machine->now && mark->location == stops_location(desk, target);
}

static void show_more(Desk *desk, const Target *target) {
    const Spot next = {desk->listed.file, desk->listed.line};
    if (next.line - 1 < next.file->source.lines.count) {
        show(desk, target, next, next.line + USUAL_LINES - 1);
        return;
    }
    buffer_append_text(&desk->text, "the file ends here; another 'list' starts afresh");
    desk_answer(desk);
    desk->listed.target = NULL;
}

bool excerpt_list(Desk *desk, Call *call) {
    const Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    const size_t words = call->words.count;
    if (words == 1 && goes_on(desk, target)) {
        show_more(desk, target);
        return true;
    }
    const uint32_t location = stops_location(desk, target);
    const Place place = words > 1 ? VECTOR_LAST(&call->words).place : call->line->place;
    Spot first = spot_of_machine(target, location);
    if (words > 1 ? !read_spot(call, target, &call->words.items[1], &first)
                  : first.file == NULL && !refuse_address(call, target, place, location)) {
        return false;
    }
    Spot last = first;
    if (words > 2 && !read_spot(call, target, &call->words.items[2], &last)) {
        return false;
    }
    const size_t count = first.file->source.lines.count;
    if (count == 0) {
        return diag_fail(call->diag, place, "the source %s is not at hand", first.file->path);
    }
    if (first.line > count) {
        return diag_fail(call->diag, place, "%s has only %zu line%s", first.file->path, count,
                         plural(count));
    }
    if (last.file != first.file || last.line < first.line) {
        return diag_fail(call->diag, place, "the range must end further down in the same file");
    }
    if (words < 3) {
        first.line -= MINIMUM(first.line - 1, LINES_BEFORE);
        last.line = first.line + USUAL_LINES - 1;
    }
    show(desk, target, first, last.line);
    return true;
}
