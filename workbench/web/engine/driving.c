#include "workbench/web/engine/driving.h"

#include <inttypes.h>

#include "sim/debug/stops.h"
#include "sim/host/wall.h"
#include "sim/monitor/changes.h"
#include "sim/monitor/keyboards.h"
#include "sim/monitor/saved.h"
#include "workbench/web/engine/marks.h"
#include "workbench/web/engine/recordings.h"
#include "workbench/web/engine/transcripts.h"

#define SPELL (10 * MILLISECOND) /* of the host's, between two looks at the page's requests */
#define LONGEST_LAG (100 * MILLISECOND) /* that a run at the real pace makes up */

enum {
    BACKLOG_LIMIT = 64 * 1024, /* of text; then the room waits until the page has looked */
};

Line *driving_line(const OpenRoom *room, const char *text) {
    Line *line = ARENA_NEW(room->tool->arena, Line);
    return room_file_parse_command(&room->file, NULL, 0, span_of(text), line) ? line : NULL;
}

static Time time_of(const Stage *stage) {
    return stage_site(stage)->room.clock.now;
}

static void start_pace(Stage *stage) {
    stage->paced_host = wall_time();
    stage->paced_room = time_of(stage);
}

void driving_note_change(Stage *stage) {
    stage->room->stirs++;
    stage->room->progress.state = RUN_BUSY;
    recordings_drop_future(stage->room->recordings, time_of(stage));
}

static void forget_failure(Stage *stage) {
    stage_forget_fault(stage);
    stage->room->tool->diag->errors = 0;
    stage->room->tool->diag->warnings = 0;
    debugger_set_failed(stage->room->debugger, false);
}

/* A command has gone back, or has restored another room. */
static void follow_site(Stage *stage, const Line *line) {
    OpenRoom *room = stage->room;
    const bool restored = span_equals_any_case(span_of(line->words.items[0].text), "restore");
    transcripts_go_back(room->transcripts, restored ? 0 : stage_site(stage)->screen.shown);
    if (restored) {
        recordings_clear(room->recordings);
    }
    recordings_go_back(room->recordings, time_of(stage));
    room->site = stage_desk(stage)->monitor.sites;
    room->failed = false;
    stage->phase = PHASE_PAUSED;
}

/* Fails if the command has. */
static bool execute(Stage *stage, const Line *line) {
    OpenRoom *room = stage->room;
    const Progress progress = debugger_execute(room->debugger, line);
    room->stirs++;
    if (progress.outcome == OUTCOME_RUNNING) {
        room->progress = progress;
        stage->phase = PHASE_RUNNING;
        start_pace(stage);
    } else if (room->site != stage_desk(stage)->monitor.sites) {
        follow_site(stage, line);
    } else if (changes_find(line) != NULL && (changes_find(line)->flags & COMMAND_FILES) != 0) {
        marks_place(stage);
    }
    return progress.outcome != OUTCOME_FAILED;
}

/* The agenda's next command that is to be carried out, or NULL. */
static const Line *take_line(Agenda *agenda) {
    if (agenda->next == agenda->entry_from && !agenda->debugs && agenda->end != agenda->entry_to) {
        agenda->next = agenda->entry_to;
    }
    return agenda->next < agenda->end ? &agenda->lines.items[agenda->next++] : NULL;
}

static void work_through_agenda(Stage *stage) {
    Agenda *agenda = &stage->room->agenda;
    const Line *line = NULL;
    while (stage->phase != PHASE_RUNNING && (line = take_line(agenda)) != NULL) {
        if (!execute(stage, line) || debugger_is_quitting(stage->room->debugger)) {
            agenda->next = agenda->lines.count;
            stage->room->failed = stage->fault != NULL;
            stage->phase = PHASE_ENDED;
        }
    }
    agenda->in_hand = stage->phase == PHASE_RUNNING;
}

/* A run of the agenda's that the user has interrupted, and that was to last `until`, is taken up
 * again; but one that led to the entry point has served. */
static void put_back(Agenda *agenda, Time until) {
    if (agenda->next > agenda->entry_from && agenda->next <= agenda->entry_to) {
        agenda->next = agenda->entry_to;
    } else if (until == TIME_NEVER) {
        agenda->next--;
    } else {
        agenda->cut_off = until;
    }
}

static void come_to_rest(Stage *stage, bool interrupted, Time until) {
    OpenRoom *room = stage->room;
    Agenda *agenda = &room->agenda;
    const bool in_hand = agenda->in_hand;
    agenda->in_hand = false;
    room->stirs++;
    room->failed = stage->fault != NULL;
    stage->phase = room->progress.state == RUN_ENDED ? PHASE_ENDED : PHASE_PAUSED;
    recordings_catch_up(room->recordings, time_of(stage));
    outputs_show(&stage_site(stage)->outputs);
    if (in_hand && interrupted) {
        put_back(agenda, until);
    } else if (in_hand && room->progress.outcome == OUTCOME_FAILED) {
        agenda->next = agenda->lines.count;
    } else if (in_hand) {
        work_through_agenda(stage);
    }
}

json_t *driving_pause(Stage *stage, const json_t *request) {
    OpenRoom *room = stage->room;
    (void)request;
    if (stage->phase == PHASE_RUNNING) {
        const Time until = room->progress.until;
        while (room->progress.outcome == OUTCOME_RUNNING) {
            room->progress = debugger_end_run(room->debugger, RUN_PAUSED);
        }
        come_to_rest(stage, true, until);
    }
    return NULL;
}

json_t *driving_resume(Stage *stage, const json_t *request) {
    OpenRoom *room = stage->room;
    Agenda *agenda = &room->agenda;
    const bool to_entry = member_flag(request, "toEntry", false);
    const Time cut_off = agenda->cut_off;
    if (stage->phase == PHASE_RUNNING) {
        return NULL;
    }
    forget_failure(stage);
    stage->phase = PHASE_PAUSED;
    agenda->end = to_entry ? agenda->entry_to : agenda->lines.count;
    agenda->cut_off = 0;
    if (cut_off > time_of(stage)) {
        execute(stage, driving_line(room, arena_printf(&stage->scratch, "run for %" PRIu64 "ns",
                                                       cut_off - time_of(stage))));
        agenda->in_hand = true;
    } else if (agenda->next < agenda->end || to_entry) {
        work_through_agenda(stage);
    } else {
        execute(stage, driving_line(room, "run"));
    }
    return NULL;
}

json_t *driving_command(Stage *stage, const json_t *request) {
    OpenRoom *room = stage->room;
    const size_t errors = room->tool->diag->errors;
    const Line *line = driving_line(room, member_text(request, "text", ""));
    if (line == NULL || line->words.count == 0) {
        return json_boolean(room->tool->diag->errors == errors);
    }
    const Span name = span_of(line->words.items[0].text);
    const bool changes = changes_find(line) != NULL || span_equals_any_case(name, "type") ||
                         span_equals_any_case(name, "press");
    if (!changes) {
        driving_pause(stage, NULL);
    }
    forget_failure(stage);
    stage_desk(stage)->typed = line;
    const bool done = execute(stage, line);
    if (changes) {
        const bool pokes = stage->phase == PHASE_PAUSED && span_equals_any_case(name, "deposit");
        room->poked |= pokes;
        room->altered |= !pokes && !span_equals_any_case(name, "symbols");
        driving_note_change(stage);
    }
    if (span_equals_any_case(name, "break")) {
        marks_place(stage);
    }
    if (stage_desk(stage)->quitting) {
        stage_desk(stage)->quitting = false;
        stage_say(
            stage,
            span_of("The room is paused, and its files are written. To leave, close the page.\n"));
    }
    return json_boolean(done);
}

json_t *driving_set_pace(Stage *stage, const json_t *request) {
    stage->real_pace = member_flag(request, "real", false);
    if (stage->room != NULL) {
        start_pace(stage);
    }
    return NULL;
}

json_t *driving_keep(Stage *stage, const json_t *request) {
    Diagnostics *diag = stage->room->tool->diag;
    diag->muted = true;
    const bool kept = saved_write(&stage_desk(stage)->monitor, member_text(request, "path", ""));
    diag->muted = false;
    return json_boolean(kept);
}

/* Whether nothing goes on but a guest's looking for a key. */
static bool is_polling(const Stage *stage) {
    const Site *site = stage_site(stage);
    size_t index = 0;
    return stage->room->progress.state != RUN_BUSY && stage->room->progress.until == TIME_NEVER &&
           keyboards_find_listening(site, false, false, &index) &&
           keyboards_hold_up_room(&site->room, site->room.keyboards.items[index]);
}

bool driving_awaits_key(const Stage *stage) {
    const Progress *progress = &stage->room->progress;
    return stage->phase == PHASE_RUNNING &&
           ((progress->state == RUN_AWAITS_KEY && progress->until == TIME_NEVER) ||
            is_polling(stage));
}

/* How long the next slice has to wait. A room that awaits a person is held to the real pace, or
 * stands still if it is idle. */
static Time patience_of(Stage *stage, Time now) {
    const OpenRoom *room = stage->room;
    const bool awaits_key =
        room->progress.state == RUN_AWAITS_KEY && room->progress.until == TIME_NEVER;
    const Time due = stage->paced_host + (time_of(stage) - stage->paced_room);
    if (awaits_key || stage->said.size + transcripts_backlog(room->transcripts) > BACKLOG_LIMIT) {
        return TIME_NEVER;
    }
    if ((!stage->real_pace && !is_polling(stage)) || now > due + LONGEST_LAG) {
        stage->paced_host = now;
        stage->paced_room = time_of(stage);
        return 0;
    }
    return due > now ? due - now : 0;
}

static void run_slice(Stage *stage) {
    OpenRoom *room = stage->room;
    Debugger *debugger = room->debugger;
    const Time until = room->progress.until;
    if (room_is_open(&stage_site(stage)->room)) {
        diag_error(
            room->tool->diag, (Place){0},
            "this room has lines or a spool, which a page cannot serve; run it with isere-sim");
    }
    if (room_is_open(&stage_site(stage)->room) || debugger_is_quitting(debugger)) {
        driving_pause(stage, NULL);
        return;
    }
    if (room->progress.state == RUN_AWAITS_KEY) {
        monitor_wait(debugger_monitor(debugger), until);
    }
    room->has_run = true;
    room->progress = debugger_proceed(debugger);
    if (room->progress.outcome != OUTCOME_RUNNING) {
        come_to_rest(stage, marks_have(stage, stage_desk(stage)->stops->halt), until);
    }
}

Time driving_advance(Stage *stage) {
    const Time end = wall_time() + SPELL;
    while (stage->phase == PHASE_RUNNING) {
        const Time now = wall_time();
        const Time patience = patience_of(stage, now);
        if (patience == TIME_NEVER && stage->room->progress.state == RUN_AWAITS_KEY) {
            outputs_show(&stage_site(stage)->outputs);
        }
        if (patience > 0 || now >= end) {
            recordings_catch_up(stage->room->recordings, time_of(stage));
            return patience;
        }
        run_slice(stage);
        stage->slices++;
    }
    return TIME_NEVER;
}
