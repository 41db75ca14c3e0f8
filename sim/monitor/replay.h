/* Plays records on a silent site, for whoever wants to see what happened, or to stop it somewhere.
 */
#ifndef ISERE_SIM_MONITOR_REPLAY_H
#define ISERE_SIM_MONITOR_REPLAY_H

#include "sim/monitor/record.h"
#include "sim/monitor/site.h"

/* Any of its functions may be NULL. It sees only the slices that end after `from`. */
typedef struct Onlooker {
    Time from;
    void (*mark)(struct Onlooker *onlooker, Target *target); /* the traps that it wants */

    /* Each returns whether the room is to halt there, which ends the replay. `instruction` may be
     * called where it has marked nothing, and twice for one that has had to be put back. */
    bool (*instruction)(struct Onlooker *onlooker, const Target *target);
    bool (*event)(struct Onlooker *onlooker, const Site *site);
    void (*lines)(struct Onlooker *onlooker, const Sample *sample);

    /* Before and after each slice, which is then given. Returns whether it has seen enough. */
    bool (*attend)(struct Onlooker *onlooker, Site *site, const Record *slice, RoomOutcome outcome);

    Time until; /* if not 0, the replay ends there, with every machine brought to that time */
} Onlooker;

typedef enum ReplayEnd {
    REPLAY_WHOLE,
    REPLAY_STOPPED,    /* by the onlooker */
    REPLAY_BROKEN_OFF, /* by the user */
    REPLAY_ASTRAY,     /* a record does not suit the room, or has not come out as it did */
} ReplayEnd;

typedef struct Replay {
    Site *site;
    const Host *host;
    Onlooker *onlooker;
    Span records; /* those that are left, with the one in which it has stopped */
    Record last;  /* that one, as far as it was played */

    /* Its own. */
    Record order; /* for the slice in hand */
    bool looking;
    bool stopped;
    uint64_t armed_for; /* the halt that is awaited, the onlooker, and the number of machines */
} Replay;

ReplayEnd replay_play(Replay *replay);

/* Just one, which is not among its records. */
ReplayEnd replay_play_record(Replay *replay, const Record *record);

#endif
