#include "asm360/macro/library.h"

#include <string.h>

#include "lib/base/path.h"
#include "lib/text/decoding.h"

/* Where one name has several files, the first of these counts. */
static const char *const extensions[] = {"mac", "macro", "cpy", "copy", "",
                                         "inc", "asm",   "mlc", "s",    "txt"};

Library library_make(const Job *job, Paths *used) {
    return (Library){job, table_make(job->arena), used, false};
}

static void add_member(Library *library, Span name, Member *member) {
    name.text = arena_copy_upper(library->job->arena, name);
    if (table_find(&library->members, name) == NULL) {
        table_set(&library->members, name, member);
    }
}

/* Past the last if it is none of them. */
static uint8_t rank_of(Span extension) {
    uint8_t rank = 0;
    while (rank < COUNT_OF(extensions) && !span_equals_any_case(extension, extensions[rank])) {
        rank++;
    }
    return rank;
}

static void add_folder(Library *library, const char *folder) {
    Paths files = {0};
    const int error = file_table_list(library->job->files, library->job->arena, folder, &files);
    if (error != 0) {
        diag_error(library->job->diag, place_of_file(folder), "cannot read the folder: %s",
                   strerror(error));
    }
    uint8_t *ranks = ARENA_ARRAY(library->job->arena, uint8_t, files.count);
    for (size_t j = 0; j < files.count; j++) {
        ranks[j] = rank_of(span_of(path_extension(files.items[j])));
    }
    Buffer stem = buffer_make(library->job->arena);
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        for (size_t j = 0; j < files.count; j++) {
            if (ranks[j] == i) {
                const char *name = path_base_name(files.items[j]);
                Member *member = ARENA_NEW(library->job->arena, Member);
                member->path = files.items[j];
                stem.size = 0;
                decoding_append_word(&stem, (Span){name, strcspn(name, ".")});
                add_member(library, buffer_span(&stem), member);
            }
        }
    }
}

/* A control statement of IEBUPDTE, such as `./ ADD NAME=OPEN,LEVEL=00`. */
typedef struct Control {
    Span function;
    Span name;
} Control;

static Control read_control(Arena *arena, const SourceLine *line) {
    const char *text = arena_copy_upper(arena, source_line_span(line));
    const char *function = text + strcspn(text, " \t");
    function += strspn(function, " \t");
    const char *name = strstr(function, "NAME=");
    return (Control){{function, strcspn(function, " \t")},
                     name == NULL ? span_of("") : (Span){name + 5, strcspn(name + 5, ", \t")}};
}

static void add_stream(Library *library, const char *path) {
    Source *source = ARENA_NEW(library->job->arena, Source);
    Member *member = NULL;
    bool open = false;
    if (!source_read_for(source, library->job, path)) {
        return;
    }
    VECTOR_PUSH(library->job->arena, library->used, path);
    for (size_t i = 0; i < source->lines.count; i++) {
        if (strncmp(source->lines.items[i].text, "./", 2) != 0) {
            if (open) {
                member->end = i + 1;
            }
            continue;
        }
        const Control control = read_control(library->job->arena, &source->lines.items[i]);
        const bool adds =
            span_equals(control.function, "ADD") || span_equals(control.function, "REPL");
        if (adds && control.name.length > 0) {
            member = ARENA_NEW(library->job->arena, Member);
            *member = (Member){path, source, i + 1, i + 1, false, library->built_in};
            add_member(library, control.name, member);
            open = true;
        } else if (member != NULL && span_equals(control.function, "ALIAS")) {
            add_member(library, control.name, member);
        } else if (open && member->first == i && span_equals(control.function, "NUMBER")) {
            member->first = member->end = i + 1;
        } else if (span_equals(control.function, "ENDUP")) {
            open = false;
        } else {
            diag_error(library->job->diag, source_place(source, i),
                       "a library has only ./ ADD NAME=, REPL NAME=, NUMBER, ALIAS and ENDUP");
        }
    }
    if (member == NULL) {
        diag_error(library->job->diag, place_of_file(path),
                   "there is no ./ ADD NAME= in this file; for a file that is one member, name its "
                   "folder");
    }
}

void library_add(Library *library, const char *path) {
    (file_table_kind(library->job->files, path) == FILE_FOLDER ? add_folder : add_stream)(library,
                                                                                          path);
}

const Member *library_find(Library *library, Span name) {
    Member *member = table_find(&library->members, name);
    if (member != NULL && member->source == NULL) {
        Source *source = ARENA_NEW(library->job->arena, Source);
        member->failed = !source_read_for(source, library->job, member->path);
        member->source = source;
        member->end = member->failed ? 0 : source->lines.count;
        VECTOR_PUSH(library->job->arena, library->used, member->path);
    }
    return member;
}
