#include "sim/monitor/source_files.h"

#include <string.h>

#include "lib/base/path.h"

static const char *assembled_path(Arena *arena, const ObjectFile *file) {
    return path_resolve(arena, file->folder, file->name);
}

/* Where it was assembled comes first, since another folder may have another file of its name. The
 * rest serve a project that has moved, and the suite's own sources, which are among its data. */
static const char *locate(const Job *job, const Object *program, const ObjectFile *file) {
    const char *beside = path_directory(job->arena, program->origin);
    const bool from_here = job->folder != NULL && strcmp(job->folder, file->folder) == 0;
    const char *const paths[] = {
        from_here ? file->name : assembled_path(job->arena, file),
        file->name,
        path_resolve(job->arena, beside, file->name),
        job_data_path(job, file->name),
        path_resolve(job->arena, beside, path_base_name(file->name)),
    };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (!path_is_standard(paths[i]) && file_table_kind(job->files, paths[i]) == FILE_REGULAR) {
            return paths[i];
        }
    }
    return NULL;
}

static bool read_quietly(Arena *arena, const Job *job, const char *path, Source *source) {
    Diagnostics unheard = diag_make(arena, NULL, NULL);
    return source_read_in_page(source, arena, &unheard, job->files, job->code_page, path);
}

const SourceFile *source_files_open(const Target *target, const Object *program, uint32_t file) {
    const Job *job = target->job;
    const ObjectFile *named = &program->files.items[file];
    const uintptr_t key = (uintptr_t)named;
    SourceFile *found = table_find(target->sources, (Span){(const char *)&key, sizeof key});
    if (found == NULL) {
        const char *path = locate(job, program, named);
        found = ARENA_NEW(job->arena, SourceFile);
        found->path = path_resolve(job->arena, job->folder,
                                   path != NULL ? path : assembled_path(job->arena, named));
        if (path == NULL || !read_quietly(job->arena, job, path, &found->source)) {
            found->source.lines.count = 0;
        }
        table_set(target->sources,
                  (Span){arena_copy(job->arena, (const char *)&key, sizeof key), sizeof key},
                  found);
    }
    return found;
}

static bool ends_with(const char *path, const char *name) {
    const size_t length = strlen(path);
    const size_t start = length - MINIMUM(length, strlen(name));
    return strcmp(path + start, name) == 0 && (start == 0 || path[start - 1] == '/');
}

static bool has_same_text(Arena *arena, const Job *job, const Source *source, const char *path) {
    Source other;
    bool same = source->lines.count > 0 && file_table_kind(job->files, path) == FILE_REGULAR &&
                read_quietly(arena, job, path, &other) && other.lines.count == source->lines.count;
    for (size_t i = 0; same && i < source->lines.count; i++) {
        same = strcmp(source->lines.items[i].text, other.lines.items[i].text) == 0;
    }
    return same;
}

/* An editor may reach the file through a symbolic link, which only the text gives away. */
bool source_files_is_named(Arena *arena, const Target *target, const Object *program, uint32_t file,
                           const char *name) {
    const ObjectFile *named = &program->files.items[file];
    if (strcmp(path_base_name(named->name), path_base_name(name)) != 0) {
        return false;
    }
    if (ends_with(named->name, name) || ends_with(assembled_path(arena, named), name)) {
        return true;
    }
    const SourceFile *found = source_files_open(target, program, file);
    return strcmp(found->path, path_resolve(arena, target->job->folder, name)) == 0 ||
           (name[0] == '/' && has_same_text(arena, target->job, &found->source, name));
}
