/* An exchange, from its IOCB to its report: the four returns, the pool and the watchdog. */
#ifndef ISERE_SIM_SOLAR_EXCHANGE_H
#define ISERE_SIM_SOLAR_EXCHANGE_H

#include "sim/solar/physical.h"

/* Once, when the machine is made. */
void exchange_prepare_clock(Solar *solar);

/* The unit is functional, and the address as the task sees it. */
void exchange_request(Task *task, uint8_t unit, uint32_t iocb);
void exchange_position(Task *task, uint8_t unit, uint16_t function);

/* For a driver. `faults` is 0 if all went well. */
void exchange_end(Physical *physical, uint32_t faults);

/* Ends whatever the unit is doing. */
void exchange_kill(Physical *physical, uint32_t fault);

/* The watchdog counts only while the real-time clock runs. */
void exchange_set_clock(Solar *solar, bool running);

#endif
