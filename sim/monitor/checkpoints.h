/* A room's past: its journal, and checkpoints along it.
 *
 *     checkpoints   0                 1         2    3  4 5
 *     journal       |R K R K R C R K R|R K R K R|R K |R |R|R     the present
 *
 * A checkpoint is a snapshot of the room between two records, and with the records up to the next
 * it makes a span. Any moment is reached by building a site from its span's checkpoint and playing
 * on from there, so it costs no more than that span did. A checkpoint is taken after every few
 * milliseconds of the host's work. As they age they are thinned out, to where each span is about as
 * long as a fixed share of its age: what is recent is near, and the count grows only with the
 * logarithm of the run.
 *
 * The journal holds no files. A command that reads one is followed by a checkpoint instead, which
 * is pinned: the span before it does not lead to it, so it cannot be thinned out.
 *
 * All of it is held within a budget, past which the oldest span is forgotten. */
#ifndef ISERE_SIM_MONITOR_CHECKPOINTS_H
#define ISERE_SIM_MONITOR_CHECKPOINTS_H

#include "sim/core/snapshot.h"
#include "sim/monitor/host.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/site.h"

enum {
    CHECKPOINT_LIMIT = 256,
};

typedef struct Checkpoint {
    Snapshot *snapshot;
    uint64_t place;  /* in the journal */
    size_t fittings; /* how many the site had */
    bool pinned;
    Time time;                    /* on the room's clock */
    Time work;                    /* the host's, up to it */
    const struct CallMemo *calls; /* the debugger's, in the arena of the checkpoints; or NULL */
} Checkpoint;

/* It lives in an arena of its own. */
typedef struct Checkpoints {
    Arena arena;
    PagePool *pool;
    Journal journal;
    Checkpoint items[CHECKPOINT_LIMIT + 1]; /* the oldest first */
    size_t count;
    bool pin_due;   /* nothing is journalled until there is one */
    bool forgotten; /* the first is not the room's beginning */
    Time work;
    Time interval;
} Checkpoints;

Checkpoints *checkpoints_make(const Arena *like);
void checkpoints_free(Checkpoints *checkpoints);

/* To be called before each slice: takes one if that is due. */
void checkpoints_attend(Checkpoints *checkpoints, Site *site, const Host *host);

/* The same, whether or not it is due; nor does it trust the units' notes of what has changed. */
void checkpoints_take_now(Checkpoints *checkpoints, Site *site);

/* The records of the span that starts at that one. */
Span checkpoints_records(Checkpoints *checkpoints, size_t index);

void checkpoints_forget_before(Checkpoints *checkpoints, size_t index);

/* Drops the later ones, and the journal from that place on. */
void checkpoints_go_back(Checkpoints *checkpoints, size_t index, uint64_t place);

/* A silent site as it was then, from a later one's fittings. Its output files are empty. NULL if
 * the snapshot does not suit it, and `problem` then says why. */
Site *checkpoints_build(const Checkpoint *checkpoint, const Job *job, const Fittings *fittings,
                        Buffer *problem);

#endif
