/* The work for one message. All that it reads and makes lives in an arena that is freed when the
 * message has been answered, so the server keeps nothing of an assembly but its messages. */
#ifndef ISERE_WORKBENCH_LSP_QUERY_H
#define ISERE_WORKBENCH_LSP_QUERY_H

#include "lib/base/memory_files.h"
#include "workbench/lsp/documents.h"
#include "workbench/lsp/text.h"

/* The protocol's codes. */
typedef enum Refusal {
    REFUSAL_NONE = 0,
    REFUSAL_PARSE = -32700,
    REFUSAL_REQUEST = -32600,
    REFUSAL_METHOD = -32601,
    REFUSAL_PARAMETERS = -32602,
    REFUSAL_NOT_INITIALISED = -32002,
    REFUSAL_FAILED = -32803,
} Refusal;

/* What the editor has said that it can show. */
typedef struct Abilities {
    bool markdown;
    bool nested_outline;
    bool only_line_feeds; /* by its name, it is one to which a CR alone is a character */
} Abilities;

typedef struct Query {
    Arena *arena;
    Job job; /* without diagnostics; its files are the open documents, over the host's */
    Documents *documents;
    Abilities abilities;
    Table texts;    /* by path, as it was given and without its detours */
    Table analyses; /* without an index, by root */

    const json_t *parameters;
    Document *document; /* that they name */
    Stretch cursor;     /* where they have a position */
    Refusal refusal;
    const char *reason;
} Query;

Query query_make(Arena *arena, const Job *job, Documents *documents);

/* Returns NULL, for a request's function to return in its turn. */
json_t *query_refuse(Query *query, Refusal refusal, const char *format, ...) PRINTF_LIKE(3, 4);

/* One for each file, however its path is spelt. The first does not read it yet. A file that cannot
 * be read has one empty row. */
Text *query_file(Query *query, const char *path);
const Text *query_text(Query *query, const char *path);

/* The place must have a file. */
Stretch query_locate(Query *query, Place place);

const char *query_uri(const Query *query, const char *path);

/* A new location of the protocol. */
json_t *query_location(const Query *query, Stretch stretch);

/* Whether it is one of the installed files. */
bool query_is_of_suite(const Query *query, const Text *text);

/* A new string, from UTF-8 or from the assemblers' Latin-1, whichever it is. */
json_t *query_string(const Query *query, Span text);

#endif
