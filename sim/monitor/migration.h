/* Saved rooms of version 1, which hold only a journal and the files that were read. One is opened
 * by playing it from the start, with the machines and units behaving as they did in release 0.1.0.
 */
#ifndef ISERE_SIM_MONITOR_MIGRATION_H
#define ISERE_SIM_MONITOR_MIGRATION_H

#include "sim/monitor/monitor.h"
#include "sim/monitor/replay.h"

/* Plays the records that follow the heading on a new monitor, which gets them as its past. If one
 * does not suit the room, `records` is left behind it. */
ReplayEnd migration_play(Monitor *fresh, Span *records);

/* Whether the room has come out as the heading says. */
bool migration_agrees(const Site *site, const Record *heading);

#endif
