#include "sim/debug/debugger.h"

#include "sim/debug/commands.h"
#include "sim/debug/keeping.h"
#include "sim/debug/line_stops.h"
#include "sim/debug/madam_dialogue.h"
#include "sim/debug/runs.h"
#include "sim/debug/stepping.h"
#include "sim/debug/stops.h"

/* A command's run. Those of `after` may start runs of their own, so these make a stack. */
typedef struct Errand {
    RunOrder order;
    size_t machine; /* that has the goal */
    Running run;
    RunState end;
    Script afterwards;
    size_t next; /* among those */
} Errand;

struct Debugger {
    Desk desk;
    Stops stops;
    VECTOR(Errand) errands;
    bool in_madam; /* at the last line that was checked */
};

Debugger *debugger_make(const Job *job, const Host *host) {
    Debugger *debugger = ARENA_NEW(job->arena, Debugger);
    debugger->desk = (Desk){monitor_make(job, host), &debugger->stops,
                            madam_dialogue_make(job->arena), .text = buffer_make(job->arena)};
    site_give_host(debugger->desk.monitor.site, host, job->diag);
    stops_follow_site(&debugger->desk);
    return debugger;
}

static Outputs *outputs_of(const Debugger *debugger) {
    return &debugger->desk.monitor.site->outputs;
}

void debugger_finish(Debugger *debugger) {
    outputs_close(outputs_of(debugger));
    monitor_free(&debugger->desk.monitor);
}

Monitor *debugger_monitor(Debugger *debugger) {
    return &debugger->desk.monitor;
}

bool debugger_check(void *owner, const Line *line) {
    Debugger *debugger = owner;
    const bool foreseen = madam_dialogue_foresees(&debugger->in_madam, line);
    return (foreseen && !commands_know(line)) || commands_check(&debugger->desk, line);
}

bool debugger_repeats(const Debugger *debugger, const Line *line) {
    return madam_dialogue_prompt(&debugger->desk) == NULL && commands_is_step(line);
}

const char *debugger_prompt(const Debugger *debugger) {
    const char *own = madam_dialogue_prompt(&debugger->desk);
    return own != NULL ? own : "isere> ";
}

void debugger_focus(Debugger *debugger, const char *machine) {
    const Target *target = site_find_target(debugger->desk.monitor.site, machine);
    if (target != NULL) {
        debugger->desk.focus = target->index;
    }
}

bool debugger_restore(Debugger *debugger, const Input *input) {
    return keeping_open(&debugger->desk, input);
}

bool debugger_is_quitting(const Debugger *debugger) {
    return debugger->desk.quitting || outputs_of(debugger)->overflowed;
}

void debugger_quit(Debugger *debugger) {
    debugger->desk.quitting = true;
}

void debugger_set_input_ended(Debugger *debugger, bool ended) {
    debugger->desk.input_ended = ended;
}

void debugger_set_failed(Debugger *debugger, bool failed) {
    outputs_of(debugger)->failed = failed;
}

static Progress start_run(Debugger *debugger) {
    Errand *errand = &VECTOR_LAST(&debugger->errands);
    errand->run = running_until(errand->order.until);
    outputs_begin_run(outputs_of(debugger));
    stops_prepare_run(&debugger->desk);
    return (Progress){OUTCOME_RUNNING, RUN_BUSY, errand->order.until};
}

Desk *debugger_desk(Debugger *debugger) {
    return &debugger->desk;
}

Progress debugger_begin(Debugger *debugger) {
    Desk *desk = &debugger->desk;
    if (!desk->order.given) {
        return (Progress){OUTCOME_DONE, RUN_ENDED, 0};
    }
    if (debugger->errands.count == 0) {
        debugger->stops.halt = (Halt){.machine = desk->focus};
        debugger->stops.blames = false;
    }
    VECTOR_PUSH(desk->monitor.job->arena, &debugger->errands,
                (Errand){.order = desk->order, .machine = desk->focus});
    desk->order.given = false;
    return start_run(debugger);
}

Progress debugger_execute(Debugger *debugger, const Line *line) {
    return commands_execute(&debugger->desk, line) ? debugger_begin(debugger)
                                                   : (Progress){OUTCOME_FAILED, RUN_ENDED, 0};
}

/* Returns whether its command has done well. The files await the run that follows an `expect`. */
static bool finish(Debugger *debugger, const Errand *errand) {
    Desk *desk = &debugger->desk;
    Site *site = desk->monitor.site;
    if (errand->order.has_goal) {
        Target *target = site->targets.items[errand->machine];
        stops_of(desk, target)->goal.kind = GOAL_NONE;
        stops_review(desk, target);
    }
    if (errand->order.expected == NULL) {
        if (errand->end == RUN_PAUSED) {
            outputs_write_at_pause(&site->outputs);
        } else {
            outputs_write(&site->outputs);
        }
        return true;
    }
    const bool shown = site->screen.expected == NULL;
    site->screen.expected = NULL;
    return shown || diag_fail(site->job.diag, errand->order.expected->place,
                              "the screen has not shown this");
}

static bool may_run_again(const Debugger *debugger, const Errand *errand) {
    const Room *room = &debugger->desk.monitor.site->room;
    for (size_t i = 0; i < room->machines.count && errand->afterwards.count > 0; i++) {
        if (room->machines.items[i]->state == MACHINE_RUNNING) {
            return !outputs_of(debugger)->failed && !debugger_is_quitting(debugger);
        }
    }
    return false;
}

/* Each of the commands of `after` is carried out once. If they start a machine, the run goes on. */
static Progress carry_on(Debugger *debugger) {
    Outputs *outputs = outputs_of(debugger);
    for (;;) {
        Errand *errand = &VECTOR_LAST(&debugger->errands);
        if (errand->next < errand->afterwards.count && !outputs->failed) {
            const Line *line = &errand->afterwards.items[errand->next++];
            const Progress progress = commands_may_come_after(&debugger->desk, line)
                                          ? debugger_execute(debugger, line)
                                          : (Progress){OUTCOME_DONE, RUN_ENDED, 0};
            if (progress.outcome == OUTCOME_RUNNING) {
                return progress;
            }
            outputs->failed |= progress.outcome == OUTCOME_FAILED;
        } else if (may_run_again(debugger, errand)) {
            return start_run(debugger);
        } else {
            const bool done = finish(debugger, errand);
            if (--debugger->errands.count == 0) {
                return (Progress){done ? OUTCOME_DONE : OUTCOME_FAILED, errand->end, 0};
            }
            outputs->failed |= !done;
        }
    }
}

static bool speaks_for_itself(const Desk *desk, const Errand *errand, RunState why) {
    const Site *site = desk->monitor.site;
    const bool paused = why == RUN_PAUSED && site->room.paused;
    if (!errand->order.quiet) {
        return paused && errand->order.expected != NULL;
    }
    for (size_t i = 0; i < site->targets.count; i++) {
        if (site->targets.items[i]->machine->failed) {
            return false;
        }
    }
    return why == RUN_TIME_UP ||
           (paused && site->targets.items[errand->machine]->machine->state == MACHINE_STOPPED);
}

/* Orders the next of several steps, unless anything but its goal has ended the last. */
static bool steps_on(Desk *desk, Errand *errand) {
    Target *target = desk->monitor.site->targets.items[errand->machine];
    if (desk->stops->halt.cause != HALT_GOAL || target->machine->state != MACHINE_RUNNING ||
        stops_is_at_hit(desk, target)) {
        return false;
    }
    stepping_order(desk, target, STRIDE_OVER, errand->order.again);
    errand->order = desk->order;
    desk->order.given = false;
    desk->stops->halt = (Halt){.machine = desk->focus};
    return true;
}

Progress debugger_end_run(Debugger *debugger, RunState why) {
    Desk *desk = &debugger->desk;
    Errand *errand = &VECTOR_LAST(&debugger->errands);
    if (why == RUN_PAUSED && errand->order.again > 0 && steps_on(desk, errand)) {
        return start_run(debugger);
    }
    if (!speaks_for_itself(desk, errand, why)) {
        runs_report_end(desk, why);
    }
    if (why == RUN_ENDED || why == RUN_TIME_UP) {
        line_stops_review(desk, why == RUN_ENDED);
    }
    errand->end = why;
    errand->afterwards = why == RUN_ENDED ? monitor_take_afterwards(&desk->monitor) : (Script){0};
    errand->next = 0;
    return carry_on(debugger);
}

Progress debugger_proceed(Debugger *debugger) {
    Running *run = &VECTOR_LAST(&debugger->errands).run;
    const RunState state = running_proceed(&debugger->desk.monitor, run);
    outputs_attend(outputs_of(debugger));
    return running_is_over(state) ? debugger_end_run(debugger, state)
                                  : (Progress){OUTCOME_RUNNING, state, run->until};
}
