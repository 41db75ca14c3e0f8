#include "asm8x300/target.h"

#include <string.h>

#include "asm8x300/lines.h"

static bool is_bare(const char *name) {
    return strpbrk(name, "/.") == NULL;
}

/* Built-in targets are named in either case. NULL if there is none. */
static const char *built_in(const Tool *tool, Span name, Buffer *names) {
    Paths files = {0};
    file_list(tool->arena, tool_data_path(tool, "targets"), &files);
    for (size_t i = 0; i < files.count; i++) {
        const char *file = path_base_name(files.items[i]);
        const char *stem = arena_copy(tool->arena, file, strcspn(file, "."));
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

bool target_is_known(const Tool *tool) {
    const char *name = options_value(&tool->arguments, "machine");
    Buffer names = buffer_make(tool->arena);
    if (name == NULL || !is_bare(name) || built_in(tool, span_of(name), &names) != NULL) {
        return true;
    }
    tool_usage_error(tool, "there is no target '%s'; name %sor a description such as FILE.gage",
                     name, buffer_text(&names));
    return false;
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

const Gage *target_read(const Tool *tool, const Source *source, const char **name) {
    const char *given = options_value(&tool->arguments, "machine");
    const char *library = tool_data_path(tool, "targets");
    Buffer names = buffer_make(tool->arena);
    if (given != NULL && !is_bare(given)) {
        *name = NULL;
        return gage_read(tool->job, given, library);
    }
    *name = built_in(tool, given != NULL ? span_of(given) : named_by_source(source), &names);
    *name = *name == NULL ? "ucb" : *name;
    return gage_read(tool->job, arena_printf(tool->arena, "%s/%s.gage", library, *name), library);
}
