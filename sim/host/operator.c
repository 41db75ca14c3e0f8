#include "sim/host/operator.h"

#include <errno.h>
#include <string.h>

#include "sim/host/drafts.h"
#include "sim/host/wall.h"

static void print(void *owner, Span text) {
    terminal_print(&((Operator *)owner)->terminal, text);
}

static void answer(void *owner, Span lines) {
    terminal_end_line(&((Operator *)owner)->terminal);
    print(owner, lines);
}

static void tell(void *owner, Span lines) {
    terminal_tell(&((Operator *)owner)->terminal, lines);
}

static void tell_message(void *context, const Diagnostic *diagnostic) {
    Operator *op = context;
    Buffer message = buffer_make(&op->scratch);
    tool_format_message(op->tool, &message, diagnostic);
    tell(op, buffer_span(&message));
    arena_release(&op->scratch);
}

static bool write_file(void *owner, const char *path, Span contents) {
    Operator *op = owner;
    terminal_flush(&op->terminal);
    return tool_write(op->tool, path, contents);
}

static Draft *open_draft(void *owner, const char *path, DraftKind kind, bool doubted,
                         bool *stream) {
    Operator *op = owner;
    return drafts_open(op->tool, &op->terminal, path, kind, doubted, stream);
}

static const Drafts drafts = {open_draft, drafts_put, drafts_settle, drafts_read, drafts_close};

static Outputs *outputs_of(const Operator *op) {
    return &op->typist.monitor->site->outputs;
}

/* Nobody reads the output, and it may be long before anybody does. */
static bool waits_on(void *owner) {
    const Operator *op = owner;
    if (op->debugger != NULL && outputs_patience(outputs_of(op)) == 0) {
        outputs_show(outputs_of(op));
    }
    return !terminal_is_ending(&op->terminal);
}

/* Whether the user, or a signal, wants the command to end. */
static bool heed_user(Operator *op) {
    const TerminalSignal signal = terminal_take_signal();
    terminal_flush(&op->terminal);
    if (signal == TERMINAL_BREAK && op->terminal.interactive) {
        op->interrupted = true;
    } else if (signal != TERMINAL_NO_SIGNAL || op->terminal.output_error != 0) {
        if (signal != TERMINAL_NO_SIGNAL) {
            op->terminal.ending = true;
            diag_error(op->job.diag, (Place){0}, "the run was ended by a signal");
        }
        debugger_set_failed(op->debugger, true);
        debugger_quit(op->debugger);
    }
    if (op->interrupted || debugger_is_quitting(op->debugger)) {
        return true;
    }
    terminal_await_break(&op->terminal);
    return false;
}

static bool breaks_in(void *owner, Time simulated) {
    Operator *op = owner;
    pace_attend_replay(&op->pace, simulated);
    outputs_attend(outputs_of(op));
    return heed_user(op);
}

Operator *operator_start(const Tool *tool, const Job *job, bool real_time) {
    Operator *op = ARENA_NEW(tool->arena, Operator);
    tool->arena->exhausted = terminal_out_of_memory;
    *op = (Operator){
        .tool = tool,
        .outer = *tool->diag,
        .scratch = arena_make(terminal_out_of_memory),
        .job = *job,
        .host = {op, print, answer, tell, write_file, drafts_same_file, &drafts, wall_clock,
                 breaks_in, NULL},
        .terminal = terminal_make(tool->arena, (StreamWaiter){waits_on, op}),
        .pace = {.terminal = &op->terminal, .real_time = real_time},
        .contacts = {.typist = &op->typist, .arena = arena_make(terminal_out_of_memory)},
    };
    op->debugger = debugger_make(&op->job, &op->host);
    op->typist = (Typist){
        .monitor = debugger_monitor(op->debugger), .terminal = &op->terminal, .pace = &op->pace};
    tool->diag->sink = tell_message;
    tool->diag->context = op;
    return op;
}

void operator_finish(Operator *op) {
    terminal_restore(&op->terminal);
    terminal_flush(&op->terminal);
    if (op->terminal.output_error != 0) {
        debugger_set_failed(op->debugger, true);
        diag_error(op->job.diag, (Place){.file = "<stdout>"}, "cannot write: %s",
                   op->terminal.output_error == EINTR ? "nothing was reading"
                                                      : strerror(op->terminal.output_error));
    }
    Debugger *debugger = op->debugger;
    op->debugger = NULL;
    debugger_finish(debugger);
    contacts_close(&op->contacts);
    op->tool->diag->sink = op->outer.sink;
    op->tool->diag->context = op->outer.context;
}

static const Room *room_of(const Operator *op) {
    return &op->typist.monitor->site->room;
}

/* Brings the room what it awaits. False if that will never come. */
static bool serve(Operator *op, Progress progress) {
    if (progress.state == RUN_BUSY) {
        return true;
    }
    const Time patience =
        progress.state >= RUN_AWAITS_KEY ? outputs_patience(outputs_of(op)) : TIME_NEVER;
    if (room_is_open(room_of(op))) {
        const Time left = progress.until - room_of(op)->clock.now;
        contacts_serve(&op->contacts, progress.state == RUN_AWAITS_HOST,
                       progress.until - (left - MINIMUM(left, patience)));
        return true;
    }
    if (patience != TIME_NEVER && !op->typist.disabled &&
        !terminal_has_input(&op->terminal, patience)) {
        outputs_show(outputs_of(op));
    }
    return typist_serve(&op->typist, progress.state == RUN_AWAITS_KEY, progress.until) ||
           progress.state == RUN_LISTENING ||
           (progress.state == RUN_POLLING && !typist_has_ended(&op->typist));
}

static Progress drive(Operator *op, Progress progress) {
    if (!contacts_open(&op->contacts)) {
        debugger_set_failed(op->debugger, true);
        return debugger_end_run(op->debugger, RUN_PAUSED);
    }
    op->interrupted |= typist_attend(&op->typist);
    if (heed_user(op)) {
        return debugger_end_run(op->debugger, RUN_PAUSED);
    }
    pace_attend(&op->pace, room_of(op)->clock.now);
    if (serve(op, progress)) {
        return debugger_proceed(op->debugger);
    }
    debugger_set_input_ended(op->debugger, !op->typist.disabled && typist_has_ended(&op->typist));
    return debugger_end_run(op->debugger, RUN_ENDED);
}

static void end_command(Operator *op) {
    op->interrupted |= typist_leave(&op->typist);
    terminal_restore(&op->terminal);
    contacts_review(&op->contacts);
}

void operator_rest(Operator *op) {
    typist_greet(&op->typist);
    outputs_show(outputs_of(op));
}

bool operator_execute(Operator *op, const Line *line) {
    pace_start(&op->pace, room_of(op)->clock.now);
    Progress progress = debugger_execute(op->debugger, line);
    const bool runs = progress.outcome == OUTCOME_RUNNING;
    while (progress.outcome == OUTCOME_RUNNING) {
        progress = drive(op, progress);
    }
    if (runs && op->pace.real_time && progress.state != RUN_PAUSED) {
        pace_attend(&op->pace, room_of(op)->clock.now);
    }
    end_command(op);
    return progress.outcome == OUTCOME_DONE;
}

bool operator_restore(Operator *op, const Input *input) {
    pace_start(&op->pace, 0);
    const bool opened = debugger_restore(op->debugger, input);
    end_command(op);
    return opened;
}
