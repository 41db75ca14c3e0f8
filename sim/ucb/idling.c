#include "sim/ucb/idling.h"

#include "sim/ucb/running.h"

void idling_wake(Machine *machine) {
    Ucb *ucb = (Ucb *)machine;
    const Time now = machine->room->clock.now;
    if (machine->state == MACHINE_WAITING && machine->now < now && !ucb->in_reset) {
        machine->now += (now - machine->now) / machine->period * machine->period;
        if (machine->now < now) {
            running_catch_up(ucb, now);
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
