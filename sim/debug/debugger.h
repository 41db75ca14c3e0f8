/* The simulator as a front end sees it: a room under the monitor's and the debugger's commands.
 *
 * No call waits. A command that runs the room only begins to, and the front end drives it on:
 *
 *     Progress progress = debugger_execute(debugger, &line);
 *     while (progress.outcome == OUTCOME_RUNNING) {
 *         ... attend to the user, and to what progress.state awaits ...
 *         progress = debugger_proceed(debugger);
 *     }
 *
 * Between two calls it may press keys, bring the host's events and let time pass, through the
 * monitor. The job and the host must outlast the debugger, which lives in the job's arena. */
#ifndef ISERE_SIM_DEBUG_DEBUGGER_H
#define ISERE_SIM_DEBUG_DEBUGGER_H

#include "sim/debug/desk.h"
#include "sim/monitor/running.h"

typedef struct Debugger Debugger;

typedef enum Outcome {
    OUTCOME_DONE,
    OUTCOME_FAILED, /* the command, which has reported why; a run that fails is not that */
    OUTCOME_RUNNING,
} Outcome;

typedef struct Progress {
    Outcome outcome;
    RunState state; /* what the run awaits; or why the command's last one is over */
    Time until;     /* when it ends in any case */
} Progress;

Debugger *debugger_make(const Job *job, const Host *host);

/* Writes the room's files, and frees it. */
void debugger_finish(Debugger *debugger);

Monitor *debugger_monitor(Debugger *debugger);

/* Whether the line is empty or a command; if not, it reports why. The owner is the debugger.
 * Lines must come in their order, as one may change the mode for the next. */
bool debugger_check(void *owner, const Line *line);

/* Whether an empty line at a prompt is to repeat this one. */
bool debugger_repeats(const Debugger *debugger, const Line *line);

/* What the next command is asked for with. */
const char *debugger_prompt(const Debugger *debugger);

/* Makes this the machine of commands that name none, if the room has it. */
void debugger_focus(Debugger *debugger, const char *machine);

/* Takes up a saved room, or reports why not. */
bool debugger_restore(Debugger *debugger, const Input *input);

/* The line must outlast the room. No other command may be running. */
Progress debugger_execute(Debugger *debugger, const Line *line);

/* For a front end that calls the verbs itself, and reads no text: points.h, stepping.h, reverse.h,
 * stack.h, formula.h and values.h. No command may be running. Why a run has stopped is in
 * stops.h. A Target is good until the room is taken back or restored. */
Desk *debugger_desk(Debugger *debugger);

/* Starts the run that a verb has ordered, as debugger_execute does for a command. */
Progress debugger_begin(Debugger *debugger);

Progress debugger_proceed(Debugger *debugger);

/* In place of debugger_proceed: RUN_PAUSED if the user has broken in, RUN_ENDED if the key that the
 * run awaits will never come. The command may yet go on, with what is to be done after a run. */
Progress debugger_end_run(Debugger *debugger, RunState why);

/* After `quit`, or when it cannot go on. */
bool debugger_is_quitting(const Debugger *debugger);
void debugger_quit(Debugger *debugger);

/* While a run has failed, the room's files stay as they are, and its output is set aside. */
void debugger_set_failed(Debugger *debugger, bool failed);

/* Whether the user has no more keys to give, so that a guest awaits one in vain. */
void debugger_set_input_ended(Debugger *debugger, bool ended);

#endif
