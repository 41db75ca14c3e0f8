/* The whole state of a room at one instant, as the tables of state.h describe it. A snapshot serves
 * both as a checkpoint and as the contents of a saved room, and so has the same form in memory as
 * in a file: named parts, each a list of named fields, each some big-endian numbers.
 *
 * What makes it cheap is that a large field is cut into pages, which are listed in directories. A
 * snapshot shares with the one before it each page and each directory that has not changed, and
 * zeros take no page at all. Storage is compared to find that out, so that the processors need not
 * keep track of their stores; volumes and hoppers note what has been written.
 *
 * Snapshots live in their pool, and may be released in any order. They are taken and applied only
 * between calls of room_run. */
#ifndef ISERE_SIM_CORE_SNAPSHOT_H
#define ISERE_SIM_CORE_SNAPSHOT_H

#include "sim/core/page_pool.h"
#include "sim/core/room.h"

typedef struct Snapshot Snapshot;

/* `previous` is NULL, or the snapshot that was last taken of this very room or applied to it.
 * `thorough` compares even what the units' notes say has not changed. */
Snapshot *snapshot_take(PagePool *pool, Room *room, const Snapshot *previous, bool thorough);

/* False if the room's queue held an event that no table names, which is a defect of ours. */
bool snapshot_is_complete(const Snapshot *snapshot);

/* No time has passed in `fresh`. On failure `problem` is told the part and the field, and the room
 * must be thrown away. */
bool snapshot_apply(const Snapshot *snapshot, Room *fresh, Buffer *problem);

void snapshot_release(Snapshot *snapshot);

/* The bytes that it would take alone; and those of them that page_pool_used does not count. */
size_t snapshot_size(const Snapshot *snapshot);
size_t snapshot_overhead(const Snapshot *snapshot);

/* Appends snapshots of one pool. What they share is written once. */
void snapshot_write(Buffer *file, Snapshot *const *snapshots, size_t count);

/* Fails, and keeps nothing, unless the bytes are just what snapshot_write could have appended, of
 * no more than `most` snapshots that expand to no more than 1 GB. */
bool snapshot_read(PagePool *pool, Span bytes, Snapshot **snapshots, size_t most, size_t *count);

#endif
