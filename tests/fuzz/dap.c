/* Gives each of libFuzzer's inputs to the debug adapter, as what an editor sends. In one that
 * starts with a brace each line is a message, so that a change seldom spoils a length. The host is
 * in memory: it reads only the suite's data, writes no file, and opens no socket. */
#include <errno.h>
#include <stdlib.h>

#include "lib/base/path.h"
#include "lib/tool/host_files.h"
#include "tests/unit/bare_host.h"
#include "workbench/dap/adapter.h"

enum {
    PIECE_SIZE = 61,
    MOST_SLICES = 40, /* after a message */
    MOST_REPLAYED = 200,
};

typedef struct Rig {
    Adapter *adapter;
    const char *data_folder;
    FileTable files;
    Arena arena; /* of the launch */
    Diagnostics diag;
    Job job;
    BareHost *bare;
} Rig;

/* NOLINTNEXTLINE(readability-identifier-naming) */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_inside(Rig *rig, const char *path) {
    return strncmp(path_resolve(&rig->arena, NULL, path), rig->data_folder,
                   strlen(rig->data_folder)) == 0;
}

static int read_file(void *owner, const char *path, Buffer *contents) {
    return is_inside(owner, path) ? file_table_read(&host_files, path, contents) : ENOENT;
}

static FileKind kind_of(void *owner, const char *path) {
    return is_inside(owner, path) ? file_table_kind(&host_files, path) : FILE_MISSING;
}

static int list_folder(void *owner, Arena *arena, const char *folder, Paths *paths) {
    return is_inside(owner, folder) ? file_table_list(&host_files, arena, folder, paths) : ENOENT;
}

static bool open_room(void *owner, const char *folder, const Paths *words, Debuggee *debuggee) {
    Rig *rig = owner;
    LaunchOptions *options = ARENA_NEW(&rig->arena, LaunchOptions);
    (void)folder;
    rig->diag = diag_make(&rig->arena, adapter_report, rig->adapter);
    adapter_set_job(rig->adapter, &rig->job);
    options->stop_at_entry = true;
    for (size_t i = 0; i < words->count; i++) {
        const char *word = arena_printf(&rig->arena, "%s", words->items[i]);
        VECTOR_PUSH(&rig->arena, &options->operands, word);
    }
    if (!launch_prepare(&rig->job, options, &debuggee->launch)) {
        return false;
    }
    rig->bare = bare_host_make(debuggee->launch.room.job);
    rig->bare->patience = MOST_REPLAYED;
    debuggee->debugger = rig->bare->debugger;
    return true;
}

static void close_room(void *owner) {
    Rig *rig = owner;
    debugger_finish(rig->bare->debugger);
    arena_release(&rig->arena);
}

static void send(const Rig *rig, Span bytes) {
    adapter_receive(rig->adapter, bytes);
    for (uint32_t slices = 0; !adapter_is_over(rig->adapter); slices++) {
        const bool rests = adapter_proceed(rig->adapter).patience > 0;
        adapter_output(rig->adapter)->size = 0;
        if ((rests || slices >= MOST_SLICES) && !adapter_has_requests(rig->adapter)) {
            break;
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = arena_make(NULL);
    Rig rig = {.data_folder = arena_printf(&arena, "%s/share/isere", getenv("FUZZ_FOLDER")),
               .files = {&rig, read_file, kind_of, list_folder, CHARSET_UNKNOWN},
               .arena = arena_make(NULL)};
    const AdapterHost host = {&rig, open_room, close_room, NULL};
    rig.job =
        (Job){&rig.arena, &rig.diag, &rig.files, rig.data_folder, .code_page = ebcdic_usual_page()};
    rig.adapter = adapter_make(&arena, &host);
    for (Span rest = {(const char *)data, size}; rest.length > 0;) {
        const char *end = memchr(rest.text, '\n', rest.length);
        const size_t line = end == NULL ? rest.length : (size_t)(end - rest.text) + 1;
        const size_t length = data[0] == '{' ? line : PIECE_SIZE;
        if (data[0] == '{') {
            adapter_receive(rig.adapter,
                            span_of(arena_printf(&arena, "Content-Length: %zu\r\n\r\n", line)));
        }
        send(&rig, span_slice(rest, 0, length));
        rest = span_slice(rest, length, SIZE_MAX);
    }
    adapter_finish(rig.adapter);
    arena_release(&rig.arena);
    arena_release(&arena);
    return 0;
}
