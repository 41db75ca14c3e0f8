/* The host's clocks. */
#ifndef ISERE_SIM_HOST_WALL_H
#define ISERE_SIM_HOST_WALL_H

#include "sim/core/clock.h"

/* From no particular moment. */
Time wall_time(void);

/* The same for a Host, whose owner it does not need. */
Time wall_clock(void *owner);

/* From the start of 1970, by the local clock on the wall. */
uint64_t wall_seconds(void);

/* A signal ends it early. */
void wall_sleep(Time time);

#endif
