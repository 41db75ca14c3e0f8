#include "sim/pdp8/run.h"

#include <string.h>

#include "sim/core/room.h"
#include "sim/pdp8/decode.h"
#include "sim/pdp8/transfer.h"

/* A machine that computes is searched this often. */
#define PROBE_INTERVAL (5 * MILLISECOND)

static void end_probe(Pdp8 *pdp8) {
    pdp8->probe.steps_left = 0;
    pdp8->probe.marked = false;
}

static bool is_at_iot(const Pdp8 *pdp8) {
    return processor_next_instruction(pdp8) >> PDP8_OPCODE_SHIFT == PDP8_IOT;
}

static bool is_at_plain_jump(const Pdp8 *pdp8) {
    return processor_next_cell(pdp8)->action == ACTION_JUMP && !pdp8->registers.interrupt_inhibited;
}

static void mark(Pdp8 *pdp8, bool at_iot) {
    Probe *probe = &pdp8->probe;
    probe->marked = true;
    probe->at_iot = at_iot;
    probe->registers = pdp8->registers;
    probe->time = pdp8->machine.now;
    probe->signals = pdp8->bus.signals;
}

static void wait_in_loop(Pdp8 *pdp8) {
    machine_wait(&pdp8->machine, pdp8->machine.now - pdp8->probe.time, "waits in a loop");
    end_probe(pdp8);
}

/* The machine waits once its registers come round again with no word or device changed. The mark
 * goes before an IOT if the loop has one, so that the machine wakes just as it would have looked.
 */
static bool finds_waiting_loop(Pdp8 *pdp8) {
    Probe *probe = &pdp8->probe;
    const bool at_iot = is_at_iot(pdp8);
    const bool valid = probe->marked && probe->signals == pdp8->bus.signals;
    if (valid && probe->registers.pc == pdp8->registers.pc &&
        memcmp(&probe->registers, &pdp8->registers, sizeof(Registers)) == 0) {
        wait_in_loop(pdp8);
        return true;
    }
    if (!valid || (at_iot && !probe->at_iot) || probe->steps_left == PROBE_STEPS / 2) {
        mark(pdp8, at_iot);
    }
    if (--probe->steps_left == 0 ||
        (!at_iot && !is_at_plain_jump(pdp8) && processor_will_store(pdp8))) {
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
static bool transfer(Pdp8 *pdp8, bool undisturbed) {
    Machine *machine = &pdp8->machine;
    Room *room = machine->room;
    if (!room->halted && (processor_next_instruction(pdp8) & 07700) == 06200) {
        transfer_execute(pdp8);
        return true;
    }
    if (undisturbed) {
        room->clock.now = MAXIMUM(room->clock.now, machine->now);
    } else if (!machine_try_synchronise(machine)) {
        return false;
    }
    if (transfer_execute(pdp8)) {
        end_probe(pdp8);
        leave_rut(pdp8);
    } else {
        start_probe(pdp8);
    }
    return true;
}

/* Likewise. A loop that waits is mostly of IOTs and jumps, so those two take a short cut. */
static bool advance(Pdp8 *pdp8, Time deadline, bool undisturbed) {
    Machine *machine = &pdp8->machine;
    const bool single = pdp8->probe.steps_left > 0 || pdp8->registers.interrupt_delayed;
    const Time due =
        pdp8->search_due > machine->now ? pdp8->search_due : machine->now + PROBE_INTERVAL;
    const Time end = single ? machine->now + 1 : MINIMUM(deadline, due);
    pdp8->registers.interrupt_delayed = false;
    pdp8->search_due = 0;
    if (undisturbed && single && is_at_plain_jump(pdp8)) {
        const Cell *jump = processor_next_cell(pdp8);
        machine->now += jump->time;
        pdp8->registers.pc = jump->operand;
        return true;
    }
    if ((undisturbed && is_at_iot(pdp8)) || !processor_execute(pdp8, end)) {
        return transfer(pdp8, undisturbed);
    }
    if (!single) {
        end_stretch(pdp8, end, due);
    }
    return true;
}

static bool search_or_advance(Pdp8 *pdp8, Time deadline, bool undisturbed) {
    return (pdp8->probe.steps_left > 0 && finds_waiting_loop(pdp8)) ||
           advance(pdp8, deadline, undisturbed);
}

/* An instruction that is put back must not be taken for a loop that has come round. */
static NEVER_INLINE INLINES_ITS_CALLS void advance_or_put_back(Pdp8 *pdp8, Time deadline) {
    const Probe before = pdp8->probe;
    const uint32_t delayed = pdp8->registers.interrupt_delayed;
    if (!search_or_advance(pdp8, deadline, false)) {
        pdp8->probe = before;
        pdp8->registers.interrupt_delayed = delayed;
    }
}

/* Whether the machine is in a loop of a futile IOT and a jump, of which its search knows nothing
 * yet, and has steps enough left to find it without moving its mark half way. */
static bool is_polling(const Pdp8 *pdp8, bool at_iot) {
    const Registers *registers = &pdp8->registers;
    const Probe *probe = &pdp8->probe;
    const uint32_t iot = registers->pc - !at_iot;
    if (iot >= PDP8_WORD_MASK) {
        return false;
    }
    const Cell *loop = &pdp8->memory[registers->instruction_field | iot];
    return loop[0].word == pdp8->bus.futile && loop[1].action == ACTION_JUMP &&
           loop[1].operand == iot && !pdp8->machine.stepped &&
           (registers->interrupt_delayed | registers->interrupt_inhibited) == 0 &&
           (!probe->marked || probe->signals != pdp8->bus.signals) &&
           (probe->steps_left == 0 ? at_iot : probe->steps_left > PROBE_STEPS / 2 + 2);
}

/* One instruction of that loop. Returns whether there is time for another. */
static bool pass(Pdp8 *pdp8, bool iot, Time deadline) {
    Machine *machine = &pdp8->machine;
    if (iot) {
        machine->room->clock.now = MAXIMUM(machine->room->clock.now, machine->now);
    }
    machine->now += pdp8->timing.fetch + (iot ? pdp8->timing.device : 0);
    pdp8->registers.pc += iot ? 1 : -1U;
    return machine->now < deadline;
}

/* Such a loop is gone round up to twice for each word that a drive passes. This does to the
 * machine and to its search just what search_or_advance would, but need not look at anything. */
static void go_round(Pdp8 *pdp8, bool at_iot, Time deadline) {
    Probe *probe = &pdp8->probe;
    pdp8->search_due = 0;
    if (probe->steps_left == 0) {
        const bool goes_on = pass(pdp8, true, deadline);
        start_probe(pdp8);
        if (!goes_on) {
            return;
        }
        at_iot = false;
    }
    mark(pdp8, at_iot);
    if (!at_iot) {
        probe->steps_left--;
        if (!pass(pdp8, false, deadline)) {
            return;
        }
        probe->at_iot = true;
        probe->registers.pc = pdp8->registers.pc;
        probe->time = pdp8->machine.now;
    }
    probe->steps_left--;
    if (pass(pdp8, true, deadline)) {
        probe->steps_left--;
        if (pass(pdp8, false, deadline)) {
            wait_in_loop(pdp8);
        }
    }
}

/* A machine that is alone and has no traps is undisturbed: until its deadline, nothing has to catch
 * up with it, and nothing can halt the room. */
INLINES_ITS_CALLS void run_pdp8(Machine *machine) {
    Pdp8 *pdp8 = (Pdp8 *)machine;
    const bool undisturbed = machine->room->machines.count == 1 && !machine->traps.armed;
    for (Time deadline; machine->state == MACHINE_RUNNING &&
                        machine->now < (deadline = machine_deadline(machine));) {
        if (machine->stepped) {
            end_probe(pdp8);
        }
        if (pdp8->bus.requests != 0 && pdp8->registers.interrupts_on && transfer_interrupt(pdp8)) {
            end_probe(pdp8);
        } else if (!undisturbed) {
            advance_or_put_back(pdp8, deadline);
        } else if (pdp8->bus.futile != 0 && is_polling(pdp8, is_at_iot(pdp8))) {
            go_round(pdp8, is_at_iot(pdp8), deadline);
        } else {
            search_or_advance(pdp8, deadline, true);
        }
    }
}
