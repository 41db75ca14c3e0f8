#include "workbench/dap/adapter.h"

#include "workbench/dap/console.h"
#include "workbench/dap/course.h"
#include "workbench/dap/frames.h"
#include "workbench/dap/life.h"
#include "workbench/dap/marks.h"
#include "workbench/dap/memory.h"
#include "workbench/dap/moves.h"
#include "workbench/dap/stopping.h"
#include "workbench/dap/variables.h"
#include "workbench/protocol/message.h"

/* The `id` of a response's error. */
typedef enum ErrorKind {
    ERROR_UNREADABLE = 1,
    ERROR_UNKNOWN_REQUEST,
    ERROR_OUT_OF_ORDER,
    ERROR_REFUSED,
} ErrorKind;

enum {
    AT_REST = PHASE_LOADED | PHASE_STOPPED,
    WITH_ROOM = AT_REST | PHASE_RUNNING,
    INITIALIZED = PHASE_EMPTY | WITH_ROOM,
};

typedef struct Request {
    const char *command;
    Handler *handle;
    uint32_t phases;
    bool interrupts; /* a replay */
} Request;

static const Request requests[] = {
    {"initialize", life_initialize, PHASE_NEW, false},
    {"launch", life_launch, PHASE_EMPTY, false},
    {"configurationDone", life_configuration_done, INITIALIZED, false},
    {"restart", life_restart, INITIALIZED, true},
    {"terminate", life_terminate, INITIALIZED, true},
    {"disconnect", life_disconnect, PHASE_NEW | INITIALIZED, true},

    {"setBreakpoints", marks_set_in_source, INITIALIZED, false},
    {"setFunctionBreakpoints", marks_set_on_functions, INITIALIZED, false},
    {"setInstructionBreakpoints", marks_set_on_instructions, INITIALIZED, false},
    {"setDataBreakpoints", marks_set_on_data, INITIALIZED, false},
    {"setExceptionBreakpoints", stopping_set_filters, INITIALIZED, false},
    {"dataBreakpointInfo", variables_describe_data, WITH_ROOM, false},

    {"continue", moves_continue, PHASE_STOPPED, false},
    {"next", moves_next, PHASE_STOPPED, false},
    {"stepIn", moves_step_in, PHASE_STOPPED, false},
    {"stepOut", moves_step_out, PHASE_STOPPED, false},
    {"stepBack", moves_step_back, PHASE_STOPPED, false},
    {"reverseContinue", moves_reverse_continue, PHASE_STOPPED, false},
    {"pause", course_pause, PHASE_RUNNING | PHASE_STOPPED, true},
    {"exceptionInfo", stopping_describe_failure, PHASE_STOPPED, false},

    {"threads", frames_threads, INITIALIZED, false},
    {"stackTrace", frames_stack_trace, AT_REST, false},
    {"scopes", variables_scopes, AT_REST, false},
    {"variables", variables_list, WITH_ROOM, false},
    {"setVariable", variables_set, AT_REST, false},
    {"setExpression", variables_set_expression, AT_REST, false},
    {"evaluate", console_evaluate, WITH_ROOM, false},
    {"completions", console_complete, WITH_ROOM, false},
    {"readMemory", memory_read, WITH_ROOM, false},
    {"writeMemory", memory_write, AT_REST, false},
    {"disassemble", memory_disassemble, WITH_ROOM, false},
};

struct Adapter {
    Session session;
    MessageReader reader;
    json_t *queue; /* of messages; in place of one that could not be read, a string says why */
    size_t next;
    size_t interruptions; /* among them */
};

Adapter *adapter_make(Arena *arena, const AdapterHost *host) {
    Adapter *adapter = ARENA_NEW(arena, Adapter);
    *adapter = (Adapter){session_make(arena, host), message_reader_make(arena), json_array(), 0, 0};
    adapter->session.course = course_make(arena);
    adapter->session.marks = marks_make(arena);
    return adapter;
}

void adapter_finish(Adapter *adapter) {
    Session *session = &adapter->session;
    course_end(session);
    marks_free(session->marks);
    json_decref(session->launch);
    json_decref(adapter->queue);
    arena_release(&session->scratch);
}

static const Request *request_of(const json_t *message) {
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        if (strcmp(member_text(message, "command", ""), requests[i].command) == 0) {
            return &requests[i];
        }
    }
    return NULL;
}

static bool interrupts(const json_t *message) {
    return request_of(message) != NULL && request_of(message)->interrupts;
}

void adapter_receive(Adapter *adapter, Span bytes) {
    json_t *message = NULL;
    message_feed(&adapter->reader, bytes);
    for (MessageStatus status;
         (status = message_take(&adapter->reader, &message)) != MESSAGE_AWAITED;) {
        if (status != MESSAGE_READY) {
            message = json_string(buffer_text(&adapter->reader.fault));
        } else if (!json_is_object(message)) {
            json_decref(message);
            message = json_string("the message is not a JSON object");
        }
        adapter->interruptions += interrupts(message);
        json_array_append_new(adapter->queue, message);
    }
}

bool adapter_has_requests(const Adapter *adapter) {
    return json_array_size(adapter->queue) > 0;
}

bool adapter_is_interrupted(const Adapter *adapter) {
    return adapter->interruptions > 0;
}

static json_t *make_response(const json_t *message, bool success, json_t *body) {
    int64_t sequence = 0;
    member_integer(message, "seq", INT64_MIN, INT64_MAX, &sequence);
    return json_pack("{ss sI ss sb so}", "type", "response", "request_seq", (json_int_t)sequence,
                     "command", member_text(message, "command", ""), "success", success, "body",
                     body);
}

static void send_error(Session *session, const json_t *message, ErrorKind kind, const char *text) {
    const bool shown = strcmp(member_text(message, "command", ""), "launch") == 0;
    json_t *response = make_response(message, false,
                                     json_pack("{s{si so sb}}", "error", "id", (int)kind, "format",
                                               session_text(session, text), "showUser", shown));
    json_object_set_new(response, "message", session_text(session, text));
    session_send(session, response);
}

static const char *phase_text(Phase phase) {
    switch (phase) {
    case PHASE_NEW:
        return "'initialize' must come first";
    case PHASE_EMPTY:
        return "the adapter is initialized, and has no program";
    case PHASE_LOADED:
        return "the program awaits 'configurationDone'";
    case PHASE_RUNNING:
        return "the program is running";
    default:
        return "the program has been launched, and has stopped";
    }
}

static void carry_out(Session *session, const Request *request, const json_t *message) {
    json_t *body = json_object();
    json_t *events = session->held = json_array();
    session_forget(&session->refusal);
    const bool done = request->handle(session, member_find(message, "arguments"), body);
    session->held = NULL;
    if (done) {
        session_send(session, make_response(message, true, json_incref(body)));
    } else {
        send_error(session, message, ERROR_REFUSED, buffer_text(&session->refusal.text));
    }
    for (size_t i = 0; i < json_array_size(events); i++) {
        session_send(session, json_incref(json_array_get(events, i)));
    }
    json_decref(events);
    json_decref(body);
}

static void answer(Session *session, const json_t *message) {
    const Request *request = request_of(message);
    const char *command = member_text(message, "command", "");
    if (json_is_string(message)) {
        send_error(session, message, ERROR_UNREADABLE, json_string_value(message));
    } else if (strcmp(member_text(message, "type", ""), "request") != 0 ||
               !json_is_integer(member_find(message, "seq"))) {
        send_error(session, message, ERROR_UNREADABLE,
                   "a message must have the type 'request', and a whole number as its 'seq'");
    } else if (request == NULL) {
        send_error(session, message, ERROR_UNKNOWN_REQUEST,
                   arena_printf(&session->scratch, "the adapter has no request '%.60s'", command));
    } else if ((request->phases & session->phase) == 0) {
        send_error(session, message, ERROR_OUT_OF_ORDER,
                   arena_printf(&session->scratch, "'%s' cannot be done now: %s", command,
                                phase_text(session->phase)));
    } else {
        carry_out(session, request, message);
    }
}

/* One at a time, so that a short step is over before the request that follows it is looked at. */
static void answer_next(Adapter *adapter) {
    json_t *message = json_incref(json_array_get(adapter->queue, adapter->next++));
    if (adapter->next == json_array_size(adapter->queue)) {
        json_array_clear(adapter->queue);
        adapter->next = 0;
    }
    adapter->interruptions -= interrupts(message);
    answer(&adapter->session, message);
    json_decref(message);
}

AdapterRest adapter_proceed(Adapter *adapter) {
    Session *session = &adapter->session;
    course_proceed(session);
    if (adapter_has_requests(adapter) && !adapter_is_over(adapter)) {
        answer_next(adapter);
    }
    AdapterRest rest = course_rest(session);
    rest.patience = adapter_has_requests(adapter) || adapter_is_over(adapter) ? 0 : rest.patience;
    session_flush(session);
    arena_release(&session->scratch);
    return rest;
}

Buffer *adapter_output(Adapter *adapter) {
    return &adapter->session.output;
}

bool adapter_is_over(const Adapter *adapter) {
    return adapter->session.phase == PHASE_OVER;
}

void adapter_abort(Adapter *adapter) {
    debugger_set_failed(adapter->session.debuggee.debugger, true);
    course_end(&adapter->session);
}

void adapter_print(Adapter *adapter, Voice voice, Span text) {
    session_print(&adapter->session, voice, text);
}

void adapter_report(void *adapter, const Diagnostic *diagnostic) {
    session_report(&((Adapter *)adapter)->session, diagnostic);
}

void adapter_set_job(Adapter *adapter, const Job *job) {
    adapter->session.job = job;
}
