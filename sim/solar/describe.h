/* Control blocks in words, and the narration of what the tasks do. */
#ifndef ISERE_SIM_SOLAR_DESCRIBE_H
#define ISERE_SIM_SOLAR_DESCRIBE_H

#include "sim/solar/model.h"

/* Each appends the block, and returns its length. */
uint32_t describe_iocb(const Machine *machine, uint32_t address, Buffer *text);
uint32_t describe_ccb(const Machine *machine, uint32_t address, Buffer *text);

void describe_outcome(const Task *task, const Step *step);
void describe_alarm(Solar *solar, Alarm alarm);

#endif
