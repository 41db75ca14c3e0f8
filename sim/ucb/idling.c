#include "sim/ucb/idling.h"

#include <string.h>

enum {
    FIRST_PATIENCE = 8,
    LAST_PATIENCE = 1 << 26,
};

static bool is_at_mark(const Ucb *ucb) {
    const Cycle *cycle = &ucb->cycle;
    const X300 *chip = &ucb->board.chip;
    return chip->address == cycle->address &&
           memcmp(chip->registers, cycle->registers, sizeof chip->registers) == 0 &&
           chip->pc == cycle->pc &&
           memcmp(&ucb->latches, &cycle->latches, sizeof ucb->latches) == 0 &&
           ucb->piar.held == cycle->held && !ucb->reading;
}

static void mark(Ucb *ucb) {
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

void idling_review(Ucb *ucb) {
    Cycle *cycle = &ucb->cycle;
    Machine *machine = &ucb->board.machine;
    if (cycle->patience != 0 && is_at_mark(ucb)) {
        machine_wait(machine, machine->now - cycle->time, "waits in a loop");
        cycle->patience = 0;
    } else if (cycle->steps >= cycle->patience && !ucb->reading &&
               machine->now >= ucb->piar.free_at) {
        mark(ucb);
    }
}

void idling_wake(Machine *machine) {
    Ucb *ucb = (Ucb *)machine;
    const Time now = machine->room->clock.now;
    if (machine->state == MACHINE_WAITING && machine->now < now && !ucb->in_reset) {
        machine->now += (now - machine->now) / machine->period * machine->period;
        while (machine->now < now) {
            wiring_execute(ucb);
        }
    }
    idling_forget(ucb);
    machine_wake(machine);
}

bool idling_springs_trap(Machine *machine) {
    Ucb *ucb = (Ucb *)machine;
    const Ucb before = *ucb;
    const Time end = machine->now + (ucb->in_reset ? 0 : machine->period);
    bool due = false;
    ucb->port.record = NULL;
    while (machine->now < end && !due) {
        due = traps_are_due(&machine->traps, ucb->board.chip.address, sizeof(uint8_t));
        wiring_execute(ucb);
    }
    *ucb = before;
    return due;
}
