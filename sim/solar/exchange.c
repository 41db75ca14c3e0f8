#include "sim/solar/exchange.h"

#include "sim/solar/channel.h"
#include "sim/solar/iocs.h"
#include "sim/solar/tasks.h"

#define TICK (40 * MILLISECOND)

enum {
    EVENT_AWAITED = 0xFFFF, /* ours, as is 0 for one that has come */
    MOST_STOP_CODES = 256,
};

static uint32_t return_of(const Exchange *exchange) {
    return exchange->function & RETURN_BITS;
}

static uint32_t words_of(uint32_t bytes) {
    return (bytes + 1) / 2;
}

static void report(Solar *solar, const Exchange *exchange, uint32_t word) {
    if ((exchange->function & EXCHANGE) == 0 || return_of(exchange) == IBMOD) {
        return;
    }
    solar_store(solar, exchange->iocb + IOCB_REPORT, word);
    if (return_of(exchange) != IRMOD) {
        solar_store(solar, exchange->iocb + IOCB_EVENT, word == IN_PROGRESS ? EVENT_AWAITED : 0);
    } else if (word != IN_PROGRESS && word != REFUSED) {
        const uint32_t bits = exchange->semaphore + 1 + exchange->unit / 16U;
        const uint32_t bit = 0x8000U >> exchange->unit % 16;
        solar_store(solar, exchange->semaphore,
                    solar_word(solar, exchange->semaphore) +
                        (uint32_t)((solar_word(solar, bits) & bit) == 0));
        solar_store(solar, bits, solar_word(solar, bits) | bit);
    }
}

void exchange_end(Physical *physical, uint32_t faults) {
    Solar *solar = physical->solar;
    Exchange *exchange = &physical->exchange;
    if (physical->channel != CHANNEL_NONE && (exchange->function & EXCHANGE) != 0 &&
        faults != FAULT_CHANNEL) {
        faults |= channel_take_report(physical);
    }
    clock_cancel(&solar->machine.room->clock, &physical->event);
    physical->busy = false;
    physical->status = (uint16_t)faults;
    if (exchange->pooled != NULL) {
        *exchange->pooled = false;
    }
    report(solar, exchange, faults != 0 ? ABNORMAL | faults : exchange->moved);
    machine_wake(&solar->machine);
}

void exchange_kill(Physical *physical, uint32_t fault) {
    if (physical->busy) {
        if (physical->driver->abandon != NULL) {
            physical->driver->abandon(physical);
        }
        exchange_end(physical, fault);
    }
}

static void tick(void *owner) {
    Solar *solar = owner;
    bool watching = false;
    for (size_t i = 0; i < PHYSICAL_COUNT; i++) {
        Physical *physical = solar->physicals[i];
        if (physical == NULL || !physical->busy || physical->exchange.watchdog == 0) {
            continue;
        }
        if (physical->exchange.watchdog <= TICK) {
            exchange_kill(physical, FAULT_WATCHDOG);
        } else {
            physical->exchange.watchdog -= TICK;
            watching = true;
        }
    }
    if (watching) {
        exchange_set_clock(solar, true);
    }
}

void exchange_prepare_clock(Solar *solar) {
    solar->tick = (Event){.fire = tick, .owner = solar};
}

void exchange_set_clock(Solar *solar, bool running) {
    Clock *clock = &solar->machine.room->clock;
    solar->clock_stopped = !running;
    if (!running) {
        clock_cancel(clock, &solar->tick);
    } else if (!solar->tick.scheduled) {
        clock_schedule(clock, &solar->tick, TICK);
    }
}

static void launch(Physical *physical, const Exchange *exchange) {
    Solar *solar = physical->solar;
    physical->busy = true;
    physical->exchange = *exchange;
    if (exchange->watchdog != 0 && !solar->clock_stopped) {
        exchange_set_clock(solar, true);
    }
    if (physical->channel != CHANNEL_NONE && (exchange->function & EXCHANGE) != 0 &&
        !channel_initiate(physical)) {
        exchange_end(physical, FAULT_CHANNEL);
        tasks_raise_alarm(solar, ALARM_CHANNEL);
    } else if (physical->offline) {
        exchange_end(physical, FAULT_NOT_READY);
    } else {
        physical->driver->start(physical);
    }
}

void exchange_position(Task *task, uint8_t unit, uint16_t function) {
    Physical *physical = task->solar->functionals[unit].physical;
    const Exchange exchange = {.function = function, .unit = unit};
    const char *problem = physical->driver->refuse(&exchange);
    if (problem != NULL) {
        iocs_refuse(task, problem);
    } else if (task->cancelled) {
        task->remark = "it was cancelled";
    } else if (physical_claim(physical, task)) {
        launch(physical, &exchange);
    }
}

/* Each of these gives the reason for a refusal, or NULL. */

static const char *read_stop_codes(const Task *task, Exchange *exchange) {
    const Solar *solar = task->solar;
    uint32_t table = solar_word(solar, exchange->iocb + IOCB_COUNT);
    exchange->count = solar->inpmax;
    if (solar_word(solar, task->origin + table) == EXTENDED) {
        exchange->count = solar_word(solar, task->origin + table + 1);
        table += 2;
    }
    for (uint32_t i = 0; i < MOST_STOP_CODES && task_has(task, table, i / 2 + 1); i++) {
        const uint8_t code = solar_byte(solar, task->origin + table, i);
        if (code == 0) {
            return NULL;
        }
        exchange->stops[code & INT8_MAX] = true;
    }
    return "the table of stop codes does not end within the task's zone";
}

/* A master's buffer is not checked: the channel finds where memory ends. */
static const char *locate_buffer(const Task *task, Exchange *exchange) {
    const Solar *solar = task->solar;
    const uint32_t offset = solar_word(solar, exchange->iocb + IOCB_BUFFER);
    const uint32_t words = words_of(exchange->count);
    const uint32_t partition = solar_word(solar, exchange->iocb - 2);
    if (solar_word(solar, exchange->iocb) != EXTENDED) {
        exchange->buffer = task->origin + offset;
        return task->slave && !task_has(task, offset, words)
                   ? "the buffer is outside the task's zone"
                   : NULL;
    }
    if (return_of(exchange) == IBMOD) {
        return "IBMOD takes no extended IOCB";
    }
    if (partition != EXTENDED) {
        exchange->buffer = (partition << SLO_SHIFT) + offset;
        return task->slave ? "only a master may name a partition" : NULL;
    }
    exchange->buffer = ((uint32_t)solar_word(solar, CDA_START) << SLO_SHIFT) + offset;
    return exchange->buffer + words > (solar_word(solar, CDA_END) + 1U) << SLO_SHIFT ||
                   solar_word(solar, CDA_END) == 0
               ? "the buffer is outside the CDA"
               : NULL;
}

static const char *check_return(const Task *task, const Exchange *exchange) {
    const Solar *solar = task->solar;
    switch (return_of(exchange)) {
    case EMOD:
    case IMOD:
        return NULL;
    case IBMOD:
        return (exchange->function & OUTPUT) == 0 ? "IBMOD is only for output"
               : exchange->count > 2 * solar->lbufp || solar->pool_size == 0
                   ? "no buffer of the pool is long enough"
                   : NULL;
    case IRMOD:
        return task->slave ? "a slave may not use IRMOD"
               : task_has(task, exchange->semaphore, SEMAPHORE_WORDS)
                   ? NULL
                   : "the semaphore is outside memory";
    default:
        return "there is no such return";
    }
}

static const char *read_iocb(const Task *task, const Physical *physical, Exchange *exchange) {
    if (physical == NULL) {
        return "there is no such unit";
    }
    const char *problem =
        (exchange->function & STOP_CODES) != 0 ? read_stop_codes(task, exchange) : NULL;
    if (problem == NULL && (exchange->count == 0 || exchange->count > COUNT_LIMIT)) {
        problem = "a count is from 1 to 16383";
    }
    problem = problem != NULL ? problem : locate_buffer(task, exchange);
    problem = problem != NULL ? problem : check_return(task, exchange);
    return problem != NULL ? problem : physical->driver->refuse(exchange);
}

static void move_to_pool(Solar *solar, Exchange *exchange, bool *mark) {
    const uint32_t copy = POOL + (uint32_t)(mark - solar->pool_taken) * (IOCB_WORDS + solar->lbufp);
    for (uint32_t i = 0; i < IOCB_WORDS + words_of(exchange->count); i++) {
        solar_store(solar, copy + i,
                    solar_word(solar, i < IOCB_WORDS ? exchange->iocb + i
                                                     : exchange->buffer + i - IOCB_WORDS));
    }
    *mark = true;
    exchange->pooled = mark;
    exchange->iocb = copy;
    exchange->buffer = copy + IOCB_WORDS;
    solar_store(solar, copy + IOCB_BUFFER, exchange->buffer);
}

static void start(Task *task, Physical *physical, Exchange *exchange) {
    Solar *solar = task->solar;
    bool *mark = memchr(solar->pool_taken, 0, solar->pool_size);
    report(solar, exchange, IN_PROGRESS);
    if (return_of(exchange) == IBMOD && mark == NULL) {
        task->waiting = WAITING_POOL;
        task->awaited_unit = physical;
    } else if (physical_claim(physical, task)) {
        if (return_of(exchange) == IBMOD) {
            move_to_pool(solar, exchange, mark);
        } else if (return_of(exchange) == EMOD) {
            task->waiting = WAITING_EVENT;
            task->awaited_word = exchange->iocb + IOCB_EVENT;
        }
        launch(physical, exchange);
    }
}

void exchange_request(Task *task, uint8_t unit, uint32_t iocb) {
    Solar *solar = task->solar;
    const Functional *functional = &solar->functionals[unit];
    iocb += task->origin;
    Exchange exchange = {
        .function = iocb_function(solar, iocb) & FUNCTION_BITS,
        .unit = unit,
        .iocb = iocb,
        .count = solar_word(solar, iocb + IOCB_COUNT),
        .driver_word = solar_word(solar, iocb + IOCB_DRIVER),
        .semaphore = task->origin + solar_word(solar, iocb + IOCB_EVENT),
        .watchdog = functional->watchdog,
    };
    const char *problem = unit != UNIT_ZE ? read_iocb(task, functional->physical, &exchange)
                          : return_of(&exchange) == IRMOD ? check_return(task, &exchange)
                                                          : NULL;
    if (problem != NULL) {
        report(solar, &exchange, REFUSED);
        task->a = return_of(&exchange) == IBMOD ? REFUSED : 0;
        task->remark = problem;
    } else if (unit == UNIT_ZE || task->cancelled) {
        report(solar, &exchange, unit == UNIT_ZE ? 0 : ABNORMAL | FAULT_KILLED);
    } else {
        start(task, functional->physical, &exchange);
    }
}
