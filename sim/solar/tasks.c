#include "sim/solar/tasks.h"

#include "sim/solar/describe.h"
#include "sim/solar/exchange.h"
#include "sim/solar/iocs.h"
#include "sim/solar/model_state.h"

static bool has_work(const Task *task) {
    return task != NULL && task->active && task->next < task->steps.count;
}

Task *tasks_named(const Solar *solar, const char *name) {
    for (size_t i = 0; i < solar->tasks.count; i++) {
        if (span_equals_any_case(span_of(name), solar->tasks.items[i]->name)) {
            return solar->tasks.items[i];
        }
    }
    return NULL;
}

Task *tasks_with_role(const Solar *solar, Role role) {
    for (size_t i = 0; i < solar->tasks.count; i++) {
        if (solar->tasks.items[i]->role == role) {
            return solar->tasks.items[i];
        }
    }
    return NULL;
}

static bool can_go_on(const Task *task) {
    const Solar *solar = task->solar;
    switch (task->cancelled ? WAITING_NOT : task->waiting) {
    case WAITING_UNIT:
        return physical_is_free(task->awaited_unit, task);
    case WAITING_POOL:
        return memchr(solar->pool_taken, 0, solar->pool_size) != NULL;
    case WAITING_EVENT:
        return solar_word(solar, task->awaited_word) == 0;
    case WAITING_SEMAPHORE:
        return solar_word(solar, task->awaited_word) != 0;
    case WAITING_TIME:
        return !task->timer.scheduled;
    case WAITING_ROUTINE_FREE:
    case WAITING_ROUTINE:
        return !has_work(tasks_with_role(solar, ROLE_ME));
    default:
        return true;
    }
}

static Task *highest(const Solar *solar, bool ready) {
    Task *best = NULL;
    for (size_t i = 0; i < solar->tasks.count; i++) {
        Task *task = solar->tasks.items[i];
        if (has_work(task) && (!ready || can_go_on(task)) &&
            (best == NULL || task->priority < best->priority)) {
            best = task;
        }
    }
    return best;
}

Task *tasks_ready(const Solar *solar) {
    return highest(solar, true);
}

Task *tasks_foremost(const Solar *solar) {
    Task *ready = tasks_ready(solar);
    return ready != NULL ? ready : highest(solar, false);
}

static void wake(void *owner) {
    machine_wake(owner);
}

void tasks_add(const Task *task) {
    Solar *solar = task->solar;
    Room *room = solar->machine.room;
    Task *kept = ARENA_NEW(room->arena, Task);
    *kept = *task;
    kept->timer = (Event){.fire = wake, .owner = &solar->machine};
    VECTOR_PUSH(room->arena, &solar->tasks, kept);
    room_add_state(room, arena_printf(room->arena, "%s task %s", solar->machine.name, task->name),
                   kept, &model_state_of_task);
}

static void await_exchange(Task *task, uint32_t iocb) {
    const Solar *solar = task->solar;
    task->awaited_word = task->origin + iocb + IOCB_EVENT;
    task->remark =
        task_has(task, iocb, IOCB_EVENT + 1) ? NULL : "the IOCB is outside the task's zone";
    for (size_t i = 0; i < solar->tasks.count; i++) {
        const Task *other = solar->tasks.items[i];
        if (other != task && other->waiting == WAITING_EVENT &&
            other->awaited_word == task->awaited_word && !can_go_on(other)) {
            task->remark = "another task waits for this exchange";
        }
    }
    task->a = task->remark == NULL ? 0 : REFUSED;
    task->waiting = task->remark == NULL ? WAITING_EVENT : WAITING_NOT;
}

/* Gives the lowest unit that has acted on it. */
static uint16_t take_semaphore(Solar *solar, uint32_t semaphore) {
    uint16_t unit = 0;
    while (unit < UNIT_COUNT - 1 &&
           (solar_word(solar, semaphore + 1 + unit / 16U) & 0x8000U >> unit % 16) == 0) {
        unit++;
    }
    const uint32_t word = semaphore + 1 + unit / 16U;
    solar_store(solar, word, solar_word(solar, word) & ~(0x8000U >> unit % 16));
    solar_store(solar, semaphore, solar_word(solar, semaphore) - 1U);
    return unit;
}

static void begin(Task *task, const Step *step) {
    Machine *machine = &task->solar->machine;
    task->waiting = WAITING_NOT;
    task->remark = NULL;
    if (step->kind == STEP_IOCS) {
        if (step->takes_last_count) {
            solar_store(task->solar, task->origin + step->address + IOCB_COUNT, task->last_count);
        }
        iocs_call(task, step->address);
    } else if (step->kind == STEP_WEIO) {
        await_exchange(task, step->address);
    } else if (step->kind == STEP_WAIT) {
        task->waiting = WAITING_SEMAPHORE;
        task->awaited_word = task->origin + step->address;
    } else {
        task->waiting = WAITING_TIME;
        clock_schedule(&machine->room->clock, &task->timer, step->delay);
    }
    task->cancelled = false;
}

void tasks_step(Task *task) {
    Solar *solar = task->solar;
    const Step *step = &task->steps.items[task->next];
    if (task->waiting < WAITING_EVENT) {
        begin(task, step);
    }
    if (task->waiting != WAITING_NOT && (task->waiting < WAITING_EVENT || !can_go_on(task))) {
        return;
    }
    if (task->waiting == WAITING_SEMAPHORE) {
        task->a = take_semaphore(solar, task->awaited_word);
    }
    const uint16_t report = solar_word(solar, task->origin + step->address + IOCB_REPORT);
    if (task->waiting == WAITING_EVENT && report <= COUNT_LIMIT) {
        task->last_count = report;
    }
    task->waiting = WAITING_NOT;
    task->next++;
    solar->a = task->a;
    solar->x = task->x;
    describe_outcome(task, step);
}

void tasks_activate(Task *task, uint16_t parameter) {
    task->active = true;
    task->next = 0;
    task->a = parameter;
    machine_wake(&task->solar->machine);
}

void tasks_raise_alarm(Solar *solar, Alarm alarm) {
    Task *task = tasks_with_role(solar, ROLE_ALARM);
    solar->a = (uint16_t)alarm;
    describe_alarm(solar, alarm);
    if (task != NULL && !has_work(task)) {
        tasks_activate(task, (uint16_t)alarm);
    }
}
