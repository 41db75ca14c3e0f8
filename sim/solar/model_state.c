#include "sim/solar/model_state.h"

#include "sim/solar/tasks.h"

enum {
    ZONE_LIMIT = UINT16_MAX + 1,
};

static size_t memory_size(const void *solar) {
    return ((const Solar *)solar)->machine.storage_size;
}

static const StateField solar_fields[] = {
    STATE_STORAGE(Solar, memory, memory_size, UINT16_MAX),
    STATE_NUMBER(Solar, a, UINT16_MAX),
    STATE_NUMBER(Solar, x, UINT16_MAX),
    STATE_NUMBER(Solar, unused, ZONE_LIMIT),
    STATE_COLUMN(Solar, functionals, space.address, UINT16_MAX),
    STATE_COLUMN(Solar, functionals, space.length, UINT16_MAX),
    STATE_ARRAY(Solar, symbolics, UNIT_COUNT - 1),
    STATE_ARRAY(Solar, pool_taken, true),
    STATE_FLAG(Solar, clock_stopped),
    STATE_EVENT(Solar, tick),
    STATE_NUMBER(Solar, register_sets, UINT16_MAX, .width = sizeof(uint16_t)),
    {0},
};

const StateTable model_state_of_solar = {.fields = solar_fields};

/* Its address and 1, or 0. */
static uint64_t get_awaited_unit(const void *task) {
    const Physical *physical = ((const Task *)task)->awaited_unit;
    return physical == NULL ? 0 : physical->address + 1U;
}

static bool set_awaited_unit(void *object, uint64_t index) {
    Task *task = object;
    task->awaited_unit = index - 1 < PHYSICAL_COUNT ? task->solar->physicals[index - 1] : NULL;
    return index == 0 || task->awaited_unit != NULL;
}

static const char *check_task(const void *object) {
    const Task *task = object;
    return task->next > task->steps.count                                ? "next"
           : task->waiting == WAITING_UNIT && task->awaited_unit == NULL ? "awaited_unit"
                                                                         : NULL;
}

static const StateField step_fields[] = {
    STATE_NUMBER(Step, kind, STEP_DELAY),
    STATE_NUMBER(Step, address, UINT16_MAX),
    STATE_NUMBER(Step, delay, STATE_LATEST / 2),
    STATE_FLAG(Step, takes_last_count),
    STATE_FLAG(Step, shows_ascii),
    STATE_FLAG(Step, shows_ebcdic),
    STATE_STRING(Step, note),
    {0},
};

static const StateTable step_state = {.fields = step_fields};

static const StateField task_fields[] = {
    STATE_FLAG(Task, active),
    STATE_NUMBER(Task, unused, ZONE_LIMIT),
    STATE_LIST(Task, steps, &step_state, .name = "requests"),
    STATE_NUMBER(Task, next, SIZE_MAX),
    STATE_NUMBER(Task, waiting, WAITING_ROUTINE),
    STATE_INDEX("awaited_unit", get_awaited_unit, set_awaited_unit),
    STATE_NUMBER(Task, awaited_word, UINT32_MAX),
    STATE_EVENT(Task, timer),
    STATE_FLAG(Task, cancelled),
    STATE_NUMBER(Task, a, UINT16_MAX),
    STATE_NUMBER(Task, x, UINT16_MAX),
    STATE_NUMBER(Task, last_count, COUNT_LIMIT),
    STATE_STRING(Task, remark),
    {0},
};

const StateTable model_state_of_task = {.fields = task_fields, .check = check_task};

static const char *get_attached(const void *physical) {
    const Task *task = ((const Physical *)physical)->attached;
    return task == NULL ? NULL : task->name;
}

static bool set_attached(void *object, const char *name) {
    Physical *physical = object;
    physical->attached = name == NULL ? NULL : tasks_named(physical->solar, name);
    return name == NULL || physical->attached != NULL;
}

/* The buffer's rank in the pool, from 1; or 0. */
static uint64_t get_pooled(const void *object) {
    const Physical *physical = object;
    const bool *mark = physical->exchange.pooled;
    return mark == NULL ? 0 : (uint64_t)(mark - physical->solar->pool_taken) + 1;
}

static bool set_pooled(void *object, uint64_t index) {
    Physical *physical = object;
    Solar *solar = physical->solar;
    physical->exchange.pooled = index - 1 < solar->pool_size ? &solar->pool_taken[index - 1] : NULL;
    return index <= solar->pool_size;
}

/* A driver is given only what IOCS16 has accepted for it. */
static const char *check_physical(const void *object) {
    const Physical *physical = object;
    const Exchange *exchange = &physical->exchange;
    if (!physical->busy) {
        return physical->event.scheduled ? "busy" : NULL;
    }
    return physical->solar->functionals[exchange->unit].physical != physical ? "exchange.unit"
           : physical->driver->refuse(exchange) != NULL                      ? "exchange.function"
           : exchange->moved > exchange->count                               ? "exchange.moved"
                                                                             : NULL;
}

static const StateField physical_fields[] = {
    STATE_FLAG(Physical, busy),
    STATE_NUMBER(Physical, exchange.function, FUNCTION_BITS),
    STATE_NUMBER(Physical, exchange.unit, UNIT_COUNT - 1),
    STATE_NUMBER(Physical, exchange.iocb, INT32_MAX),
    STATE_NUMBER(Physical, exchange.buffer, INT32_MAX),
    STATE_NUMBER(Physical, exchange.count, COUNT_LIMIT),
    STATE_NUMBER(Physical, exchange.moved, COUNT_LIMIT),
    STATE_NUMBER(Physical, exchange.driver_word, UINT16_MAX),
    STATE_NUMBER(Physical, exchange.semaphore, INT32_MAX),
    STATE_ARRAY(Physical, exchange.stops, true),
    STATE_INDEX("exchange.pooled", get_pooled, set_pooled),
    STATE_TIME(Physical, exchange.watchdog),
    STATE_NAME("attached", get_attached, set_attached),
    STATE_NUMBER(Physical, status, UINT16_MAX),
    STATE_EVENT(Physical, event),
    STATE_FLAG(Physical, offline),
    STATE_FLAG(Physical, deaf_channel),
    {0},
};

const StateTable model_state_of_physical = {.fields = physical_fields, .check = check_physical};
