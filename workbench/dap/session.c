#include "workbench/dap/session.h"

#include "lib/base/path.h"
#include "workbench/launch/bundled.h"
#include "workbench/protocol/message.h"

enum {
    PRINTED_LIMIT = 64 * 1024,
};

static Fault fault_make(Arena *arena) {
    return (Fault){false, buffer_make(arena), buffer_make(arena)};
}

Session session_make(Arena *arena, const AdapterHost *host) {
    return (Session){.host = host,
                     .scratch = arena_make(arena->exhausted),
                     .phase = PHASE_NEW,
                     .stops_at_failure = true,
                     .output = buffer_make(arena),
                     .printed = buffer_make(arena),
                     .answer = buffer_make(arena),
                     .refusal = fault_make(arena),
                     .failure = fault_make(arena)};
}

static void write_message(Session *session, json_t *message) {
    json_object_set_new(message, "seq", json_integer(++session->sequence));
    message_write(&session->output, message);
}

static json_t *make_event(const char *name, json_t *body) {
    return json_pack("{ss ss so*}", "type", "event", "event", name, "body", body);
}

static json_t *make_output(Session *session, const char *category, Span text) {
    return json_pack("{ss so}", "category", category, "output",
                     member_make_text(&session->scratch, text));
}

void session_flush(Session *session) {
    if (session->printed.size > 0) {
        const char *category = session->voice == VOICE_GUEST ? "stdout" : "console";
        write_message(session, make_event("output", make_output(session, category,
                                                                buffer_span(&session->printed))));
        session->printed.size = 0;
    }
}

void session_send(Session *session, json_t *message) {
    session_flush(session);
    write_message(session, message);
}

void session_event(Session *session, const char *name, json_t *body) {
    if (session->held != NULL) {
        json_array_append_new(session->held, make_event(name, body));
    } else {
        session_send(session, make_event(name, body));
    }
}

void session_announce_run(Session *session, json_int_t thread) {
    session_event(session, "continued",
                  json_pack("{sI sb}", "threadId", thread, "allThreadsContinued", true));
}

/* The guest's line may be open, as after a prompt, and the monitor's words are no part of it. */
static void end_guest_line(Session *session) {
    if (session->line_open) {
        session_flush(session);
        session->voice = VOICE_TOLD;
        buffer_append_byte(&session->printed, '\n');
        session->line_open = false;
    }
}

void session_print(Session *session, Voice voice, Span text) {
    if (session->asking && voice == VOICE_ANSWER) {
        buffer_append(&session->answer, text.text, text.length);
        return;
    }
    if (voice != VOICE_GUEST) {
        end_guest_line(session);
    } else if (text.length > 0) {
        session->line_open = text.text[text.length - 1] != '\n';
    }
    if (voice != session->voice || session->printed.size > PRINTED_LIMIT) {
        session_flush(session);
    }
    session->voice = voice;
    buffer_append(&session->printed, text.text, text.length);
}

void session_remark(Session *session, const char *format, ...) {
    Buffer line = buffer_make(&session->scratch);
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    buffer_append_byte(&line, '\n');
    session_print(session, VOICE_TOLD, buffer_span(&line));
}

json_t *session_text(Session *session, const char *text) {
    return member_make_text(&session->scratch, span_of(text));
}

/* The room finds the suite's examples and systems in any folder, but the editor does not. */
static const char *true_path(Session *session, const char *path) {
    const Job *job = session->job;
    const size_t length = job->folder == NULL ? 0 : strlen(job->folder);
    if (length > 0 && strncmp(path, job->folder, length) == 0 &&
        (path[length] == '/' || length == 1)) {
        path += length + (length > 1);
    }
    return path_resolve(&session->scratch, job->folder, bundled_path(job, path));
}

json_t *session_source(Session *session, const char *path) {
    path = true_path(session, path);
    return json_pack("{so so}", "name", session_text(session, path_base_name(path)), "path",
                     session_text(session, path));
}

/* So that a click on the message leads there. */
static void add_place(Session *session, json_t *output, Place place) {
    if (session->job == NULL || place.file == NULL || place.unit != PLACE_LINE ||
        place.number == 0) {
        return;
    }
    const Job *job = session->job;
    const char *path = true_path(session, place.file);
    if (file_table_has(job->files, path)) {
        const size_t column = MAXIMUM(place_column(place), 1);
        json_object_set_new(output, "source", session_source(session, path));
        json_object_set_new(output, "line", json_integer(session_line(session, place.number)));
        json_object_set_new(output, "column",
                            json_integer((json_int_t)column - 1 + session->first_column));
    }
}

/* The place and the text alone: of a request's own words, the editor knows the place. */
static void note_fault(Session *session, Fault *fault, const Diagnostic *diagnostic) {
    Diagnostic bare = *diagnostic;
    bare.place.text = NULL;
    bare.place.column = (uint32_t)place_column(diagnostic->place);
    fault->present = true;
    if (diagnostic->place.file == NULL) {
        buffer_append_text(&fault->text, diagnostic->text);
        return;
    }
    Buffer lines = buffer_make(&session->scratch);
    diag_format(&lines, &bare, "isere", false);
    buffer_append(&fault->text, lines.data, strcspn(buffer_text(&lines), "\n"));
}

void session_report(Session *session, const Diagnostic *diagnostic) {
    Fault *fault = session->asking ? &session->refusal : &session->failure;
    Buffer lines = buffer_make(&session->scratch);
    diag_format(&lines, diagnostic, "isere", false);
    if (diagnostic->severity == SEVERITY_ERROR && !fault->present) {
        note_fault(session, fault, diagnostic);
    }
    if (fault->present) {
        buffer_append(&fault->report, lines.data, lines.size);
    }
    if (!session->asking || diagnostic->severity != SEVERITY_ERROR) {
        json_t *output = make_output(session, "stderr", buffer_span(&lines));
        add_place(session, output, diagnostic->place);
        end_guest_line(session);
        session_send(session, make_event("output", output));
    }
}

void session_forget(Fault *fault) {
    fault->present = false;
    fault->text.size = 0;
    fault->report.size = 0;
}

bool session_refuse(Session *session, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    session_forget(&session->refusal);
    session->refusal.present = true;
    buffer_vprintf(&session->refusal.text, format, arguments);
    va_end(arguments);
    return false;
}

void session_add_word(const Session *session, Line *line, const char *word) {
    Arena *arena = session->job->arena;
    VECTOR_PUSH(arena, &line->words, (Word){.text = arena_printf(arena, "%s", word)});
}

Line *session_line_of(const Session *session, const char *const *words) {
    Line *line = ARENA_NEW(session->job->arena, Line);
    for (; *words != NULL; words++) {
        session_add_word(session, line, *words);
    }
    return line;
}

void session_begin_asking(Session *session) {
    session->asking = true;
    session->errors = session->job->diag->errors;
    session->job->diag->errors = 0;
    session->answer.size = 0;
    session_forget(&session->refusal);
}

bool session_end_asking(Session *session) {
    session->asking = false;
    session->job->diag->errors = session->errors;
    session->job->diag->warnings = 0;
    return !session->refusal.present;
}

bool session_ask(Session *session, const Line *line) {
    session_begin_asking(session);
    debugger_execute(session->debuggee.debugger, line);
    return session_end_asking(session);
}
