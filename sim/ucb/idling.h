/* Firmware never stops. So that it costs nothing while it has no work, the board waits as soon as
 * it is found in a loop that changes nothing outside it. */
#ifndef ISERE_SIM_UCB_IDLING_H
#define ISERE_SIM_UCB_IDLING_H

#include "sim/ucb/wiring.h"

/* Waits if the board is back at its mark, and else moves the mark if that is due. */
void idling_review(Ucb *ucb);

/* To be called after each instruction. */
static inline void idling_search(Ucb *ucb) {
    Cycle *cycle = &ucb->cycle;
    if (++cycle->steps >= cycle->patience || ucb->board.chip.address == cycle->address) {
        idling_review(ucb);
    }
}

/* Something has happened that will not in each round of a loop. */
static inline void idling_forget(Ucb *ucb) {
    ucb->cycle.patience = 0;
}

/* To be called before anything changes that the firmware can see. A waiting board goes on from
 * exactly where its loop would have brought it. */
void idling_wake(Machine *machine);

/* For the MachineType. It tries one round of the loop, and puts everything back. */
bool idling_springs_trap(Machine *machine);

#endif
