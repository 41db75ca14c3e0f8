#include "workbench/lsp/server.h"

#include "workbench/lsp/completion.h"
#include "workbench/lsp/findings.h"
#include "workbench/lsp/hover.h"
#include "workbench/lsp/navigation.h"
#include "workbench/lsp/outline.h"
#include "workbench/lsp/rename.h"
#include "workbench/lsp/uri.h"
#include "workbench/lsp/words.h"
#include "workbench/protocol/member.h"

enum {
    INCREMENTAL_CHANGES = 2,
    SHOWN_AS_ERROR = 1,
    PATH_LENGTH_LIMIT = 4096, /* of a URI, in bytes */
};

struct LanguageServer {
    Job job;
    const char *version;
    ServerSink send;
    void *owner;
    ServerState state;
    Abilities abilities;
    Documents documents;
    json_t *changed; /* has the paths of the files whose messages are to be sent again */
};

/* It gives the result, or NULL for null or after a refusal. */
typedef struct Request {
    const char *method;
    json_t *(*answer)(Query *query);
    bool has_position;
} Request;

typedef struct Notification {
    const char *method;
    void (*take)(LanguageServer *server, Arena *scratch, const json_t *parameters);
} Notification;

static const Request requests[] = {
    {"textDocument/hover", hover_answer, true},
    {"textDocument/completion", completion_answer, true},
    {"textDocument/definition", navigation_definition, true},
    {"textDocument/references", navigation_references, true},
    {"textDocument/documentHighlight", navigation_highlights, true},
    {"textDocument/documentSymbol", outline_answer, false},
    {"textDocument/prepareRename", rename_prepare, true},
    {"textDocument/rename", rename_answer, true},
    {"isere/words", words_answer, false},
};

LanguageServer *server_make(const Job *job, const char *version, ServerSink send, void *owner) {
    LanguageServer *server = ARENA_NEW(job->arena, LanguageServer);
    *server = (LanguageServer){
        *job, version, send, owner, .documents.arena = job->arena, .changed = json_object()};
    return server;
}

void server_free(LanguageServer *server) {
    while (server->documents.open.count > 0) {
        documents_close(&server->documents, VECTOR_LAST(&server->documents.open));
    }
    json_decref(server->changed);
}

ServerState server_state(const LanguageServer *server) {
    return server->state;
}

static void notify(const LanguageServer *server, const char *method, json_t *parameters) {
    server->send(server->owner,
                 json_pack("{ssssso}", "jsonrpc", "2.0", "method", method, "params", parameters));
}

/* `kind` is "result" or "error". A NULL for the id or the value is null. */
static void respond(const LanguageServer *server, json_t *id, const char *kind, json_t *value) {
    server->send(server->owner, json_pack("{sssO?so?}", "jsonrpc", "2.0", "id", id, kind, value));
}

static void refuse(const LanguageServer *server, json_t *id, Refusal code, const char *reason) {
    Arena scratch = arena_make(server->job.arena->exhausted);
    respond(
        server, id, "error",
        json_pack("{siso}", "code", code, "message", member_make_text(&scratch, span_of(reason))));
    arena_release(&scratch);
}

void server_settle(LanguageServer *server) {
    bool stale = json_object_size(server->changed) > 0;
    for (size_t i = 0; i < server->documents.open.count; i++) {
        stale |= server->documents.open.items[i]->stale;
    }
    if (!stale || server->state != SERVER_RUNNING) {
        return;
    }
    Arena arena = arena_make(server->job.arena->exhausted);
    Query query = query_make(&arena, &server->job, &server->documents);
    query.abilities = server->abilities;
    findings_refresh(&query, server->changed);
    for (void *at = json_object_iter(server->changed); at != NULL;
         at = json_object_iter_next(server->changed, at)) {
        notify(server, "textDocument/publishDiagnostics",
               findings_of_file(&query, json_object_iter_key(at)));
    }
    json_object_clear(server->changed);
    arena_release(&arena);
}

/* NULL if the parameters name no file. */
static const char *path_named(Arena *scratch, const json_t *parameters) {
    const char *uri = member_text(parameters, "textDocument.uri", "");
    const char *path = strlen(uri) > PATH_LENGTH_LIMIT ? "/" : uri_to_path(scratch, uri);
    return strcmp(path, "/") == 0 ? NULL : path;
}

static Document *document_named(const LanguageServer *server, Arena *scratch,
                                const json_t *parameters) {
    const char *path = path_named(scratch, parameters);
    return path == NULL ? NULL : documents_find(&server->documents, path);
}

/* A notification has no answer, so the user is told. */
static void complain(const LanguageServer *server, const char *text) {
    notify(server, "window/showMessage",
           json_pack("{siss}", "type", SHOWN_AS_ERROR, "message", text));
}

static void take_close(LanguageServer *server, Arena *scratch, const json_t *parameters) {
    Document *document = document_named(server, scratch, parameters);
    if (document == NULL) {
        return;
    }
    documents_touch(&server->documents, document->path);
    for (size_t i = 0; i < server->documents.open.count; i++) {
        Document *other = server->documents.open.items[i];
        if (other != document && json_equal(other->root, document->root)) {
            json_decref(other->root);
            other->root = NULL;
            other->stale = true;
        }
    }
    findings_note_files(document, server->changed);
    documents_close(&server->documents, document);
}

static void take_open(LanguageServer *server, Arena *scratch, const json_t *parameters) {
    const char *path = path_named(scratch, parameters);
    const json_t *item = member_find(parameters, "textDocument");
    if (path == NULL || !json_is_string(member_find(item, "text"))) {
        complain(server, "isere lsp: didOpen needs a textDocument with its uri and its text");
        return;
    }
    take_close(server, scratch, parameters);
    Document *document = documents_open(&server->documents, member_text(item, "uri", ""), path);
    document->language = project_language_named(member_text(item, "languageId", ""));
    member_integer(item, "version", INT64_MIN, INT64_MAX, &document->version);
    documents_change(document, item);
    documents_touch(&server->documents, path);
}

static void take_change(LanguageServer *server, Arena *scratch, const json_t *parameters) {
    Document *document = document_named(server, scratch, parameters);
    const json_t *changes = member_find(parameters, "contentChanges");
    bool good = document != NULL && json_is_array(changes);
    for (size_t i = 0; good && i < json_array_size(changes); i++) {
        good = documents_change(document, json_array_get(changes, i));
    }
    if (!good) {
        complain(server,
                 "isere lsp: a change could not be applied; close the file and open it again");
    }
    if (document != NULL) {
        member_integer(parameters, "textDocument.version", INT64_MIN, INT64_MAX,
                       &document->version);
        documents_touch(&server->documents, document->path);
    }
}

/* Files that are not open may have changed too, and with them the programs that there are. */
static void take_save(LanguageServer *server, Arena *scratch, const json_t *parameters) {
    (void)scratch;
    (void)parameters;
    for (size_t i = 0; i < server->documents.open.count; i++) {
        json_decref(server->documents.open.items[i]->root);
        server->documents.open.items[i]->root = NULL;
    }
    documents_touch(&server->documents, NULL);
}

static const Notification notifications[] = {
    {"textDocument/didOpen", take_open},
    {"textDocument/didChange", take_change},
    {"textDocument/didClose", take_close},
    {"textDocument/didSave", take_save},
    {"workspace/didChangeWatchedFiles", take_save},
};

static void take_notification(LanguageServer *server, const char *method,
                              const json_t *parameters) {
    if (strcmp(method, "exit") == 0) {
        server->state = server->state == SERVER_SHUT_DOWN ? SERVER_ENDED : SERVER_ABORTED;
    }
    for (size_t i = 0; server->state == SERVER_RUNNING && i < COUNT_OF(notifications); i++) {
        if (strcmp(method, notifications[i].method) == 0) {
            Arena scratch = arena_make(server->job.arena->exhausted);
            notifications[i].take(server, &scratch, parameters);
            arena_release(&scratch);
        }
    }
}

static json_t *initialise(LanguageServer *server, const json_t *parameters) {
    const json_t *able = member_find(parameters, "capabilities.textDocument");
    const json_t *formats = member_find(able, "hover.contentFormat");
    for (size_t i = 0; i < json_array_size(formats); i++) {
        const char *format = json_string_value(json_array_get(formats, i));
        server->abilities.markdown |= format != NULL && strcmp(format, "markdown") == 0;
    }
    server->abilities.nested_outline =
        member_flag(able, "documentSymbol.hierarchicalDocumentSymbolSupport", false);
    server->abilities.only_line_feeds =
        strcmp(member_text(parameters, "clientInfo.name", ""), "Neovim") == 0;
    server->state = SERVER_RUNNING;
    json_t *renames = member_flag(able, "rename.prepareSupport", false)
                          ? json_pack("{sb}", "prepareProvider", true)
                          : json_true();
    return json_pack("{s{ss s{sbsisb} s{s[ss]} sb sb sb sb sb so} s{ssss}}", "capabilities",
                     "positionEncoding", "utf-16", "textDocumentSync", "openClose", true, "change",
                     INCREMENTAL_CHANGES, "save", true, "completionProvider", "triggerCharacters",
                     "&", ".", "hoverProvider", true, "definitionProvider", true,
                     "referencesProvider", true, "documentHighlightProvider", true,
                     "documentSymbolProvider", true, "renameProvider", renames, "serverInfo",
                     "name", "isere", "version", server->version);
}

static json_t *run_request(const LanguageServer *server, Query *query, const Request *request) {
    query->abilities = server->abilities;
    query->document = document_named(server, query->arena, query->parameters);
    if (query->document == NULL) {
        return query_refuse(query, REFUSAL_PARAMETERS,
                            "textDocument.uri must name an open document");
    }
    const Text *text = query_text(query, query->document->path);
    query->cursor.text = text;
    if (request->has_position &&
        !text_find_position(text, member_find(query->parameters, "position"), &query->cursor)) {
        return query_refuse(query, REFUSAL_PARAMETERS, "position must have a line and a character");
    }
    return request->answer(query);
}

static void answer(LanguageServer *server, json_t *id, const char *method,
                   const json_t *parameters) {
    const Request *request = requests;
    while (request < requests + COUNT_OF(requests) && strcmp(request->method, method) != 0) {
        request++;
    }
    if (request == requests + COUNT_OF(requests)) {
        refuse(server, id, REFUSAL_METHOD, "there is no such method");
        return;
    }
    server_settle(server);
    Arena arena = arena_make(server->job.arena->exhausted);
    Query query = query_make(&arena, &server->job, &server->documents);
    query.parameters = parameters;
    json_t *result = run_request(server, &query, request);
    if (query.refusal == REFUSAL_NONE) {
        respond(server, id, "result", result);
    } else {
        refuse(server, id, query.refusal, query.reason);
    }
    arena_release(&arena);
}

static void take_request(LanguageServer *server, json_t *id, const char *method,
                         const json_t *parameters) {
    const bool starts = strcmp(method, "initialize") == 0;
    if (server->state == SERVER_STARTING && starts) {
        respond(server, id, "result", initialise(server, parameters));
    } else if (server->state == SERVER_STARTING) {
        refuse(server, id, REFUSAL_NOT_INITIALISED, "initialize must come first");
    } else if (server->state != SERVER_RUNNING || starts) {
        refuse(server, id, REFUSAL_REQUEST,
               starts ? "initialize comes only once" : "only exit may follow shutdown");
    } else if (strcmp(method, "shutdown") == 0) {
        server_settle(server);
        server->state = SERVER_SHUT_DOWN;
        respond(server, id, "result", NULL);
    } else {
        answer(server, id, method, parameters);
    }
}

/* The server asks nothing, so a response is let pass. */
void server_take(LanguageServer *server, const json_t *message) {
    json_t *id = member_find(message, "id");
    const bool identified = json_is_integer(id) || json_is_string(id);
    const char *method = member_text(message, "method", NULL);
    if (member_find(message, "method") == NULL &&
        (member_find(message, "result") != NULL || member_find(message, "error") != NULL)) {
        return;
    }
    if (method == NULL || (id != NULL && !identified)) {
        refuse(server, identified ? id : NULL, REFUSAL_REQUEST,
               "a message is an object with a method, and any id is a number or a string");
    } else if (identified) {
        take_request(server, id, method, member_find(message, "params"));
    } else {
        take_notification(server, method, member_find(message, "params"));
    }
}

void server_take_all(LanguageServer *server, MessageReader *reader) {
    json_t *message = NULL;
    for (MessageStatus status; server->state < SERVER_ENDED &&
                               (status = message_take(reader, &message)) != MESSAGE_AWAITED;
         json_decref(message)) {
        if (status == MESSAGE_READY) {
            server_take(server, message);
        } else {
            refuse(server, NULL, status == MESSAGE_MALFORMED ? REFUSAL_PARSE : REFUSAL_REQUEST,
                   buffer_text(&reader->fault));
        }
    }
}
