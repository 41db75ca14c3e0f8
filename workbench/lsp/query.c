#include "workbench/lsp/query.h"

#include <errno.h>

#include "lib/base/path.h"
#include "lib/text/latin1.h"
#include "lib/text/unicode.h"
#include "workbench/lsp/uri.h"
#include "workbench/protocol/member.h"

/* A source may name a pipe or a device, even the one on which the editor speaks. */
static int read_plain_file(void *owner, const char *path, Buffer *contents) {
    return file_table_kind(owner, path) == FILE_STREAM || path_is_standard(path)
               ? ENOTSUP
               : file_table_read(owner, path, contents);
}

static FileKind kind_of(void *owner, const char *path) {
    return file_table_kind(owner, path);
}

static int list_folder(void *owner, Arena *arena, const char *folder, Paths *paths) {
    return file_table_list(owner, arena, folder, paths);
}

Query query_make(Arena *arena, const Job *job, Documents *documents) {
    FileTable *tables = ARENA_ARRAY(arena, FileTable, 2);
    tables[0] = *job->files;
    tables[1] = (FileTable){&tables[0], read_plain_file, kind_of, list_folder, CHARSET_UNKNOWN};
    MemoryFiles *files = memory_files_make(arena, &tables[1]);
    for (size_t i = 0; i < documents->open.count; i++) {
        const Document *document = documents->open.items[i];
        memory_files_put(files, document->path, buffer_span(&document->text));
    }
    Query query = {arena, *job, documents, .texts = table_make(arena),
                   .analyses = table_make(arena)};
    query.job.arena = arena;
    query.job.diag = NULL;
    query.job.files = memory_files_table(files);
    return query;
}

json_t *query_refuse(Query *query, Refusal refusal, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    query->refusal = refusal;
    query->reason = arena_vprintf(query->arena, format, arguments);
    va_end(arguments);
    return NULL;
}

Text *query_file(Query *query, const char *path) {
    Text *text = table_find(&query->texts, span_of(path));
    if (text != NULL) {
        return text;
    }
    const char *whole = path_resolve(query->arena, "/", path);
    text = table_find(&query->texts, span_of(whole));
    if (text == NULL) {
        text = ARENA_NEW(query->arena, Text);
        text->path = whole;
        table_set(&query->texts, span_of(whole), text);
    }
    table_set(&query->texts, span_of(arena_copy(query->arena, path, strlen(path))), text);
    return text;
}

/* One that is not UTF-8 is taken to be shown as the assemblers read it; which is `doubtful` unless
 * it has an LF for each of their lines. */
static Span read_closed_file(const Query *query, const char *path, bool *doubtful) {
    Diagnostics unheard = diag_make(query->arena, NULL, NULL);
    Input input;
    Source source;
    if (!input_read(&input, query->arena, &unheard, query->job.files, path)) {
        return span_of("");
    }
    Span bytes = {(const char *)input.data, input.size};
    if (unicode_is_utf8(bytes)) {
        return span_slice(bytes, span_equals(span_slice(bytes, 0, 3), "\xEF\xBB\xBF") ? 3 : 0,
                          SIZE_MAX);
    }
    Buffer text = buffer_make(query->arena);
    const bool good = source_decode(&source, query->arena, &unheard, query->job.code_page, &input);
    for (size_t i = 0; good && i < source.lines.count; i++) {
        latin1_to_display(&text, source_line_span(&source.lines.items[i]));
        buffer_append_byte(&text, '\n');
    }
    size_t lines = 1;
    for (size_t i = 0; i + 1 < bytes.length; i++) {
        lines += bytes.text[i] == '\n';
    }
    *doubtful = !good || lines != source.lines.count;
    return buffer_span(&text);
}

const Text *query_text(Query *query, const char *path) {
    Text *text = query_file(query, path);
    if (text->rows.count == 0) {
        const Document *document = documents_find(query->documents, text->path);
        const bool known = query->abilities.only_line_feeds;
        bool doubtful = false;
        const Span contents = document != NULL ? buffer_span(&document->text)
                                               : read_closed_file(query, text->path, &doubtful);
        const bool fed = text_has_line_feeds(contents);
        text_split(text, query->arena, contents, fed && (known || document != NULL));
        if (doubtful) {
            text->sure_rows = 0;
        } else if (document != NULL && (known || !fed)) {
            text->sure_rows = SIZE_MAX;
        }
    }
    return text;
}

Stretch query_locate(Query *query, Place place) {
    return text_locate(query_text(query, place.file), place);
}

const char *query_uri(const Query *query, const char *path) {
    const Document *document = documents_find(query->documents, path);
    return document != NULL ? document->uri : uri_from_path(query->arena, path);
}

json_t *query_location(const Query *query, Stretch stretch) {
    return json_pack("{ssso}", "uri", query_uri(query, stretch.text->path), "range",
                     stretch_range(stretch, stretch));
}

bool query_is_of_suite(const Query *query, const Text *text) {
    const size_t length = strlen(query->job.data_folder);
    return strncmp(text->path, query->job.data_folder, length) == 0 && text->path[length] == '/' &&
           strncmp(text->path + length, "/examples/", strlen("/examples/")) != 0;
}

json_t *query_string(const Query *query, Span text) {
    return unicode_is_utf8(text) ? json_stringn(text.length == 0 ? "" : text.text, text.length)
                                 : member_make_latin1(query->arena, text);
}
