#include "sim/s360/waiting.h"

#include <string.h>

#include "sim/core/room.h"
#include "sim/s360/access.h"
#include "sim/s360/instruction.h"

#define TIMER_PERIOD (SECOND / 300)
#define POLLING "polls a unit"

enum {
    TIMER_ADDRESS = 80,
    TIMER_STEP = 0x100, /* bit 23 */
    LONGEST_POLLING_LOOP = 6,
};

static uint32_t timer_value(const Cpu *cpu) {
    return bytes_load32(cpu->storage.bytes + TIMER_ADDRESS);
}

/* A timer that is already negative would take hours to come round, and keeps no room running. Nor
 * does any hurry a room that waits for the world outside. */
static void review_timer(Cpu *cpu) {
    cpu->timer.background = (cpu->psw.system_mask & SYSTEM_MASK_EXTERNAL) == 0 ||
                            timer_value(cpu) > INT32_MAX || room_is_open(cpu->machine.room);
    cpu->timer.expires_in = timer_value(cpu) / TIMER_STEP * TIMER_PERIOD;
}

static void tick(void *owner) {
    Cpu *cpu = owner;
    if (cpu->machine.state == MACHINE_STOPPED || cpu->loading) {
        return;
    }
    const uint32_t value = timer_value(cpu);
    storage_write_number(&cpu->storage, TIMER_ADDRESS, sizeof value, value - TIMER_STEP);
    if (value < TIMER_STEP) {
        cpu->timer_pending = true;
        machine_wake(&cpu->machine);
    }
    review_timer(cpu);
    clock_schedule(&cpu->machine.room->clock, &cpu->timer, TIMER_PERIOD);
}

void waiting_prepare_timer(Cpu *cpu) {
    cpu->timer = (Event){.fire = tick, .owner = cpu};
}

void waiting_run_timer(Cpu *cpu) {
    if (cpu->timer_enabled && !cpu->timer.scheduled) {
        cpu->timer.background = true;
        cpu->timer.expires_in = 0;
        clock_schedule(&cpu->machine.room->clock, &cpu->timer, TIMER_PERIOD);
    }
}

static void begin_waiting(Cpu *cpu, Time period, const char *reason) {
    review_timer(cpu);
    machine_wait(&cpu->machine, period, reason);
    cpu->deadline = 0;
}

void waiting_enter_wait_state(Cpu *cpu) {
    if (cpu->psw.system_mask != 0) {
        begin_waiting(cpu, 1, "waits for an interruption");
        return;
    }
    const uint64_t psw = psw_pack(&cpu->psw);
    machine_stop(&cpu->machine, "is in a disabled wait at %06X, PSW %08X %08X", cpu->psw.address,
                 (uint32_t)(psw >> 32), (uint32_t)psw);
}

void waiting_branch_to_itself(Cpu *cpu, uint32_t address) {
    if (cpu->opcode != S360_OP_EX && address == cpu->psw.address) {
        begin_waiting(cpu, instruction_time(cpu->opcode), MACHINE_LOOPS);
    }
}

static void check_polling(Cpu *cpu, uint32_t start) {
    uint32_t address = start + 4;
    Time period = TIME_OTHER;
    if (cpu->psw.key != 0 && cpu->fetch_protection_used) {
        return;
    }
    for (uint32_t i = 0; i < LONGEST_POLLING_LOOP && address != start; i++) {
        if (address % 2 != 0 || address + 4 > cpu->storage.size) {
            return;
        }
        const uint8_t *text = access_byte(cpu, address);
        if (text[0] != S360_OP_BC && text[0] != S360_OP_BCR) {
            return;
        }
        period += instruction_time(text[0]);
        address = text[0] == S360_OP_BC ? instruction_BC(cpu, text, address)
                                        : instruction_BCR(cpu, text, address);
    }
    /* An interruption that came up while the instruction synchronised has woken nobody. */
    if (address == start && !psw_has_pending(cpu)) {
        begin_waiting(cpu, period, POLLING);
    }
}

bool waiting_polls(const Cpu *cpu) {
    return cpu->machine.state == MACHINE_WAITING && strcmp(cpu->machine.reason, POLLING) == 0;
}

void waiting_take_answer(Cpu *cpu, IoAnswer answer, uint32_t address) {
    cpu->deadline = 0;
    cpu->in_io = answer.pending;
    if (answer.pending) {
        machine_wait(&cpu->machine, 1, "waits for its channel");
        return;
    }
    cpu->psw.condition = answer.condition;
    if (answer.unchanged) {
        check_polling(cpu, address);
    }
}
