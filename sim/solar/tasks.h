/* The scheduler. Of the tasks that can go on, the one with the highest priority does, so that those
 * which wait for one unit get it in that order. */
#ifndef ISERE_SIM_SOLAR_TASKS_H
#define ISERE_SIM_SOLAR_TASKS_H

#include "sim/solar/model.h"

/* Gives its SOLAR a copy of it. */
void tasks_add(const Task *task);

/* In any case. NULL if there is none. */
Task *tasks_named(const Solar *solar, const char *name);

/* Each gives NULL if there is none. The second gives a task that waits, if none is ready. */
Task *tasks_ready(const Solar *solar);
Task *tasks_foremost(const Solar *solar);
Task *tasks_with_role(const Solar *solar, Role role);

void tasks_step(Task *task);

/* Starts it from its first request, with a parameter in A. */
void tasks_activate(Task *task, uint16_t parameter);

void tasks_raise_alarm(Solar *solar, Alarm alarm);

#endif
