#include "sim/s360/execute.h"

#include "sim/core/room.h"
#include "sim/s360/diagnose.h"
#include "sim/s360/idle_loop.h"
#include "sim/s360/plain.h"
#include "sim/s360/quick.h"
#include "sim/s360/waiting.h"

void execute_start_afresh(Cpu *cpu) {
    const Traps *traps = &cpu->machine.traps;
    uint32_t watched = 0;
    for (size_t i = 0; i < traps->sentries.count; i++) {
        uint32_t r = 0;
        while (r < GENERAL_REGISTER_COUNT && traps->sentries.items[i].home != &cpu->general[r]) {
            r++;
        }
        watched |= r < GENERAL_REGISTER_COUNT ? 1U << r : WATCHED_FLOATS;
    }
    decoded_start_afresh(cpu->storage.decodings, watched);
    cpu->deadline = 0;
}

/* Decoded instructions run for as long as they can. One that they leave, and one on which a trap
 * has sprung, is run plainly. */
static void execute_to_deadline(Cpu *cpu) {
    Machine *machine = &cpu->machine;
    QuickEnd end = machine->now >= cpu->search.due ? QUICK_AT_IDLE_LOOP : QUICK_FREE;
    Decoded *asker = NULL;
    do {
        const bool trapped = plain_meets_trap(cpu);
        if (trapped && traps_spring(machine)) {
            return;
        }
        if (trapped || end == QUICK_STUCK || cpu->deadline - machine->now <= TIME_RR) {
            plain_step(cpu);
            end = QUICK_FREE;
        } else if (end == QUICK_AT_IDLE_LOOP) {
            idle_loop_skip(cpu, asker);
            end = QUICK_FREE;
        } else {
            end = quick_run(cpu, &asker);
        }
    } while (machine->now < cpu->deadline);
}

static void run(Cpu *cpu) {
    Machine *const machine = &cpu->machine;
    if (cpu->loading) {
        machine_wait(machine, 1, "waits for its IPL to end");
        return;
    }
    waiting_run_timer(cpu);
    if (setjmp(cpu->trap) != 0) {
        idle_loop_end_search(cpu);
        if (cpu->exception == 0) {
            return;
        }
        psw_interrupt_program(cpu);
    }
    while (machine->state == MACHINE_RUNNING && machine->now < machine_deadline(machine)) {
        if (cpu->in_io) {
            if (machine_try_synchronise(machine)) {
                waiting_take_answer(cpu, channels_continue(cpu->channels), cpu->psw.address - 4);
            }
            continue;
        }
        if (cpu->diagnose_result != NULL) {
            diagnose_await(cpu);
            continue;
        }
        if (psw_is_invalid(cpu)) {
            psw_refuse(cpu);
            continue;
        }
        if (psw_take_pending(cpu)) {
            continue;
        }
        if ((cpu->psw.mode & MODE_WAIT) != 0) {
            waiting_enter_wait_state(cpu);
        } else {
            cpu->deadline = machine_deadline(machine);
            execute_to_deadline(cpu);
        }
    }
}

/* Which instruction was the last plain one depends on the traps, and so must not stay in the state.
 */
void execute_run(Machine *machine) {
    run((Cpu *)machine);
    ((Cpu *)machine)->opcode = 0;
}
