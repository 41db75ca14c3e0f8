/* The commands that run the whole room and type on its keyboards, and the report at a run's end. A
 * run that fails is not the failure of its command: those that follow may look into it. */
#ifndef ISERE_SIM_DEBUG_RUNS_H
#define ISERE_SIM_DEBUG_RUNS_H

#include "sim/debug/desk.h"
#include "sim/monitor/running.h"

bool runs_run(Desk *desk, Call *call);
bool runs_expect(Desk *desk, Call *call);
bool runs_type(Desk *desk, Call *call);
bool runs_press(Desk *desk, Call *call);

/* Tells where each machine is. One that has failed makes the run a failure. */
void runs_report(Desk *desk);

/* The same after a run; but of a pause, a terse desk is told only what has failed. */
void runs_report_end(Desk *desk, RunState why);

#endif
