/* What the physical units share. A driver's own struct starts with a Physical. */
#ifndef ISERE_SIM_SOLAR_PHYSICAL_H
#define ISERE_SIM_SOLAR_PHYSICAL_H

#include "sim/solar/model.h"

/* Adds it to the machine and the room, or reports why not. */
bool physical_plug(Physical *physical, const UnitType *type, const Driver *driver, Machine *machine,
                   uint32_t address, Settings *settings);

/* Two units that share a set of channel registers take turns too. */
bool physical_is_free(const Physical *physical, const Task *task);

/* The same, but the task is made to wait if it is not. */
bool physical_claim(const Physical *physical, Task *task);

void physical_finish_in(Physical *physical, Time time);

/* An interruption for which no functional unit was generated raises an alarm, and gives false. */
bool physical_interrupt(const Physical *physical);

/* For the UnitType. */
void physical_fault(Unit *unit, Settings *settings);

/* For the Driver of a unit on the channel that cannot be positioned. */
const char *physical_refuse_unusual(const Exchange *exchange);

#endif
