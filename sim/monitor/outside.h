/* Keeps a room in touch with the world outside it. Such a room is never finished: when it has
 * nothing to do, it sleeps until there is news or its timer is due, and its clock follows the
 * host's. */
#ifndef ISERE_SIM_MONITOR_OUTSIDE_H
#define ISERE_SIM_MONITOR_OUTSIDE_H

#include "sim/monitor/monitor.h"

/* Before a run: opens the sockets and the folders that are not yet open. It reports a failure. */
bool outside_open(Monitor *monitor);

/* Between the slices of a run that ends at `until`. */
void outside_serve(Monitor *monitor, bool idle, Time until);

void outside_close(const Monitor *monitor);

#endif
