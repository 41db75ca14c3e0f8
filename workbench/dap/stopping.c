#include "workbench/dap/stopping.h"

#include "sim/debug/stops.h"
#include "workbench/dap/handles.h"
#include "workbench/dap/marks.h"
#include "workbench/dap/nesting.h"

json_t *stopping_describe_filters(void) {
    return json_pack("[{ss ss ss sb} {ss ss ss sb}]", "filter", "failure", "label", "Failures",
                     "description", "Stop at an exception, an ABEND or any other failure",
                     "default", true, "filter", "end", "label", "End of the run", "description",
                     "Stop when the machines have, to look at them or to go back", "default",
                     false);
}

bool stopping_set_filters(Session *session, const json_t *arguments, json_t *body) {
    const json_t *filters = member_find(arguments, "filters");
    (void)body;
    if (!json_is_array(filters)) {
        return session_refuse(session, "'filters' must be a list");
    }
    session->stops_at_failure = false;
    session->stops_at_end = false;
    for (size_t i = 0; i < json_array_size(filters); i++) {
        const char *name = json_string_value(json_array_get(filters, i));
        session->stops_at_failure |= name != NULL && strcmp(name, "failure") == 0;
        session->stops_at_end |= name != NULL && strcmp(name, "end") == 0;
    }
    return true;
}

bool stopping_describe_failure(Session *session, const json_t *arguments, json_t *body) {
    Fault *failure = &session->failure;
    (void)arguments;
    if (!failure->present) {
        return session_refuse(session, "the run has not failed");
    }
    json_object_update_new(body,
                           json_pack("{ss so ss s{so}}", "exceptionId", "failure", "description",
                                     session_text(session, buffer_text(&failure->text)),
                                     "breakMode", "unhandled", "details", "stackTrace",
                                     session_text(session, buffer_text(&failure->report))));
    return true;
}

bool stopping_blames(const Session *session, const Target *target) {
    const Stops *stops = session_desk(session)->stops;
    return session->failure.present && stops->blames && stops->halt.machine == target->index;
}

static json_t *stop(Session *session, size_t machine, const char *reason) {
    session->phase = PHASE_STOPPED;
    nesting_review(session);
    session_desk(session)->focus = machine;
    outputs_show(&session_site(session)->outputs);
    return json_pack("{ss sI sb}", "reason", reason, "threadId", handles_of_thread(machine),
                     "allThreadsStopped", true);
}

/* Helix 25.07 shows no line for a session's first stop, nor for any until it is told of a run. */
static void send_stop(Session *session, json_t *body) {
    if (session->is_helix && !session->has_stopped) {
        session_event(session, "stopped", json_incref(body));
    }
    for (size_t i = 0; session->is_helix && i < session_site(session)->targets.count; i++) {
        session_announce_run(session, handles_of_thread(i));
    }
    session->has_stopped = true;
    session_event(session, "stopped", body);
}

void stopping_announce(Session *session, size_t machine, const char *reason, const char *text) {
    json_t *body = stop(session, machine, reason);
    if (text != NULL) {
        json_object_set_new(body, strcmp(reason, "exception") == 0 ? "text" : "description",
                            session_text(session, text));
    }
    send_stop(session, body);
}

bool stopping_announce_hit(Session *session) {
    const Halt halt = session_desk(session)->stops->halt;
    if (halt.cause != HALT_BREAKPOINT && halt.cause != HALT_WATCH) {
        return false;
    }
    const char *reason = halt.cause == HALT_WATCH ? "data breakpoint" : "breakpoint";
    const json_t *mark = marks_find(session, halt.id, &reason);
    json_t *body = stop(session, halt.machine, reason);
    int64_t line = 0;
    if (mark != NULL) {
        json_object_set_new(body, "hitBreakpointIds", json_pack("[O]", member_find(mark, "id")));
    }
    if (member_integer(mark, "line", 0, INT32_MAX, &line)) {
        nesting_enter_line(session, session_site(session)->targets.items[halt.machine],
                           (uint32_t)(line + 1 - session->first_line));
    }
    send_stop(session, body);
    return true;
}
