#include "sim/pdp8/run.h"

#include <string.h>

#include "sim/core/room.h"
#include "sim/pdp8/transfer.h"

/* A machine that computes is searched this often. */
#define PROBE_INTERVAL (5 * MILLISECOND)

static void end_probe(Pdp8 *pdp8) {
    pdp8->probe.steps_left = 0;
    pdp8->probe.marked = false;
}

/* The machine waits once its registers come round again with no word or device changed. The mark
 * goes before an IOT if the loop has one, so that the machine wakes just as it would have looked.
 */
static bool finds_waiting_loop(Pdp8 *pdp8) {
    Probe *probe = &pdp8->probe;
    const bool at_iot = processor_next_instruction(pdp8) >> PDP8_OPCODE_SHIFT == PDP8_IOT;
    const bool valid = probe->marked && probe->signals == pdp8->bus.signals;
    if (valid && memcmp(&probe->registers, &pdp8->registers, sizeof(Registers)) == 0) {
        machine_wait(&pdp8->machine, pdp8->machine.now - probe->time, "waits in a loop");
        end_probe(pdp8);
        return true;
    }
    if (!valid || (at_iot && !probe->at_iot) || probe->steps_left == PROBE_STEPS / 2) {
        *probe = (Probe){probe->steps_left, true, at_iot, pdp8->registers, pdp8->machine.now,
                         pdp8->bus.signals};
    }
    if (--probe->steps_left == 0 || processor_will_store(pdp8)) {
        end_probe(pdp8);
    }
    return false;
}

static void leave_rut(Pdp8 *pdp8) {
    pdp8->rut.count = 0;
    pdp8->rut.length = 0;
}

static void follow_rut(Pdp8 *pdp8) {
    Rut *rut = &pdp8->rut;
    const uint32_t address = pdp8->registers.instruction_field | pdp8->registers.pc;
    uint32_t i = 0;
    while (i < rut->count && rut->addresses[i] != address) {
        i++;
    }
    if (i == RUT_ADDRESSES) {
        leave_rut(pdp8);
        return;
    }
    rut->since = rut->count == 0 ? pdp8->machine.now : rut->since;
    rut->length = pdp8->machine.now - rut->since;
    rut->addresses[i] = address;
    rut->count += i == rut->count;
}

static void start_probe(Pdp8 *pdp8) {
    if (pdp8->probe.steps_left == 0) {
        follow_rut(pdp8);
        pdp8->probe.steps_left = PROBE_STEPS;
    }
}

/* A stretch that is cut short is taken up again, so that no search starts where else none would. */
static void end_stretch(Pdp8 *pdp8, Time end, Time due) {
    const Machine *machine = &pdp8->machine;
    const Room *room = machine->room;
    const bool cut = end == room->cut && machine->now < MINIMUM(due, clock_next(&room->clock));
    if (room->halted || (machine->now >= end && cut)) {
        pdp8->search_due = due;
    } else if (machine->now >= end) {
        start_probe(pdp8);
    }
}

/* Fails if the room halts before anything is done. */
static bool advance(Pdp8 *pdp8, Time deadline) {
    Machine *machine = &pdp8->machine;
    const bool single = pdp8->probe.steps_left > 0 || pdp8->registers.interrupt_delayed;
    const Time due =
        pdp8->search_due > machine->now ? pdp8->search_due : machine->now + PROBE_INTERVAL;
    const Time end = single ? machine->now + 1 : MINIMUM(deadline, due);
    pdp8->registers.interrupt_delayed = false;
    pdp8->search_due = 0;
    if (processor_execute(pdp8, end)) {
        if (!single) {
            end_stretch(pdp8, end, due);
        }
    } else if (!machine->room->halted && (processor_next_instruction(pdp8) & 07700) == 06200) {
        transfer_execute(pdp8);
    } else if (!machine_try_synchronise(machine)) {
        return false;
    } else if (transfer_execute(pdp8)) {
        end_probe(pdp8);
        leave_rut(pdp8);
    } else {
        start_probe(pdp8);
    }
    return true;
}

/* An instruction that is put back must not be taken for a loop that has come round. */
static void search_or_advance(Pdp8 *pdp8, Time deadline) {
    const Probe before = pdp8->probe;
    const uint32_t delayed = pdp8->registers.interrupt_delayed;
    if ((before.steps_left == 0 || !finds_waiting_loop(pdp8)) && !advance(pdp8, deadline)) {
        pdp8->probe = before;
        pdp8->registers.interrupt_delayed = delayed;
    }
}

void run_pdp8(Machine *machine) {
    Pdp8 *pdp8 = (Pdp8 *)machine;
    for (Time deadline; machine->state == MACHINE_RUNNING &&
                        machine->now < (deadline = machine_deadline(machine));) {
        if (machine->stepped) {
            end_probe(pdp8);
        }
        if (transfer_interrupt(pdp8)) {
            end_probe(pdp8);
        } else {
            search_or_advance(pdp8, deadline);
        }
    }
}
