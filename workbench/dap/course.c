#include "workbench/dap/course.h"

#include "sim/debug/stepping.h"
#include "sim/debug/stops.h"
#include "sim/monitor/keyboards.h"
#include "workbench/dap/handles.h"
#include "workbench/dap/stopping.h"

#define LONGEST_PAUSE (20 * MILLISECOND) /* while a key is awaited, and events are due */

struct Course {
    bool debugging;
    bool stop_on_entry;

    Script agenda;
    size_t entry; /* so many of its commands lead to the entry point */
    size_t next;
    bool on_agenda; /* the run in hand is that of the command before `next` */
    bool has_run;   /* one of -e has, and so stands for the whole run */
    RunState last;  /* why the last run was over */

    Progress progress;
    bool spent; /* the machines have come to their end, or have failed */
    bool told_of_keys;
    bool input_ended;
};

Course *course_make(Arena *arena) {
    return ARENA_NEW(arena, Course);
}

bool course_is_debugged(const Session *session) {
    return session->course->debugging;
}

/* A room's script, and the symbols in its prologue, run nothing. */
static bool build_room(const Session *session, Script *to_entry) {
    const Launch *launch = &session->debuggee.launch;
    Debugger *debugger = session->debuggee.debugger;
    Script lines = {0};
    bool good = room_file_parse(&launch->room, debugger_check, debugger, &lines);
    if (session->shows_library) {
        const char *path = job_data_path(session->job, "systems/runtime/runtime.elf");
        VECTOR_PUSH(
            session->job->arena, &lines,
            *session_line_of(session, (const char *const[]){"symbols", "host", path, NULL}));
    }
    for (size_t i = 0; i < launch->prologue.count; i++) {
        const Line *line = &launch->prologue.items[i];
        Script *part = strcmp(line->words.items[0].text, "symbols") == 0 ? &lines : to_entry;
        VECTOR_PUSH(session->job->arena, part, *line);
    }
    for (size_t i = 0; good && i < lines.count; i++) {
        good = debugger_execute(debugger, &lines.items[i]).outcome == OUTCOME_DONE;
    }
    debugger_focus(debugger, launch->focus);
    return good;
}

bool course_load(Session *session, bool stop_on_entry, bool debugging) {
    Course *course = session->course;
    const Debuggee *debuggee = &session->debuggee;
    *course = (Course){debugging, debugging && stop_on_entry, .last = RUN_PAUSED};
    session_desk(session)->terse = debugging;
    if (!build_room(session, &course->agenda)) {
        return false;
    }
    const bool halts = course->stop_on_entry || (debugging && debuggee->commands.count > 0);
    course->entry = course->agenda.count = halts ? course->agenda.count : 0;
    for (size_t i = 0; i < debuggee->commands.count; i++) {
        Line line;
        if (room_file_parse_command(&debuggee->launch.room, "-e", i + 1,
                                    span_of(debuggee->commands.items[i]), &line) &&
            debugger_check(debuggee->debugger, &line)) {
            VECTOR_PUSH(session->job->arena, &course->agenda, line);
        }
    }
    return !session->failure.present;
}

static bool is_running(const Course *course) {
    return course->progress.outcome == OUTCOME_RUNNING;
}

static void break_off(const Session *session) {
    Course *course = session->course;
    while (is_running(course)) {
        course->progress = debugger_end_run(session->debuggee.debugger, RUN_PAUSED);
    }
}

void course_close(Session *session) {
    if (session_has_room(session)) {
        session_desk(session)->terse = true;
        break_off(session);
        session->host->close(session->host->owner);
        session->job = NULL;
        session->phase = PHASE_EMPTY;
    }
}

void course_end(Session *session) {
    if (session_has_room(session)) {
        course_close(session);
        session_event(session, "exited", json_pack("{si}", "exitCode", session->failure.present));
        session_event(session, "terminated", NULL);
    }
}

bool course_is_spent(Session *session) {
    const bool spent = session->course->spent;
    if (spent) {
        course_end(session);
    }
    return spent;
}

static void fail(Session *session) {
    const Desk *desk = session_desk(session);
    session->course->spent = true;
    debugger_set_failed(session->debuggee.debugger, true);
    if (session->course->debugging && session->stops_at_failure &&
        !debugger_is_quitting(session->debuggee.debugger)) {
        stopping_announce(session, desk->focus, "exception", buffer_text(&session->failure.text));
    } else {
        course_end(session);
    }
}

/* Nothing is left to be done, and nothing has been hit. */
static void come_to_rest(Session *session, const char *reason) {
    Course *course = session->course;
    const size_t machine = session_desk(session)->focus;
    course->spent = course->last == RUN_ENDED;
    if (!course->debugging || (course->spent && !session->stops_at_end)) {
        course_end(session);
    } else if (course->spent) {
        stopping_announce(session, machine, "pause", "The run has ended");
    } else {
        stopping_announce(session, machine, reason, NULL);
    }
}

/* When a command is over. Returns whether the agenda is to go on. */
static bool conclude(Session *session, bool ran) {
    Course *course = session->course;
    const bool to_entry = course->on_agenda && course->next <= course->entry;
    course->last = ran ? course->progress.state : course->last;
    course->has_run |= ran && course->on_agenda && !to_entry;
    if (session->failure.present) {
        fail(session);
    } else if (debugger_is_quitting(session->debuggee.debugger)) {
        course_end(session);
    } else if (ran && course->debugging && stopping_announce_hit(session)) {
        course->next -= to_entry;
    } else if (!course->on_agenda) {
        come_to_rest(session, "step");
    } else {
        return true;
    }
    return false;
}

/* The user has seen how it ended, and has gone back or goes on. */
static void revive(Session *session) {
    session->course->spent = false;
    session->course->last = RUN_PAUSED;
    session_forget(&session->failure);
    session->job->diag->errors = 0;
    debugger_set_failed(session->debuggee.debugger, false);
}

void course_follow(Session *session, Progress progress) {
    Course *course = session->course;
    session->phase = PHASE_RUNNING;
    revive(session);
    course->progress = progress;
    course->on_agenda = false;
}

static void work_through_agenda(Session *session) {
    Course *course = session->course;
    Debugger *debugger = session->debuggee.debugger;
    while (course->next < course->agenda.count) {
        course->on_agenda = true;
        course->progress = debugger_execute(debugger, &course->agenda.items[course->next++]);
        if (is_running(course) || !conclude(session, false)) {
            return;
        }
    }
    const bool at_entry = course->stop_on_entry;
    const bool done = course->has_run || at_entry || course->last == RUN_ENDED ||
                      (!course->debugging && course->agenda.count > 0);
    course->stop_on_entry = false;
    course->has_run = false;
    if (done && course->on_agenda) {
        course->on_agenda = false;
        come_to_rest(session, at_entry ? "entry" : "step");
        return;
    }
    stepping_order_continue(session_desk(session));
    course_follow(session, debugger_begin(debugger));
}

void course_resume(Session *session) {
    session->phase = PHASE_RUNNING;
    revive(session);
    session->course->on_agenda = session->course->stop_on_entry;
    work_through_agenda(session);
}

void course_arrive(Session *session) {
    const Halt halt = session_desk(session)->stops->halt;
    revive(session);
    course_note_keys(session, false);
    if (!stopping_announce_hit(session)) {
        stopping_announce(session, session_desk(session)->focus,
                          halt.cause == HALT_BEGINNING ? "entry" : "step", NULL);
    }
}

/* A machine that has been started again has a future. */
void course_note_change(Session *session) {
    const Room *room = &session_site(session)->room;
    for (size_t i = 0; i < room->machines.count; i++) {
        session->course->spent &= room->machines.items[i]->state != MACHINE_RUNNING;
    }
    if (session->takes_invalidation) {
        session_event(session, "invalidated", json_pack("{s[s]}", "areas", "all"));
    }
}

/* The keyboard at which a guest wants a key, while nothing else goes on; or NULL. */
static const Keyboard *awaited_keyboard(const Session *session, size_t *index) {
    const Site *site = session_site(session);
    const RunState state = session->course->progress.state;
    if (state == RUN_BUSY ||
        !keyboards_find_listening(site, state == RUN_AWAITS_KEY, false, index)) {
        return NULL;
    }
    const Keyboard *keyboard = site->room.keyboards.items[*index];
    return state == RUN_AWAITS_KEY || keyboards_hold_up_room(&site->room, keyboard) ? keyboard
                                                                                    : NULL;
}

static bool needs_key(Progress progress) {
    return progress.state == RUN_AWAITS_KEY || progress.state == RUN_POLLING;
}

/* A run that is to last only so long does not wait for keys. */
static bool is_held_up(const Session *session) {
    const Course *course = session->course;
    return needs_key(course->progress) && course->progress.until == TIME_NEVER &&
           !course->input_ended && awaited_keyboard(session, &(size_t){0}) != NULL;
}

static Progress run_slice(const Session *session) {
    const Course *course = session->course;
    Debugger *debugger = session->debuggee.debugger;
    size_t index = 0;
    const Keyboard *keyboard = awaited_keyboard(session, &index);
    if (debugger_is_quitting(debugger)) {
        return debugger_end_run(debugger, RUN_PAUSED);
    }
    if (keyboard != NULL && course->input_ended && keyboard->unit->type->reads_lines) {
        monitor_press(debugger_monitor(debugger), index, KEY_END_OF_INPUT, false);
    } else if (keyboard != NULL && course->input_ended && needs_key(course->progress)) {
        return debugger_end_run(debugger, RUN_ENDED);
    } else if (keyboard != NULL && course->progress.state == RUN_AWAITS_KEY) {
        monitor_wait(debugger_monitor(debugger), course->progress.until);
    }
    return debugger_proceed(debugger);
}

void course_proceed(Session *session) {
    if (session->phase == PHASE_RUNNING && !is_held_up(session)) {
        session->course->progress = run_slice(session);
        if (!is_running(session->course) && conclude(session, true)) {
            work_through_agenda(session);
        }
    }
}

AdapterRest course_rest(Session *session) {
    Course *course = session->course;
    if (session->phase != PHASE_RUNNING) {
        return (AdapterRest){TIME_NEVER, {OUTCOME_DONE, RUN_ENDED, 0}};
    }
    const Keyboard *keyboard = course->input_ended ? NULL : awaited_keyboard(session, &(size_t){0});
    if (keyboard != NULL && !course->told_of_keys) {
        course->told_of_keys = true;
        session_remark(session, "%s awaits keys: type a line here, or ^D to end its input",
                       keyboard->unit->machine->name);
    }
    const bool idle = is_held_up(session) || course->progress.state == RUN_AWAITS_HOST;
    const bool slow = keyboard != NULL && course->progress.until == TIME_NEVER;
    return (AdapterRest){idle ? TIME_NEVER : slow ? LONGEST_PAUSE : 0, course->progress};
}

bool course_pause(Session *session, const json_t *arguments, json_t *body) {
    const Target *target = handles_thread(session, arguments);
    Course *course = session->course;
    (void)body;
    if (target == NULL || session->phase != PHASE_RUNNING) {
        return target != NULL;
    }
    const size_t machine = target->index;
    break_off(session);
    course->next -= course->on_agenda && course->next <= course->entry;
    course->last = RUN_PAUSED;
    if (session->failure.present) {
        fail(session);
    } else {
        stopping_announce(session, machine, "pause", NULL);
    }
    return true;
}

void course_note_keys(Session *session, bool ended) {
    session->course->input_ended = ended;
    session->course->progress.state = RUN_BUSY;
    debugger_set_input_ended(session->debuggee.debugger, ended);
}
