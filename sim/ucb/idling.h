/* Firmware never stops. So that it costs nothing while it has no work, the board waits as soon as
 * it is found in a loop that changes nothing outside it. */
#ifndef ISERE_SIM_UCB_IDLING_H
#define ISERE_SIM_UCB_IDLING_H

#include <string.h>

#include "sim/ucb/wiring.h"

enum {
    FIRST_PATIENCE = 8,
    LAST_PATIENCE = 1 << 26,
};

static inline bool idling_is_at_mark(const Ucb *ucb) {
    const Cycle *cycle = &ucb->cycle;
    const X300 *chip = &ucb->board.chip;
    return chip->address == cycle->address &&
           memcmp(chip->registers, cycle->registers, sizeof chip->registers) == 0 &&
           chip->pc == cycle->pc &&
           memcmp(&ucb->latches, &cycle->latches, sizeof ucb->latches) == 0 &&
           ucb->piar.held == cycle->held && !ucb->reading;
}

static inline void idling_mark(Ucb *ucb) {
    Cycle *cycle = &ucb->cycle;
    const X300 *chip = &ucb->board.chip;
    cycle->steps = 0;
    cycle->patience = MINIMUM(MAXIMUM(2 * cycle->patience, FIRST_PATIENCE), LAST_PATIENCE);
    cycle->address = chip->address;
    memcpy(cycle->registers, chip->registers, sizeof cycle->registers);
    cycle->pc = chip->pc;
    cycle->latches = ucb->latches;
    cycle->held = ucb->piar.held;
    cycle->time = ucb->board.machine.now;
    cycle->states_change = false;
    cycle->tags_read = 0;
    cycle->bus_read = false;
}

/* Waits if the board is back at its mark, and says so; else moves the mark if that is due. */
static ALWAYS_INLINE bool idling_review(Ucb *ucb) {
    Cycle *cycle = &ucb->cycle;
    Machine *machine = &ucb->board.machine;
    if (cycle->patience != 0 && idling_is_at_mark(ucb)) {
        machine_wait(machine, machine->now - cycle->time, "waits in a loop");
        cycle->patience = 0;
        return true;
    }
    if (cycle->steps >= cycle->patience && !ucb->reading && machine->now >= ucb->piar.free_at) {
        idling_mark(ucb);
    }
    return false;
}

/* Whether to review, after an instruction that has been counted. The next is at `address`. */
static inline bool idling_is_due(const Cycle *cycle, uint32_t steps, uint32_t address) {
    return steps >= cycle->patience || address == cycle->address;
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
