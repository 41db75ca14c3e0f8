#include "sim/monitor/checkpoints.h"

#include "sim/monitor/changes.h"

/* The host's time between two: short enough to be played twice before the user notices, and if it
 * can be, so long that taking them costs a thirtieth of the run. */
#define SHORTEST_INTERVAL (10 * MILLISECOND)
#define LONGEST_INTERVAL (70 * MILLISECOND)

enum {
    INTERVAL_PER_COST = 30,
    WORK_PER_BYTE = 20, /* of the journal, in nanoseconds, so that a long one has checkpoints too */
    USUAL_COUNT = 48,   /* of those that are not pinned */

    /* With the buffers' slack these stay within 64 MB. The first is beyond the newest snapshot. */
    SNAPSHOT_BUDGET = 32 << 20,
    JOURNAL_BUDGET = 16 << 20,
};

Checkpoints *checkpoints_make(const Arena *like) {
    Arena first = arena_make(like->exhausted);
    Checkpoints *checkpoints = ARENA_NEW(&first, Checkpoints);
    checkpoints->arena = first;
    checkpoints->pool = page_pool_make(&checkpoints->arena);
    checkpoints->journal.records = buffer_make(&checkpoints->arena);
    checkpoints->pin_due = true;
    checkpoints->interval = SHORTEST_INTERVAL;
    return checkpoints;
}

void checkpoints_free(Checkpoints *checkpoints) {
    arena_release(&checkpoints->arena);
}

static void remove_one(Checkpoints *checkpoints, size_t index) {
    snapshot_release(checkpoints->items[index].snapshot);
    checkpoints->count--;
    memmove(&checkpoints->items[index], &checkpoints->items[index + 1],
            (checkpoints->count - index) * sizeof(Checkpoint));
}

void checkpoints_forget_before(Checkpoints *checkpoints, size_t index) {
    for (size_t i = 0; i < index; i++) {
        remove_one(checkpoints, 0);
        checkpoints->forgotten = true;
    }
    journal_drop_before(&checkpoints->journal, checkpoints->items[0].place);
}

void checkpoints_go_back(Checkpoints *checkpoints, size_t index, uint64_t place) {
    while (checkpoints->count > index + 1) {
        remove_one(checkpoints, checkpoints->count - 1);
    }
    journal_drop_from(&checkpoints->journal, place);
    checkpoints->pin_due = false;
}

static double measure_of(const Checkpoint *checkpoint) {
    return (double)(checkpoint->work + checkpoint->place * WORK_PER_BYTE);
}

/* The one whose loss leaves the shortest span for its age; 0 if none can be spared. */
static size_t least_needed(const Checkpoints *checkpoints) {
    const Checkpoint *items = checkpoints->items;
    const double now = measure_of(&items[checkpoints->count - 1]);
    size_t found = 0;
    double least = 0;
    for (size_t i = 1; i + 1 < checkpoints->count; i++) {
        const double end = measure_of(&items[i + 1]);
        const double share = (end - measure_of(&items[i - 1])) / (now - end + 1);
        if (!items[i].pinned && (found == 0 || share < least)) {
            found = i;
            least = share;
        }
    }
    return found;
}

static bool is_over_budget(const Checkpoints *checkpoints) {
    size_t size = page_pool_used(checkpoints->pool);
    for (size_t i = 0; i < checkpoints->count; i++) {
        size += snapshot_overhead(checkpoints->items[i].snapshot);
    }
    return checkpoints->count > CHECKPOINT_LIMIT - 1 ||
           (size > SNAPSHOT_BUDGET &&
            size > SNAPSHOT_BUDGET +
                       snapshot_size(checkpoints->items[checkpoints->count - 1].snapshot));
}

static void thin_out(Checkpoints *checkpoints) {
    size_t unpinned = 0;
    for (size_t i = 1; i < checkpoints->count; i++) {
        unpinned += !checkpoints->items[i].pinned;
    }
    if (unpinned > USUAL_COUNT) {
        remove_one(checkpoints, least_needed(checkpoints));
    }
    while (checkpoints->count > 1 && checkpoints->journal.records.size > JOURNAL_BUDGET) {
        checkpoints_forget_before(checkpoints, 1);
    }
    while (checkpoints->count > 2 && is_over_budget(checkpoints)) {
        const size_t index = least_needed(checkpoints);
        if (index == 0 || index + 2 == checkpoints->count) {
            checkpoints_forget_before(checkpoints, 1);
        } else {
            remove_one(checkpoints, index);
        }
    }
}

static void take(Checkpoints *checkpoints, Site *site, bool thorough) {
    const Snapshot *previous =
        checkpoints->count == 0 ? NULL : checkpoints->items[checkpoints->count - 1].snapshot;
    checkpoints->items[checkpoints->count] = (Checkpoint){
        .snapshot = snapshot_take(checkpoints->pool, &site->room, previous, thorough),
        .place = journal_end(&checkpoints->journal),
        .fittings = site->fittings.count,
        .pinned = checkpoints->pin_due,
        .time = site->room.clock.now,
        .work = checkpoints->work,
    };
    checkpoints->count++;
    checkpoints->pin_due = false;
    thin_out(checkpoints);
}

void checkpoints_take_now(Checkpoints *checkpoints, Site *site) {
    take(checkpoints, site, true);
}

/* A pinned one copies a whole file, and so tells nothing of what the next will cost. */
void checkpoints_attend(Checkpoints *checkpoints, Site *site, const Host *host) {
    if (checkpoints->pin_due) {
        take(checkpoints, site, false);
        return;
    }
    const Checkpoint *last = &checkpoints->items[checkpoints->count - 1];
    const uint64_t bytes =
        checkpoints->journal.dropped + checkpoints->journal.records.size - last->place;
    if (checkpoints->work - last->work + bytes * WORK_PER_BYTE >= checkpoints->interval) {
        const Time start = host->clock(host->owner);
        take(checkpoints, site, false);
        const Time fair = (host->clock(host->owner) - start) * INTERVAL_PER_COST;
        checkpoints->interval = MINIMUM(MAXIMUM(fair, SHORTEST_INTERVAL), LONGEST_INTERVAL);
    }
}

Span checkpoints_records(Checkpoints *checkpoints, size_t index) {
    const uint64_t end = journal_end(&checkpoints->journal);
    return journal_between(&checkpoints->journal, checkpoints->items[index].place,
                           index + 1 < checkpoints->count ? checkpoints->items[index + 1].place
                                                          : end);
}

Site *checkpoints_build(const Checkpoint *checkpoint, const Job *job, const Fittings *fittings,
                        Buffer *problem) {
    Site *site = site_make(job);
    bool good = true;
    for (size_t i = 0; good && i < checkpoint->fittings; i++) {
        good = i < fittings->count && changes_refit(site, &fittings->items[i]);
    }
    if (!good) {
        buffer_append_text(problem, "a command that builds it");
    }
    if (!good || !snapshot_apply(checkpoint->snapshot, &site->room, problem)) {
        site_free(site);
        return NULL;
    }
    return site;
}
