/* A run: a call that lets a slice of time pass, and says why the run is over or what it awaits. It
 * never waits itself. */
#ifndef ISERE_SIM_MONITOR_RUNNING_H
#define ISERE_SIM_MONITOR_RUNNING_H

#include "sim/monitor/monitor.h"

typedef enum RunState {
    /* It goes on with the next call. */
    RUN_BUSY,
    RUN_LISTENING,   /* and can take keys and the host's events meanwhile */
    RUN_POLLING,     /* and will do nothing but look for a key until there is one */
    RUN_AWAITS_KEY,  /* it is idle, and only a key can change that */
    RUN_AWAITS_HOST, /* it is idle, with lines or a spool: it awaits them, a key or its next alarm
                      */

    /* It is over. */
    RUN_ENDED, /* the machines have stopped, or can never go on */
    RUN_TIME_UP,
    RUN_PAUSED, /* by the debugger, by the expected text, or by the user */
} RunState;

typedef struct Running {
    Time until;
    Time drained; /* when units that go on by themselves are no longer waited for */
    bool begun;
} Running;

static inline Running running_until(Time until) {
    return (Running){until, TIME_NEVER, false};
}

static inline bool running_is_over(RunState state) {
    return state >= RUN_ENDED;
}

RunState running_proceed(Monitor *monitor, Running *run);

#endif
