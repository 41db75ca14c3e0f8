/* The UCB's loop, which runs its firmware from decoded words. */
#ifndef ISERE_SIM_UCB_RUNNING_H
#define ISERE_SIM_UCB_RUNNING_H

#include "sim/ucb/wiring.h"

/* For the MachineType. */
void running_run(Machine *machine);

/* Goes round the loop in which the board waits, until its time is `until` or later. */
void running_catch_up(Ucb *ucb, Time until);

#endif
