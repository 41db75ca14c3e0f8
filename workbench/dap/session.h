/* What the adapter's requests work on, and how they speak to the editor. */
#ifndef ISERE_WORKBENCH_DAP_SESSION_H
#define ISERE_WORKBENCH_DAP_SESSION_H

#include "workbench/dap/adapter.h"
#include "workbench/protocol/member.h"

/* Each is a bit, so that a request can name those in which it may come. */
typedef enum Phase {
    PHASE_NEW = 1 << 0,    /* before `initialize` */
    PHASE_EMPTY = 1 << 1,  /* no program has been launched, or it has ended */
    PHASE_LOADED = 1 << 2, /* it awaits `configurationDone` */
    PHASE_RUNNING = 1 << 3,
    PHASE_STOPPED = 1 << 4,
    PHASE_OVER = 1 << 5,
} Phase;

/* The first error of a run, or of a request. */
typedef struct Fault {
    bool present;
    Buffer text;   /* with its place */
    Buffer report; /* all that was said from then on, as at a terminal */
} Fault;

enum {
    FRAME_LIMIT = 1000, /* of a thread */
};

/* A machine's frames, as the editor was last given them. */
typedef struct Outlook {
    Time time;
    size_t count;
    uint32_t addresses[FRAME_LIMIT];
} Outlook;

typedef struct Session {
    const AdapterHost *host;
    Arena scratch; /* emptied after each request and each slice */
    Phase phase;
    int64_t first_line; /* as the editor counts: 0 or 1 */
    int64_t first_column;
    bool takes_invalidation;
    bool is_helix;
    bool has_stopped;
    bool configured;
    bool stops_at_failure;
    bool stops_at_end;
    json_t *launch; /* the arguments of the last one */

    const Job *job; /* of the debuggee, from when it is being opened; else NULL */
    Debuggee debuggee;
    bool shows_library; /* the run-time library's symbols are the 360's first */
    struct Course *course;
    struct Marks *marks;
    uint32_t entered[MACHINE_LIMIT]; /* the macro call that each is shown within: see nesting.h */
    Outlook outlooks[MACHINE_LIMIT];

    Buffer output;
    int64_t sequence;
    Buffer printed; /* not yet sent, */
    Voice voice;    /* and whose it is */
    bool line_open; /* the guest's last */
    json_t *held;   /* while a request is in hand: the events that are to follow its response */

    /* While a request has the debugger work for it, answers and errors make its response. */
    bool asking;
    size_t errors; /* of the run, meanwhile */
    Buffer answer;
    Fault refusal;
    Fault failure;
} Session;

/* It fills in the response's body, or fails with a refusal. */
typedef bool Handler(Session *session, const json_t *arguments, json_t *body);

Session session_make(Arena *arena, const AdapterHost *host);

/* Each takes over the JSON value. A body may be NULL. */
void session_send(Session *session, json_t *message);
void session_event(Session *session, const char *name, json_t *body);

void session_announce_run(Session *session, json_int_t thread);

void session_print(Session *session, Voice voice, Span text);
void session_flush(Session *session);

/* A line of the adapter's own in the debug console. */
void session_remark(Session *session, const char *format, ...) PRINTF_LIKE(2, 3);

void session_report(Session *session, const Diagnostic *diagnostic);
void session_forget(Fault *fault);

/* Returns false. */
bool session_refuse(Session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* A string of any bytes. */
json_t *session_text(Session *session, const char *text);

/* The protocol's Source, for a path as the room knows it. */
json_t *session_source(Session *session, const char *path);

static inline json_int_t session_line(const Session *session, uint32_t line) {
    return (json_int_t)line - 1 + session->first_line;
}

static inline bool session_has_room(const Session *session) {
    return (session->phase & (PHASE_LOADED | PHASE_RUNNING | PHASE_STOPPED)) != 0;
}

static inline Desk *session_desk(const Session *session) {
    return debugger_desk(session->debuggee.debugger);
}

static inline Site *session_site(const Session *session) {
    return session_desk(session)->monitor.site;
}

/* A command of those words, which end with NULL. It lives as long as the debuggee. */
Line *session_line_of(const Session *session, const char *const *words);
void session_add_word(const Session *session, Line *line, const char *word);

/* Between these, the debugger's errors refuse the request, and are none of the run's. */
void session_begin_asking(Session *session);
bool session_end_asking(Session *session);

/* Has a command carried out in that way, which does not run the room. */
bool session_ask(Session *session, const Line *line);

#endif
