#include "workbench/web/engine/hosting.h"

#include "lib/base/path.h"
#include "sim/host/wall.h"
#include "workbench/web/engine/recordings.h"
#include "workbench/web/engine/transcripts.h"

struct Draft {
    const OpenRoom *room;
    Arena arena;
    const char *path;
    DraftKind kind;
    bool doubted;
    Buffer contents;
};

/* The spectator has it, by its unit. */
static void print(void *owner, Span text) {
    (void)owner;
    (void)text;
}

static void say(void *owner, Span lines) {
    stage_say(owner, lines);
}

static bool write_file(void *owner, const char *path, Span contents) {
    Stage *stage = owner;
    if (path_is_standard(path)) {
        stage_say(stage, contents);
        return true;
    }
    return tool_write(stage->room->tool, path, contents);
}

static bool same_file(void *owner, const char *first, const char *second) {
    (void)owner;
    return file_same(first, second);
}

static Draft *open_draft(void *owner, const char *path, DraftKind kind, bool doubted,
                         bool *stream) {
    const OpenRoom *room = ((const Stage *)owner)->room;
    const Tool *tool = room->tool;
    const int error = file_write_error(tool->arena, path);
    *stream = false;
    if (error != 0) {
        diag_error(tool->diag, place_of_file(path), "cannot write the file: %s", strerror(error));
    }
    if (error != 0 || !tool_may_write(tool, path)) {
        return NULL;
    }
    Draft *draft = ARENA_NEW(tool->arena, Draft);
    *draft = (Draft){
        room,    arena_make(tool->arena->exhausted), arena_printf(tool->arena, "%s", path), kind,
        doubted, buffer_make(&draft->arena)};
    return draft;
}

static void extend(Buffer *contents, size_t size) {
    buffer_append_fill(contents, 0, MAXIMUM(size, contents->size) - contents->size);
}

static void put(Draft *draft, uint64_t offset, Span bytes) {
    if (bytes.length > 0) {
        extend(&draft->contents, (size_t)offset + bytes.length);
        memcpy(draft->contents.data + offset, bytes.text, bytes.length);
    }
}

static void keep_stranger(const Draft *draft, Arena *scratch) {
    const Span own = buffer_span(&draft->contents);
    Buffer found = buffer_make(scratch);
    const char *copy = NULL;
    if (file_read(draft->path, &found) == 0 && found.size > 0 &&
        (found.size > own.length || memcmp(found.data, own.text, found.size) != 0) &&
        file_keep_old(scratch, draft->path, &copy) == 0) {
        diag_warning(draft->room->tool->diag, place_of_file(draft->path),
                     "what this file has come to hold is kept as %s", copy);
    }
}

/* The page builds a room just to show it, and one that has not run must empty no file. */
static bool settle(Draft *draft, uint64_t size, DraftStage stage, bool *safe) {
    extend(&draft->contents, (size_t)size);
    draft->contents.size = (size_t)size;
    *safe = true;
    Arena scratch = arena_make(draft->arena.exhausted);
    if (draft->doubted) {
        keep_stranger(draft, &scratch);
    }
    const int error = stage == STAGE_KEPT || !draft->room->has_run
                          ? 0
                          : file_write(&scratch, draft->path, buffer_span(&draft->contents));
    arena_release(&scratch);
    draft->doubted = false;
    *safe = error == 0;
    if (*safe && stage == STAGE_COMMITTED && draft->kind == DRAFT_VOLUME) {
        draft->contents.size = 0;
    }
    return *safe || diag_fail(draft->room->tool->diag, place_of_file(draft->path),
                              "cannot write the file: %s", strerror(error));
}

static bool read_draft(Draft *draft, size_t size, Buffer *contents) {
    buffer_append(contents, draft->contents.data, MINIMUM(size, draft->contents.size));
    return true;
}

static void close_draft(Draft *draft) {
    arena_release(&draft->arena);
}

static const Drafts drafts = {open_draft, put, settle, read_draft, close_draft};

static bool breaks_in(void *owner, Time simulated) {
    (void)simulated;
    return wall_time() > ((const Stage *)owner)->replay_due;
}

static void note_text(void *owner, const Unit *unit, Span text) {
    const Stage *stage = owner;
    transcripts_add(stage->room->transcripts, unit, text, stage_site(stage)->screen.shown);
}

static void note_sample(void *owner, const Sample *sample) {
    recordings_add(((const Stage *)owner)->room->recordings, sample);
}

void hosting_start(Stage *stage) {
    OpenRoom *room = stage->room;
    room->transcripts = transcripts_make(room->tool->arena);
    room->recordings = recordings_make(room->tool->arena);
    room->spectator = (Spectator){stage, note_text, note_sample};
    room->host = (Host){stage,     print,   say,        say,       write_file,
                        same_file, &drafts, wall_clock, breaks_in, &room->spectator};
}
