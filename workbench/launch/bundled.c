#include "workbench/launch/bundled.h"

#include <string.h>

typedef struct Bundled {
    FileTable table;
    const Job *job;
} Bundled;

static bool is_in_suite(const char *path) {
    while (strncmp(path, "./", 2) == 0) {
        path += 2;
    }
    const Span folder = {path, strcspn(path, "/")};
    return path[folder.length] == '/' &&
           (span_equals(folder, "examples") || span_equals(folder, "systems"));
}

const char *bundled_path(const Job *job, const char *path) {
    if (!is_in_suite(path) || file_table_kind(job->files, path) != FILE_MISSING) {
        return path;
    }
    return job_data_path(job, path);
}

static int read_file(void *owner, const char *path, Buffer *contents) {
    const Job *job = ((const Bundled *)owner)->job;
    return file_table_read(job->files, bundled_path(job, path), contents);
}

static FileKind kind_of(void *owner, const char *path) {
    const Job *job = ((const Bundled *)owner)->job;
    return file_table_kind(job->files, bundled_path(job, path));
}

static int list_folder(void *owner, Arena *arena, const char *folder, Paths *paths) {
    const Job *job = ((const Bundled *)owner)->job;
    const char *real = bundled_path(job, folder);
    const size_t first = paths->count;
    const int error = file_table_list(job->files, arena, real, paths);
    for (size_t i = first; i < paths->count; i++) {
        paths->items[i] += strlen(real) - strlen(folder);
    }
    return error;
}

const FileTable *bundled_table(const Job *job) {
    Bundled *bundled = ARENA_NEW(job->arena, Bundled);
    *bundled = (Bundled){{bundled, read_file, kind_of, list_folder, job->files->charset}, job};
    return &bundled->table;
}
