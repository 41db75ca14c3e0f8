#include "workbench/dap/life.h"

#include "workbench/dap/course.h"
#include "workbench/dap/marks.h"
#include "workbench/dap/stopping.h"

static const char *const capabilities[] = {
    "supportsConfigurationDoneRequest",
    "supportsRestartRequest",
    "supportsTerminateRequest",
    "supportsConditionalBreakpoints",
    "supportsHitConditionalBreakpoints",
    "supportsLogPoints",
    "supportsFunctionBreakpoints",
    "supportsInstructionBreakpoints",
    "supportsDataBreakpoints",
    "supportsExceptionInfoRequest",
    "supportsStepBack",
    "supportsSteppingGranularity",
    "supportsSetVariable",
    "supportsSetExpression",
    "supportsEvaluateForHovers",
    "supportsCompletionsRequest",
    "supportsReadMemoryRequest",
    "supportsWriteMemoryRequest",
    "supportsDisassembleRequest",
};

bool life_initialize(Session *session, const json_t *arguments, json_t *body) {
    if (strcmp(member_text(arguments, "pathFormat", "path"), "path") != 0) {
        return session_refuse(session, "the only 'pathFormat' is 'path'");
    }
    session->first_line = member_flag(arguments, "linesStartAt1", true);
    session->first_column = member_flag(arguments, "columnsStartAt1", true);
    session->takes_invalidation = member_flag(arguments, "supportsInvalidatedEvent", false);
    session->is_helix = strcmp(member_text(arguments, "clientID", ""), "hx") == 0;
    for (size_t i = 0; i < COUNT_OF(capabilities); i++) {
        json_object_set_new(body, capabilities[i], json_true());
    }
    json_object_set_new(body, "exceptionBreakpointFilters", stopping_describe_filters());
    session->phase = PHASE_EMPTY;
    session_event(session, "initialized", NULL);
    return true;
}

static bool is_word(const json_t *value) {
    return json_is_string(value) && strlen(json_string_value(value)) == json_string_length(value);
}

static bool is_absent(const json_t *value) {
    return value == NULL || json_is_null(value);
}

/* A program's name is a file's, even if it looks like an option or a parameter. */
static bool read_words(Session *session, const json_t *arguments, Paths *words) {
    const char *program = member_text(arguments, "program", "");
    const json_t *others = member_find(arguments, "args");
    const json_t *folder = member_find(arguments, "cwd");
    if (program[0] == '\0') {
        return session_refuse(session, "'program' must name the file to run");
    }
    if (!is_absent(folder) && !is_word(folder)) {
        return session_refuse(session, "'cwd' must name a folder");
    }
    if (program[0] == '-' || program[strcspn(program, "=/")] == '=') {
        program = arena_printf(&session->scratch, "./%s", program);
    }
    VECTOR_PUSH(&session->scratch, words, program);
    bool good = is_absent(others) || json_is_array(others);
    for (size_t i = 0; i < json_array_size(others); i++) {
        good &= is_word(json_array_get(others, i));
        VECTOR_PUSH(&session->scratch, words, json_string_value(json_array_get(others, i)));
    }
    return good || session_refuse(session, "'args' must be a list of strings");
}

static bool launch(Session *session, const json_t *arguments) {
    const AdapterHost *host = session->host;
    const char *folder = member_text(arguments, "cwd", "");
    Paths words = {0};
    if (!read_words(session, arguments, &words)) {
        return false;
    }
    json_t *kept = json_deep_copy(arguments);
    json_decref(session->launch);
    session->launch = kept;
    session_forget(&session->failure);
    const bool opened =
        host->open(host->owner, folder[0] == '\0' ? NULL : folder, &words, &session->debuggee);
    session->shows_library =
        opened && session->debuggee.launch.has_library && member_flag(kept, "showLibrary", false);
    if (!opened || !course_load(session, member_flag(kept, "stopOnEntry", false),
                                !member_flag(kept, "noDebug", false))) {
        if (opened) {
            debugger_set_failed(session->debuggee.debugger, true);
            host->close(host->owner);
        }
        session->job = NULL;
        return session_refuse(session, "%s", buffer_text(&session->failure.text));
    }
    session->phase = PHASE_LOADED;
    memset(session->entered, 0, sizeof session->entered);
    marks_place_all(session);
    if (session->configured) {
        course_resume(session);
    }
    return true;
}

bool life_launch(Session *session, const json_t *arguments, json_t *body) {
    (void)body;
    return launch(session, arguments);
}

bool life_configuration_done(Session *session, const json_t *arguments, json_t *body) {
    (void)arguments;
    (void)body;
    session->configured = true;
    if (session->phase == PHASE_LOADED) {
        course_resume(session);
    }
    return true;
}

static void exchange_faults(Session *session) {
    const Fault failure = session->failure;
    session->failure = session->refusal;
    session->refusal = failure;
}

/* Its errors are shown as a launch's are, but are the request's, and none of the run in hand. */
static bool rehearse(Session *session, const json_t *arguments) {
    const AdapterHost *host = session->host;
    const char *folder = member_text(arguments, "cwd", "");
    const Job *job = session->job;
    Paths words = {0};
    if (!read_words(session, arguments, &words)) {
        return false;
    }
    session_forget(&session->refusal);
    exchange_faults(session);
    const bool good = host->rehearse == NULL ||
                      host->rehearse(host->owner, folder[0] == '\0' ? NULL : folder, &words);
    exchange_faults(session);
    session->job = job;
    return good;
}

/* The sources are assembled again. If that fails, the old room stays; but if the new room cannot
 * be built, the session is over. */
bool life_restart(Session *session, const json_t *arguments, json_t *body) {
    const json_t *anew = member_find(arguments, "arguments");
    (void)body;
    if (session->launch == NULL) {
        return session_refuse(session, "no program has been launched");
    }
    json_t *again = json_deep_copy(member_find(anew, "program") != NULL ? anew : session->launch);
    if (session_has_room(session) && !rehearse(session, again)) {
        json_decref(again);
        return false;
    }
    course_close(session);
    session_announce_run(session, 1);
    const bool launched = launch(session, again);
    json_decref(again);
    if (!launched) {
        session_event(session, "terminated", NULL);
    }
    return launched;
}

bool life_terminate(Session *session, const json_t *arguments, json_t *body) {
    (void)arguments;
    (void)body;
    if (session->phase == PHASE_EMPTY) {
        session_event(session, "terminated", NULL);
    }
    course_end(session);
    return true;
}

bool life_disconnect(Session *session, const json_t *arguments, json_t *body) {
    (void)arguments;
    (void)body;
    course_end(session);
    session->phase = PHASE_OVER;
    return true;
}
