#include "sim/solar/iocs.h"

#include "sim/solar/exchange.h"
#include "sim/solar/tasks.h"
#include "sim/solar/volume.h"

/* The STATUS word of a physical unit's table: ours. */
enum {
    STATUS_OCCUPIED = 0x8000,
    STATUS_ATTACHED = 0x4000,
};

void iocs_refuse(Task *task, const char *reason) {
    task->a = REFUSED;
    task->remark = reason;
}

static void clear_unit(Physical *physical) {
    const Solar *solar = physical->solar;
    exchange_kill(physical, FAULT_KILLED);
    physical->attached = NULL;
    for (size_t i = 0; i < solar->tasks.count; i++) {
        Task *task = solar->tasks.items[i];
        task->cancelled |= (task->waiting == WAITING_UNIT || task->waiting == WAITING_POOL) &&
                           task->awaited_unit == physical;
    }
}

static void clear_all(Task *task) {
    Solar *solar = task->solar;
    if (task->slave) {
        iocs_refuse(task, "a slave may not ask for this");
        return;
    }
    for (size_t i = 0; i < PHYSICAL_COUNT; i++) {
        if (solar->physicals[i] != NULL) {
            clear_unit(solar->physicals[i]);
        }
    }
}

static void attach(Task *task, Physical *physical, bool attaching) {
    if ((physical->attached == task) == attaching || task->cancelled) {
        task->a = ABNORMAL;
        task->remark = task->cancelled ? "it was cancelled"
                       : attaching     ? "the task has the unit already"
                                       : "the task does not have the unit";
    } else if (physical_claim(physical, task)) {
        physical->attached = attaching ? task : NULL;
    }
}

static void ask_monitor(Task *task, Physical *physical, uint32_t function, uint32_t iocb) {
    switch (function) {
    case PUSI:
        task->a = physical->status | (physical->offline ? FAULT_NOT_READY : 0);
        task->x = (physical->busy ? STATUS_OCCUPIED : 0) |
                  (physical->attached != NULL ? STATUS_ATTACHED : 0);
        break;
    case PUA:
    case PUD:
        attach(task, physical, function == PUA);
        break;
    case KILL:
        exchange_kill(physical, FAULT_KILLED);
        break;
    case SCLEAR:
        clear_unit(physical);
        break;
    case FDMONT:
    case FMONT:
    case FREAD:
        volume_serve(task, physical, function, iocb);
        break;
    default:
        iocs_refuse(task, "there is no such function");
        break;
    }
}

static void call_routine(Task *task, uint32_t iocb) {
    Task *routine = tasks_with_role(task->solar, ROLE_ME);
    if (routine == NULL || routine == task) {
        iocs_refuse(task, "no routine serves ME");
    } else if (routine->active && routine->next < routine->steps.count) {
        task->waiting = WAITING_ROUTINE_FREE;
    } else {
        tasks_activate(routine, (uint16_t)iocb);
        task->waiting = WAITING_ROUTINE;
    }
}

void iocs_call(Task *task, uint32_t iocb) {
    Solar *solar = task->solar;
    const bool extended = solar_word(solar, task->origin + iocb) == EXTENDED;
    const uint16_t word = iocb_function(solar, task->origin + iocb);
    const uint32_t function = word & FUNCTION_BITS;
    const uint8_t unit =
        (word & SYMBOLIC) != 0 ? solar->symbolics[word % UNIT_COUNT] : word % UNIT_COUNT;
    Physical *physical = solar->functionals[unit].physical;
    task->a = 0;
    task->x = 0;
    if (!task_has(task, iocb, (function & EXCHANGE) != 0 ? IOCB_EVENT + 1 : 1) ||
        (extended && iocb < 2)) {
        iocs_refuse(task, "the IOCB is outside the task's zone");
    } else if (unit == UNIT_ME) {
        call_routine(task, iocb);
    } else if ((function & EXCHANGE) != 0) {
        exchange_request(task, unit, iocb);
    } else if (function == CLEAR) {
        clear_all(task);
    } else if (unit == UNIT_CLOCK && (function == START_CLOCK || function == STOP_CLOCK)) {
        exchange_set_clock(solar, function == START_CLOCK);
    } else if (unit == UNIT_ZE) {
        task->remark = "ZE does nothing";
    } else if (physical == NULL) {
        iocs_refuse(task, "there is no such unit");
    } else if ((function & POSITIONING) != 0) {
        exchange_position(task, unit, (uint16_t)function);
    } else {
        ask_monitor(task, physical, function, iocb);
    }
}
