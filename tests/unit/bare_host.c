#include "tests/unit/bare_host.h"

static void print(void *owner, Span text) {
    buffer_append(&((BareHost *)owner)->screen, text.text, text.length);
}

static void say(void *owner, Span lines) {
    buffer_append(&((BareHost *)owner)->said, lines.text, lines.length);
}

static bool write_file(void *owner, const char *path, Span contents) {
    const BareHost *bare = owner;
    Arena *arena = bare->job.arena;
    memory_files_put(bare->files, arena_printf(arena, "%s", path),
                     (Span){arena_copy(arena, contents.text, contents.length), contents.length});
    return true;
}

struct Draft {
    BareHost *bare;
    const char *path;
    Buffer contents;
};

static Draft *open_draft(void *owner, const char *path, DraftKind kind, bool doubted,
                         bool *stream) {
    BareHost *bare = owner;
    Draft *draft = ARENA_NEW(bare->job.arena, Draft);
    *draft = (Draft){bare, arena_printf(bare->job.arena, "%s", path), buffer_make(bare->job.arena)};
    (void)kind;
    (void)doubted;
    *stream = false;
    return draft;
}

static void extend(Buffer *contents, size_t size) {
    buffer_append_fill(contents, 0, MAXIMUM(size, contents->size) - contents->size);
}

static void put(Draft *draft, uint64_t offset, Span bytes) {
    extend(&draft->contents, (size_t)offset + bytes.length);
    memcpy(draft->contents.data + offset, bytes.text, bytes.length);
}

static bool settle(Draft *draft, uint64_t size, DraftStage stage, bool *safe) {
    extend(&draft->contents, (size_t)size);
    draft->contents.size = (size_t)size;
    *safe = true;
    return stage != STAGE_COMMITTED ||
           write_file(draft->bare, draft->path, buffer_span(&draft->contents));
}

static bool read_draft(Draft *draft, size_t size, Buffer *contents) {
    buffer_append(contents, draft->contents.data, size);
    return true;
}

static void close_draft(Draft *draft) {
    draft->contents.size = 0;
}

static const Drafts drafts = {open_draft, put, settle, read_draft, close_draft};

static bool same_file(void *owner, const char *first, const char *second) {
    (void)owner;
    return strcmp(first, second) == 0;
}

static Time read_clock(void *owner) {
    BareHost *bare = owner;
    return bare->now += bare->tick;
}

static bool breaks_in(void *owner, Time simulated) {
    BareHost *bare = owner;
    (void)simulated;
    bare->patience -= bare->patience > 0;
    return bare->patience == 0;
}

BareHost *bare_host_make(const Job *job) {
    BareHost *bare = ARENA_NEW(job->arena, BareHost);
    *bare = (BareHost){
        .host = {bare, print, say, say, write_file, same_file, &drafts, read_clock, breaks_in,
                 NULL},
        .job = *job,
        .files = memory_files_make(job->arena, job->files),
        .screen = buffer_make(job->arena),
        .said = buffer_make(job->arena),
        .patience = UINT64_MAX,
    };
    bare->job.files = memory_files_table(bare->files);
    bare->debugger = debugger_make(&bare->job, &bare->host);
    return bare;
}

Progress bare_host_begin(BareHost *bare, const char *command) {
    const Place place = {.text = arena_printf(bare->job.arena, "%s", command)};
    Line *line = ARENA_NEW(bare->job.arena, Line);
    return script_parse(line, place, true, NULL, bare->job.diag)
               ? debugger_execute(bare->debugger, line)
               : (Progress){OUTCOME_FAILED, RUN_ENDED, 0};
}

Progress bare_host_finish(BareHost *bare, Progress progress) {
    while (progress.outcome == OUTCOME_RUNNING) {
        progress = progress.state <= RUN_LISTENING ? debugger_proceed(bare->debugger)
                                                   : debugger_end_run(bare->debugger, RUN_ENDED);
    }
    return progress;
}

bool bare_host_execute(BareHost *bare, const char *command) {
    return bare_host_finish(bare, bare_host_begin(bare, command)).outcome == OUTCOME_DONE;
}
