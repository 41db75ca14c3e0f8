/* The language server. This is the folder's whole interface. It touches no host: it is given the
 * editor's messages, reads files through the job's table, and hands its own messages to a function.
 *
 * It keeps the open texts and the messages about them, and nothing else. For each question it runs
 * the real assembler again, with an index (analysis.h), and answers from that. */
#ifndef ISERE_WORKBENCH_LSP_SERVER_H
#define ISERE_WORKBENCH_LSP_SERVER_H

#include "lib/text/job.h"
#include "workbench/protocol/message.h"

typedef struct LanguageServer LanguageServer;

typedef enum ServerState {
    SERVER_STARTING,
    SERVER_RUNNING,
    SERVER_SHUT_DOWN,
    SERVER_ENDED,   /* as the protocol has it */
    SERVER_ABORTED, /* it was told to exit, and not to shut down first */
} ServerState;

/* It comes to own the message. */
typedef void (*ServerSink)(void *owner, json_t *message);

/* It lives in the job's arena, but for what server_free releases. It does not use the job's
 * diagnostics. `version` is the release's. */
LanguageServer *server_make(const Job *job, const char *version, ServerSink send, void *owner);
void server_free(LanguageServer *server);

/* Answers a request at once. A change of a text is only noted. The caller keeps the message. */
void server_take(LanguageServer *server, const json_t *message);

/* The same for each message that the reader has whole, and an error for each of its faults. */
void server_take_all(LanguageServer *server, MessageReader *reader);

/* Assembles what has changed, and sends the messages. It is called whenever no input is waiting,
 * so that keys that come faster than that share one assembly. */
void server_settle(LanguageServer *server);

ServerState server_state(const LanguageServer *server);

#endif
