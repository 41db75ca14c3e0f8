/* Fuzzes the reader of messages, and the language server behind it. Its files are in memory.
 *
 * The input is what an editor sends. Most changes would only spoil a length, so a line that starts
 * with a brace is given its header. If FUZZ_COMMAND has the word "texts", the input is instead a
 * text, which is opened in some language and asked about. */
#include <stdlib.h>

#include "lib/base/crc.h"
#include "lib/base/memory_files.h"
#include "lib/base/path.h"
#include "lib/tool/host_files.h"
#include "workbench/lsp/server.h"
#include "workbench/protocol/member.h"

enum {
    MOST_MESSAGES = 40,
    POSITIONS = 3, /* in a text */
    COLUMNS = 24,
};

/* NOLINTNEXTLINE(readability-identifier-naming) */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void copy_folder(Arena *arena, MemoryFiles *files, const char *name) {
    const char *folder = arena_printf(arena, "%s/share/isere/%s", getenv("FUZZ_FOLDER"), name);
    Paths paths = {0};
    if (file_table_list(&host_files, arena, folder, &paths) != 0) {
        abort();
    }
    for (size_t i = 0; i < paths.count; i++) {
        Buffer contents = buffer_make(arena);
        file_table_read(&host_files, paths.items[i], &contents);
        memory_files_put(files,
                         arena_printf(arena, "/data/%s/%s", name, path_base_name(paths.items[i])),
                         buffer_span(&contents));
    }
}

static const FileTable *suite_files(void) {
    static Arena arena;
    static MemoryFiles *files;
    if (files == NULL) {
        files = memory_files_make(&arena, NULL);
        copy_folder(&arena, files, "targets");
        copy_folder(&arena, files, "systems/runtime");
    }
    return memory_files_table(files);
}

/* A message that could not be made is NULL, which ends the process here. */
static void receive(void *owner, json_t *message) {
    Buffer *out = owner;
    out->size = 0;
    message_write(out, message);
}

static void send_messages(LanguageServer *server, Arena *arena, Span input) {
    MessageReader reader = message_reader_make(arena);
    for (size_t count = 0; input.length > 0 && count < MOST_MESSAGES; count++) {
        const char *end = memchr(input.text, '\n', input.length);
        const Span line =
            span_slice(input, 0, end == NULL ? SIZE_MAX : (size_t)(end - input.text) + 1);
        if (line.text[0] == '{') {
            message_feed(&reader,
                         span_of(arena_printf(arena, "Content-Length: %zu\r\n\r\n", line.length)));
        }
        message_feed(&reader, line);
        server_take_all(server, &reader);
        input = span_slice(input, line.length, SIZE_MAX);
    }
    server_settle(server);
}

static void give(LanguageServer *server, json_t *message) {
    server_take(server, message);
    json_decref(message);
}

static void ask_about_text(LanguageServer *server, Arena *arena, Span text) {
    static const char *const languages[] = {"asm360", "pal", "asspdp", "asm8x300",
                                            "gage",   "asm", "asm",    "asm"};
    static const char *const methods[] = {"hover",      "completion",     "definition",
                                          "references", "documentSymbol", "rename"};
    uint32_t chance = crc32_continue(0, text);
    const char *uri = chance % 16 == 0 ? "file:///p/isere.project" : "file:///p/a.s";
    uint32_t lines = 1;
    for (size_t i = 0; i < text.length; i++) {
        lines += text.text[i] == '\n';
    }
    give(server, json_pack("{sisss{s{s{s{sb}}}}}", "id", 0, "method", "initialize", "params",
                           "capabilities", "textDocument", "documentSymbol",
                           "hierarchicalDocumentSymbolSupport", true));
    give(server,
         json_pack("{sss{s{ssssso}}}", "method", "textDocument/didOpen", "params", "textDocument",
                   "uri", uri, "languageId", languages[chance / 16 % COUNT_OF(languages)], "text",
                   member_make_text(arena, text)));
    for (size_t i = 0; i < POSITIONS * COUNT_OF(methods); i++) {
        chance = chance * 1664525U + 1013904223U;
        give(server,
             json_pack("{sisss{s{ss}s{sisi}ss}}", "id", 1, "method",
                       arena_printf(arena, "textDocument/%s", methods[i % COUNT_OF(methods)]),
                       "params", "textDocument", "uri", uri, "position", "line",
                       (int)((chance >> 16) % lines), "character", (int)((chance >> 8) % COLUMNS),
                       "newName", chance >> 31 == 0 ? "Q" : "LONGNAME"));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *command = getenv("FUZZ_COMMAND");
    const bool is_text = command != NULL && strstr(command, "texts") != NULL;
    Arena arena = arena_make(NULL);
    Buffer out = buffer_make(&arena);
    const Job job = {&arena, NULL, suite_files(), "/data", .code_page = ebcdic_usual_page()};
    LanguageServer *server = server_make(&job, "0", receive, &out);
    (is_text ? ask_about_text : send_messages)(server, &arena, (Span){(const char *)data, size});
    server_free(server);
    arena_release(&arena);
    return 0;
}
