#include "asm8x300/target.h"

#include <string.h>

#include "asm8x300/lines.h"
#include "lib/base/path.h"

static bool is_bare(const char *name) {
    return strpbrk(name, "/.") == NULL;
}

/* Built-in targets are named in either case. NULL if there is none. */
static const char *built_in(const Job *job, Span name, Buffer *names) {
    Paths files = {0};
    file_table_list(job->files, job->arena, job_data_path(job, "targets"), &files);
    for (size_t i = 0; i < files.count; i++) {
        const char *file = path_base_name(files.items[i]);
        const char *stem = arena_copy(job->arena, file, strcspn(file, "."));
        if (strcmp(path_extension(file), "gage") != 0) {
            continue;
        }
        if (span_equals_any_case(name, stem)) {
            return stem;
        }
        buffer_printf(names, "%s, ", stem);
    }
    return NULL;
}

bool target_is_known(const Job *job, const char *name) {
    Buffer names = buffer_make(job->arena);
    return name == NULL || !is_bare(name) || built_in(job, span_of(name), &names) != NULL ||
           diag_fail(job->diag, (Place){0},
                     "there is no target '%s'; name %sor a description such as FILE.gage", name,
                     buffer_text(&names));
}

static Span named_by_source(const Source *source) {
    static const Gage usual = {.comment = ';', .quote = '\'', .location = '*'};
    for (size_t i = 0; source != NULL && i < source->lines.count; i++) {
        const Statement statement =
            x300_lines_split(&usual, source_line_span(&source->lines.items[i]));
        if (statement.label.length + statement.operation.length > 0) {
            return span_equals_any_case(statement.operation, "CPU") ? statement.operands
                                                                    : span_of("");
        }
    }
    return span_of("");
}

bool target_read(const Job *job, const char *given, const Source *source, Asm8x300Target *target) {
    const char *library = job_data_path(job, "targets");
    const char *path = given;
    *target = (Asm8x300Target){0};
    if (given == NULL || is_bare(given)) {
        Buffer names = buffer_make(job->arena);
        const char *name =
            built_in(job, given != NULL ? span_of(given) : named_by_source(source), &names);
        if (name == NULL && !target_is_known(job, given)) {
            return false;
        }
        target->name = name == NULL ? "ucb" : name;
        path = arena_printf(job->arena, "%s/%s.gage", library, target->name);
    }
    target->gage = gage_read(job, path, library, NULL);
    return target->gage != NULL;
}
