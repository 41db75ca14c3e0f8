#include "sim/monitor/outputs.h"

#include <string.h>

#define SHOWING_INTERVAL (500 * MILLISECOND)

enum {
    PENDING_LIMIT = 1 << 20,
};

static void write_output(Sink *sink, Span data) {
    OutputFile *file = (OutputFile *)sink;
    Outputs *outputs = file->outputs;
    if (file->length + data.length <= FILE_SIZE_LIMIT) {
        buffer_append(&file->pending, data.text, outputs->keeps ? data.length : 0);
        file->length += data.length;
        file->unshown = true;
        file->unsaved = true;
    } else if (!outputs->overflowed) {
        diag_error(outputs->job->diag, place_of_file(sink->path),
                   "the output passes the limit of %d MB", FILE_SIZE_LIMIT >> 20);
        outputs->failed = true;
        outputs->overflowed = true;
        outputs->room->paused = true;
    }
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
        if (file->unsaved && file->kind == DRAFT_LISTING &&
            is_same_file(outputs, file->sink.path, path)) {
            return refuse_input(outputs, path);
        }
    }
    return true;
}

bool outputs_may_write(const Outputs *outputs, const char *path) {
    if (outputs->host == NULL) {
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
        const OutputFile *file = outputs->files.items[i];
        if (file->kind == DRAFT_LISTING && !file->stream &&
            is_same(outputs, file->sink.path, path)) {
            return diag_fail(outputs->job->diag, place_of_file(path),
                             "a unit writes this file; name another");
        }
    }
    return true;
}

static bool open_draft(OutputFile *file) {
    const Host *host = file->outputs->host;
    if (file->draft == NULL && host != NULL) {
        file->draft = host->drafts->open(host->owner, file->sink.path, file->kind, file->doubted,
                                         &file->stream);
        file->has_image = file->kind == DRAFT_LISTING;
    }
    return file->draft != NULL || host == NULL;
}

void outputs_drop(OutputFile *file) {
    if (file->draft != NULL) {
        file->outputs->host->drafts->close(file->draft);
        file->draft = NULL;
    }
}

static OutputFile *make_file(Outputs *outputs, const char *path, DraftKind kind) {
    Arena *arena = outputs->job->arena;
    OutputFile *file = ARENA_NEW(arena, OutputFile);
    *file = (OutputFile){{write_output, path}, outputs, kind, .pending = buffer_make(arena)};
    return open_draft(file) ? file : NULL;
}

static void add(OutputFile *file) {
    static const StateField fields[] = {STATE_NUMBER(OutputFile, length, FILE_SIZE_LIMIT), {0}};
    static const StateTable state = {.fields = fields};
    Outputs *outputs = file->outputs;
    Arena *arena = outputs->job->arena;
    room_add_state(outputs->room, arena_printf(arena, "output file %zu", outputs->files.count),
                   file, &state);
    VECTOR_PUSH(arena, &outputs->files, file);
}

Sink *outputs_open(Outputs *outputs, const char *path) {
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        if (file->kind == DRAFT_LISTING && is_same(outputs, file->sink.path, path)) {
            return &file->sink;
        }
    }
    OutputFile *file =
        outputs_may_write(outputs, path) ? make_file(outputs, path, DRAFT_LISTING) : NULL;
    if (file == NULL) {
        return NULL;
    }
    file->unshown = true;
    file->unsaved = true;
    add(file);
    return &file->sink;
}

OutputFile *outputs_claim(Outputs *outputs, const char *path) {
    return make_file(outputs, path, DRAFT_VOLUME);
}

void outputs_mount(OutputFile *file, Unit *drive) {
    file->drive = drive;
    add(file);
}

/* Takes over the drive's word that its volume has changed. */
static OutputFile *look_at(const Outputs *outputs, size_t index) {
    OutputFile *file = outputs->files.items[index];
    if (file->drive != NULL && file->drive->changed) {
        file->drive->changed = false;
        file->unshown = true;
        file->unsaved = true;
    }
    return file;
}

typedef struct VolumeWriter {
    ImageWriter writer;
    const OutputFile *file;
} VolumeWriter;

static void put_piece(ImageWriter *writer, uint64_t offset, Span bytes) {
    const OutputFile *file = ((VolumeWriter *)writer)->file;
    file->outputs->host->drafts->put(file->draft, offset, bytes);
}

/* Returns its size. */
static uint64_t put_changes(const OutputFile *file) {
    if (file->kind == DRAFT_LISTING) {
        file->outputs->host->drafts->put(file->draft, file->length - file->pending.size,
                                         buffer_span(&file->pending));
        return file->length;
    }
    Arena scratch = arena_make(file->outputs->job->arena->exhausted);
    VolumeWriter volume = {{put_piece, buffer_make(&scratch)}, file};
    const uint64_t size = file->drive->type->save(file->drive, !file->has_image, &volume.writer);
    arena_release(&scratch);
    return size;
}

/* What has failed is put again the next time, but no stream gets a byte twice. Returns whether it
 * is safe. */
static bool bring_to(OutputFile *file, DraftStage stage) {
    bool safe = false;
    const bool done =
        file->outputs->host->drafts->settle(file->draft, put_changes(file), stage, &safe);
    safe |= done;
    file->pending.size = safe || file->stream ? 0 : file->pending.size;
    file->has_image = done && (stage != STAGE_COMMITTED || file->kind == DRAFT_LISTING);
    file->unshown &= !safe || (stage == STAGE_KEPT && !file->stream);
    if (stage == STAGE_COMMITTED) {
        file->unsaved = !done;
        file->refused = !done;
    }
    return safe;
}

static bool is_in_use(const OutputFile *file) {
    return file->kind == DRAFT_LISTING || file->drive != NULL;
}

void outputs_begin_run(Outputs *outputs) {
    outputs->rewound = false;
    for (size_t i = 0; i < outputs->files.count && outputs->host != NULL; i++) {
        OutputFile *file = look_at(outputs, i);
        file->set_aside &= outputs->failed;
        if (file->draft == NULL && is_in_use(file) && open_draft(file) && !file->stream) {
            bring_to(file, STAGE_KEPT);
        }
    }
}

static bool awaits_showing(const OutputFile *file) {
    return file->unshown && file->draft != NULL && !file->stream && !file->outputs->rewound;
}

/* The host may call this while it waits to print one of its own messages. */
void outputs_show(Outputs *outputs) {
    if (outputs->showing) {
        return;
    }
    outputs->showing = true;
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = look_at(outputs, i);
        if (awaits_showing(file)) {
            bring_to(file, STAGE_SHOWN);
        }
    }
    outputs->due = 0;
    outputs->showing = false;
}

Time outputs_patience(Outputs *outputs) {
    bool any = false;
    for (size_t i = 0; i < outputs->files.count; i++) {
        any |= awaits_showing(look_at(outputs, i));
    }
    if (!any) {
        outputs->due = 0;
        return TIME_NEVER;
    }
    const Time now = outputs->host->clock(outputs->host->owner);
    outputs->due = outputs->due != 0 ? outputs->due : now + SHOWING_INTERVAL;
    return MAXIMUM(outputs->due, now) - now;
}

/* A listing that the host has failed to take is tried again only with the rest. */
void outputs_attend(Outputs *outputs) {
    for (size_t i = 0; i < outputs->files.count && !outputs->rewound; i++) {
        OutputFile *file = outputs->files.items[i];
        const size_t size = file->pending.size;
        if (file->draft != NULL &&
            (file->stream ? size > 0 : size > PENDING_LIMIT && file->has_image)) {
            bring_to(file, STAGE_KEPT);
        }
    }
    if (outputs_patience(outputs) == 0) {
        outputs_show(outputs);
    }
}

typedef enum Occasion {
    OCCASION_PAUSE,
    OCCASION_END,  /* of a run */
    OCCASION_LAST, /* the file is done with */
} Occasion;

/* A listing that is still empty at a pause leaves the last one alone, as the run may yet fail. A
 * volume on a stream can be written only once. */
static bool write_file(OutputFile *file, Occasion occasion) {
    const bool early =
        occasion == OCCASION_PAUSE && file->kind == DRAFT_LISTING && file->length == 0;
    if (early || !file->unsaved || !is_in_use(file) || (file->set_aside && !file->unshown)) {
        return true;
    }
    if (!open_draft(file)) {
        file->refused = true;
        return false;
    }
    if (file->stream) {
        return (file->kind == DRAFT_VOLUME && occasion != OCCASION_LAST) ||
               bring_to(file, STAGE_COMMITTED);
    }
    file->set_aside = file->outputs->failed;
    return bring_to(file, file->set_aside ? STAGE_SET_ASIDE : STAGE_COMMITTED);
}

static bool write_all(Outputs *outputs, const Unit *leaving, Occasion occasion) {
    bool safe = true;
    if (outputs->host == NULL || outputs->rewound) {
        return true;
    }
    outputs->showing = true;
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = look_at(outputs, i);
        const bool leaves = leaving != NULL && file->drive == leaving;
        safe &= write_file(file, leaves ? OCCASION_LAST : occasion) || (leaving != NULL && !leaves);
    }
    outputs->showing = false;
    return safe;
}

bool outputs_write(Outputs *outputs) {
    return write_all(outputs, NULL, OCCASION_END);
}

void outputs_write_at_pause(Outputs *outputs) {
    write_all(outputs, NULL, OCCASION_PAUSE);
}

bool outputs_unmount(Outputs *outputs, const Unit *drive, OutputFile **file) {
    *file = NULL;
    for (size_t i = 0; i < outputs->files.count; i++) {
        *file = outputs->files.items[i]->drive == drive ? outputs->files.items[i] : *file;
    }
    if (*file == NULL) {
        return true;
    }
    if (outputs->rewound) {
        outputs_begin_run(outputs);
    }
    if (!write_all(outputs, drive, OCCASION_PAUSE)) {
        return diag_fail(outputs->job->diag, place_of_file((*file)->sink.path),
                         "this stays on the drive until it can be written");
    }
    outputs_drop(*file);
    (*file)->drive = NULL;
    (*file)->doubted = true;
    return true;
}

/* A user at a terminal has seen the first message long ago, and gone on. */
void outputs_close(Outputs *outputs) {
    write_all(outputs, NULL, OCCASION_LAST);
    const bool told = outputs->job->diag->errors > 0;
    for (size_t i = 0; i < outputs->files.count; i++) {
        OutputFile *file = outputs->files.items[i];
        if (file->refused ||
            (file->set_aside && !told && (file->length > 0 || file->kind == DRAFT_VOLUME))) {
            diag_error(outputs->job->diag, place_of_file(file->sink.path),
                       "what the room has written has not been saved in this file");
        }
        outputs_drop(file);
    }
}
