#include "sim/monitor/outputs.h"

#include <string.h>

static void write_output(Sink *sink, Span data) {
    OutputFile *file = (OutputFile *)sink;
    Outputs *outputs = file->outputs;
    if (file->length + data.length <= FILE_SIZE_LIMIT) {
        buffer_append(&file->contents, data.text, data.length);
        file->length += data.length;
        file->unsaved = true;
    } else if (!outputs->overflowed) {
        diag_error(outputs->job->diag, place_of_file(sink->path),
                   "the output passes the limit of %d MB", FILE_SIZE_LIMIT >> 20);
        outputs->failed = true;
        outputs->overflowed = true;
        outputs->room->paused = true;
    }
}

static OutputFile *add(Outputs *outputs, const char *path, Unit *drive) {
    static const StateField fields[] = {STATE_NUMBER(OutputFile, length, FILE_SIZE_LIMIT), {0}};
    static const StateTable state = {.fields = fields};
    Arena *arena = outputs->job->arena;
    OutputFile *file = ARENA_NEW(arena, OutputFile);
    *file = (OutputFile){{write_output, path},
                         outputs,
                         buffer_make(arena),
                         .unsaved = drive == NULL,
                         .drive = drive};
    room_add_state(outputs->room, arena_printf(arena, "output file %zu", outputs->files.count),
                   file, &state);
    VECTOR_PUSH(arena, &outputs->files, file);
    return file;
}

static bool is_same_file(const Outputs *outputs, const char *first, const char *second) {
    return outputs->host != NULL && outputs->host->same_file(outputs->host->owner, first, second);
}

static bool is_same(const Outputs *outputs, const char *first, const char *second) {
    return strcmp(first, second) == 0 || is_same_file(outputs, first, second);
}

static bool refuse_input(const Outputs *outputs, const char *path) {
    return diag_fail(outputs->job->diag, place_of_file(path),
                     "the output would replace this input; name another file");
}

bool outputs_may_mount(const Outputs *outputs, const char *path) {
    for (size_t i = 0; i < outputs->files.count; i++) {
        const OutputFile *file = outputs->files.items[i];
        if (file->drive != NULL && is_same(outputs, file->sink.path, path)) {
            return diag_fail(outputs->job->diag, place_of_file(path),
                             "this file is on the drive %s, which may write it", file->drive->name);
        }
    }
    return true;
}

bool outputs_may_read(const Outputs *outputs, const char *path) {
    for (size_t i = 0; i < outputs->files.count; i++) {
        const OutputFile *file = outputs->files.items[i];
        if (file->unsaved && is_same_file(outputs, file->sink.path, path)) {
            return refuse_input(outputs, path);
        }
    }
    return true;
}

bool outputs_may_write(const Outputs *outputs, const char *path) {
    const Host *host = outputs->host;
    if (host == NULL) {
        return true;
    }
    for (size_t i = 0; i < outputs->inputs.count; i++) {
        if (is_same_file(outputs, outputs->inputs.items[i], path)) {
            return refuse_input(outputs, path);
        }
    }
    if (!outputs_may_mount(outputs, path)) {
        return false;
    }
    for (size_t i = 0; i < outputs->files.count; i++) {
        if (is_same(outputs, outputs->files.items[i]->sink.path, path) &&
            strncmp(path, "/dev/", 5) != 0) {
            return diag_fail(outputs->job->diag, place_of_file(path),
                             "a unit writes this file; name another");
        }
    }
    const int error = host->write_error(host->owner, path, false);
    return error == 0 || diag_fail(outputs->job->diag, place_of_file(path),
                                   "cannot write the file: %s", strerror(error));
}

Sink *outputs_open(Outputs *outputs, const char *path) {
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        if (file->drive == NULL && is_same(outputs, file->sink.path, path)) {
            return &file->sink;
        }
    }
    return outputs_may_write(outputs, path) ? &add(outputs, path, NULL)->sink : NULL;
}

void outputs_mount(Outputs *outputs, Unit *drive, const char *path) {
    add(outputs, path, drive);
}

OutputFile *outputs_unmount(Outputs *outputs, const Unit *drive) {
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        if (file->drive == drive) {
            outputs->rewound = false;
            outputs_write(outputs);
            file->drive = NULL;
            return file;
        }
    }
    return NULL;
}

static bool begins_with(const Buffer *contents, Span start) {
    return start.length == 0 || (start.length <= contents->size &&
                                 memcmp(contents->data, start.text, start.length) == 0);
}

static bool keep_other_contents(const Outputs *outputs, OutputFile *file) {
    const Job *job = outputs->job;
    if (begins_with(&file->contents, file->other)) {
        file->other.length = 0;
        return true;
    }
    const char *copy = NULL;
    for (uint32_t number = 1; copy == NULL || file_table_kind(job->files, copy) != FILE_MISSING;
         number++) {
        copy = arena_printf(job->arena, "%s.old%u", file->sink.path, number);
    }
    if (!outputs->host->write(outputs->host->owner, copy, file->other)) {
        return false;
    }
    diag_note(job->diag, place_of_file(file->sink.path),
              "it was not as the saved room had left it; that is kept in %s", copy);
    file->other.length = 0;
    return true;
}

void outputs_write(Outputs *outputs) {
    const Host *host = outputs->host;
    const bool failed = outputs->failed;
    for (size_t i = 0; i < outputs->files.count && host != NULL && !outputs->rewound; i++) {
        OutputFile *file = outputs->files.items[i];
        const char *path = file->sink.path;
        if (file->drive != NULL && file->drive->changed) {
            file->drive->changed = false;
            file->contents.size = 0;
            file->drive->type->save(file->drive, &file->contents);
            file->unsaved = true;
        }
        if (!file->unsaved || (failed && file->contents.size == 0)) {
            continue;
        }
        if (failed) {
            path = arena_printf(outputs->job->arena, "%s.partial", path);
            diag_note(outputs->job->diag, place_of_file(file->sink.path),
                      "left as it was; the output of the failed run is in %s", path);
        }
        outputs->failed |= (!failed && !keep_other_contents(outputs, file)) ||
                           !host->write(host->owner, path, buffer_span(&file->contents));
        file->unsaved = false;
    }
}

bool outputs_refill(OutputFile *file, Span later) {
    file->contents.size = 0;
    buffer_append(&file->contents, later.text, MINIMUM(file->length, later.length));
    return file->length <= later.length;
}

void outputs_note_rewinding(Outputs *outputs) {
    outputs->rewound = true;
    for (size_t i = 0; i < outputs->files.count; i++) {
        Unit *drive = outputs->files.items[i]->drive;
        if (drive != NULL) {
            drive->changed = true;
        }
    }
}

void outputs_announce(const Outputs *outputs) {
    const Job *job = outputs->job;
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        const char *path = file->sink.path;
        Buffer found = buffer_make(job->arena);
        if (file->drive != NULL) {
            file->contents.size = 0;
            file->drive->type->save(file->drive, &file->contents);
        }
        if (file_table_kind(job->files, path) == FILE_REGULAR &&
            file_table_read(job->files, path, &found) == 0 &&
            !begins_with(&file->contents, buffer_span(&found))) {
            file->other = buffer_span(&found);
        }
        if (file->unsaved || file->drive != NULL) {
            diag_note(job->diag, place_of_file(path), "the next run will write this file");
        }
    }
}
