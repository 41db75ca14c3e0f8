#include "workbench/editing.h"

#include <poll.h>
#include <unistd.h>

#include "workbench/lsp/server.h"

typedef struct Connection {
    LanguageServer *server;
    MessageReader reader;
    Buffer out;
    int error; /* of a write */
} Connection;

static void send_message(void *owner, json_t *message) {
    Connection *connection = owner;
    connection->out.size = 0;
    message_write(&connection->out, message);
    if (connection->error == 0) {
        connection->error = file_write_descriptor(STDOUT_FILENO, buffer_span(&connection->out));
    }
}

static bool take_piece(void *owner, Span piece) {
    Connection *connection = owner;
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    message_feed(&connection->reader, piece);
    server_take_all(connection->server, &connection->reader);
    if (poll(&input, 1, 0) == 0) {
        server_settle(connection->server);
    }
    return connection->error == 0 && server_state(connection->server) < SERVER_ENDED;
}

ExitStatus editing_run(const Tool *tool, const Paths *operands) {
    if (operands->count > 0) {
        return tool_usage_error(tool, "lsp takes no file: an editor starts it, and names them");
    }
    for (size_t i = 0; i < tool->arguments.options.count; i++) {
        const char *name = tool->arguments.options.items[i].option->name;
        if (strcmp(name, "codepage") != 0) {
            return tool_usage_error(
                tool, "lsp does not take --%s; its settings are in isere.project", name);
        }
    }
    tool_seal_inputs(tool);
    Connection connection = {.reader = message_reader_make(tool->arena),
                             .out = buffer_make(tool->arena)};
    connection.server = server_make(tool->job, ISERE_VERSION, send_message, &connection);
    int error = file_read_pieces("-", take_piece, &connection);
    server_settle(connection.server);
    const ServerState state = server_state(connection.server);
    server_free(connection.server);
    error = error != 0 ? error : connection.error;
    if (error != 0) {
        diag_error(tool->diag, (Place){0}, "the editor cannot be reached: %s", strerror(error));
    }
    return state == SERVER_ENDED || state == SERVER_SHUT_DOWN ? EXIT_DONE : EXIT_FAILED;
}
