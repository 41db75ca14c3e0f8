/* The passing of time in a site, the same for a run and for its replay.
 *
 * A run is cut into slices, between which the host is attended to. Where the cuts fall can show in
 * the run, as that is when keys are pressed; so a slice that is stopped half way is finished by the
 * next run, which thus takes the course of one that was never stopped. */
#ifndef ISERE_SIM_MONITOR_PASSAGE_H
#define ISERE_SIM_MONITOR_PASSAGE_H

#include "sim/monitor/record.h"
#include "sim/monitor/site.h"

#define PASSAGE_SLICE (20 * MILLISECOND)

/* Where the next slice of a RECORD_RUN or a RECORD_WAIT would end. */
Time passage_next_end(const Site *site, const Record *order);

/* Runs that slice, under the site's inspector. The order also says which machines are observed, and
 * for a replay where to pause. `played` is a record of just this slice. */
RoomOutcome passage_run_slice(Site *site, const Record *order, Record *played);

/* Has the machine's traps call the inspector. */
void passage_arm(Target *target);

#endif
