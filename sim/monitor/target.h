/* A machine, with what the monitor keeps for it: its programs' names, the keys that await it, and
 * the operator's standing orders. It lives in the room's arena. */
#ifndef ISERE_SIM_MONITOR_TARGET_H
#define ISERE_SIM_MONITOR_TARGET_H

#include "lib/base/table.h"
#include "lib/text/job.h"
#include "sim/core/room.h"

typedef struct Target {
    const Job *job; /* its arena is the room's */
    Machine *machine;
    size_t index;

    ObjectList programs; /* as loaded, for their symbols and source lines */
    Table *sources;      /* those that have been read */

    Buffer typed; /* keys that `type` has queued, in Latin-1 */
    size_t next_key;

    uint64_t restarts; /* by the load key, or at an address */

    Event stop_key;
    bool resumes; /* when it has stopped with this as its next address */
    uint32_t resume_address;
} Target;

/* Also adds its state to the room's. */
Target *target_make(const Job *job, Machine *machine, size_t index);

static inline Span target_queued_keys(const Target *target) {
    return span_slice(buffer_span(&target->typed), target->next_key, SIZE_MAX);
}

void target_press_stop(Target *target);

#endif
