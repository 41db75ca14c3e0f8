/* Saved rooms, as docs/formats.md lays them out: the commands that built the room, its state, and
 * as its past some earlier checkpoints with the journal. Opening one needs only the first two. */
#ifndef ISERE_SIM_MONITOR_SAVED_H
#define ISERE_SIM_MONITOR_SAVED_H

#include "sim/monitor/monitor.h"

bool saved_recognise(const Input *input);

/* Reports a failure. */
bool saved_write(Monitor *monitor, const char *path);

/* Takes the place of the monitor's room, unless the file is damaged, which is reported. */
bool saved_open(Monitor *monitor, const Input *input);

#endif
