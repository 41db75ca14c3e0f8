#include "workbench/dap/console.h"

#include "lib/text/unicode.h"
#include "sim/debug/commands.h"
#include "sim/debug/completion.h"
#include "sim/debug/madam_dialogue.h"
#include "sim/debug/stops.h"
#include "sim/monitor/changes.h"
#include "sim/monitor/keyboards.h"
#include "workbench/dap/course.h"
#include "workbench/dap/handles.h"
#include "workbench/dap/marks.h"
#include "workbench/dap/viewing.h"

enum {
    CANDIDATE_LIMIT = 1000,
};

static void give_answer(Session *session, json_t *body) {
    Span answer = buffer_span(&session->answer);
    answer.length -= answer.length > 0 && answer.text[answer.length - 1] == '\n';
    json_object_update_new(body, json_pack("{so si}", "result",
                                           member_make_text(&session->scratch, answer),
                                           "variablesReference", 0));
}

static Span first_word(Span text) {
    size_t length = 0;
    text = span_trim(text);
    while (length < text.length && !ascii_is_blank(text.text[length])) {
        length++;
    }
    return span_slice(text, 0, length);
}

/* Gives the line that it has read, whether that could be carried out or not. */
static Progress execute(Session *session, Span text, const Line **read) {
    Line *line = ARENA_NEW(session->job->arena, Line);
    Progress progress = {OUTCOME_FAILED, RUN_ENDED, 0};
    session_begin_asking(session);
    if (room_file_parse_command(&session->debuggee.launch.room, NULL, 0, text, line)) {
        session_desk(session)->typed = line;
        progress = debugger_execute(session->debuggee.debugger, line);
    }
    progress.outcome = session_end_asking(session) || progress.outcome == OUTCOME_RUNNING
                           ? progress.outcome
                           : OUTCOME_FAILED;
    *read = line;
    return progress;
}

/* The editor is told of whatever the command has done to the room. */
static bool command(Session *session, Span text, json_t *body) {
    Desk *desk = session_desk(session);
    const uint64_t sites = desk->monitor.sites;
    const size_t machines = session_site(session)->targets.count;
    const bool in_madam = madam_dialogue_prompt(desk) != NULL;
    const Halt halt = desk->stops->halt;
    const Line *line = NULL;
    desk->stops->halt = (Halt){0};
    const Progress progress = execute(session, text, &line);
    give_answer(session, body);
    marks_review(session);
    for (size_t i = machines; i < session_site(session)->targets.count; i++) {
        session_event(session, "thread",
                      json_pack("{ss sI}", "reason", "started", "threadId", handles_of_thread(i)));
    }
    if (progress.outcome == OUTCOME_RUNNING) {
        session_announce_run(session, handles_of_thread(desk->focus));
        course_follow(session, progress);
    } else if (debugger_is_quitting(session->debuggee.debugger)) {
        course_end(session);
    } else if (desk->monitor.sites != sites) {
        course_arrive(session);
    } else {
        desk->stops->halt = halt;
        if (progress.outcome == OUTCOME_DONE &&
            (in_madam || (line->words.count > 0 && changes_find(line) != NULL))) {
            course_note_change(session);
        }
    }
    return progress.outcome != OUTCOME_FAILED;
}

/* The one that is listening, or else the first that has a keyboard. */
static const Machine *machine_for_keys(const Session *session) {
    const Room *room = &session_site(session)->room;
    size_t index = 0;
    if (!keyboards_find_listening(session_site(session), true, true, &index)) {
        index = 0;
    }
    return room->keyboards.count == 0 ? NULL : room->keyboards.items[index]->unit->machine;
}

/* Its quotes tell the monitor's `type` from a guest's. */
static bool gives_keys(Span text) {
    const Span name = first_word(text);
    return (span_equals_any_case(name, "type") || span_equals_any_case(name, "press")) &&
           memchr(text.text, '"', text.length) != NULL;
}

static bool type_line(Session *session, Span text, json_t *body) {
    const Machine *machine = machine_for_keys(session);
    const bool ends = span_equals(text, "^D");
    const Line *line = NULL;
    if (machine == NULL) {
        return session_refuse(session, "the room has no keyboard; pause it to give commands");
    }
    session->answer.size = 0;
    if (gives_keys(text)) {
        execute(session, text, &line);
    } else if (!ends) {
        const char *keys = arena_printf(&session->scratch, "%.*s\n", SPAN_PRINTF(text));
        session_ask(session, session_line_of(session, (const char *const[]){"type", machine->name,
                                                                            keys, NULL}));
    }
    course_note_keys(session, ends);
    give_answer(session, body);
    return !session->refusal.present;
}

static bool is_command(const Session *session, Span text) {
    return first_word(text).length == 0 || commands_named(first_word(text)) != NULL ||
           madam_dialogue_prompt(session_desk(session)) != NULL;
}

bool console_evaluate(Session *session, const json_t *arguments, json_t *body) {
    const char *given = member_text(arguments, "expression", NULL);
    const bool typed = strcmp(member_text(arguments, "context", "repl"), "repl") == 0;
    if (given == NULL) {
        return session_refuse(session, "'expression' must be a text");
    }
    const Span text = span_of(given);
    if (typed && session->phase == PHASE_RUNNING) {
        return type_line(session, text, body);
    }
    const Target *target = handles_frame(session, arguments);
    Value value;
    if (target == NULL) {
        return false;
    }
    if (typed && is_command(session, text)) {
        session_desk(session)->focus = target->index;
        return command(session, text, body);
    }
    const bool hovers = strcmp(member_text(arguments, "context", ""), "hover") == 0;
    if (!viewing_evaluate(session, target, viewing_meant(session, target, arguments, text, hovers),
                          &value)) {
        const char *problem =
            arena_printf(&session->scratch, "%s", buffer_text(&session->refusal.text));
        return typed && session_refuse(session, "%s; 'help' lists the commands", problem);
    }
    viewing_as_result(session, target, &value, body);
    return true;
}

/* The protocol counts UTF-16's units. Returns the bytes that so many take, and leaves how many
 * there were. */
static size_t take_units(Span text, int64_t *units) {
    Span rest = text;
    int64_t taken = 0;
    for (uint32_t code = 0; taken < *units && unicode_take(&rest, &code);) {
        taken += code > UINT16_MAX ? 2 : 1;
    }
    *units = taken;
    return text.length - rest.length;
}

bool console_complete(Session *session, const json_t *arguments, json_t *body) {
    Span text = span_of(member_text(arguments, "text", ""));
    int64_t column = INT32_MAX;
    int64_t length = INT32_MAX;
    Paths candidates = {0};
    Span word = {"", 0};
    member_integer(arguments, "column", session->first_column, INT32_MAX, &column);
    column -= session->first_column;
    text.length = take_units(text, &column);
    if (session->phase != PHASE_RUNNING) {
        completion_find(session_site(session), &session->scratch, text, &word, &candidates);
    }
    take_units(word, &length);
    json_t *targets = json_array();
    for (size_t i = 0; i < MINIMUM(candidates.count, CANDIDATE_LIMIT); i++) {
        json_array_append_new(targets, json_pack("{so sI}", "label",
                                                 session_text(session, candidates.items[i]),
                                                 "length", (json_int_t)length));
    }
    json_object_set_new(body, "targets", targets);
    return true;
}
