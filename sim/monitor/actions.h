/* What is done to a room between two slices: a key, a call on a line, a press of CONTINUE. Each is
 * a record, and is carried out here, whether for the first time or in a replay. */
#ifndef ISERE_SIM_MONITOR_ACTIONS_H
#define ISERE_SIM_MONITOR_ACTIONS_H

#include "sim/monitor/record.h"
#include "sim/monitor/site.h"

/* False for a record that this room cannot have had. A command gets no files. */
bool actions_apply(Site *site, const Record *record);

#endif
