/* The files that a room writes: what its printers and punches put out, and its tapes and disks that
 * may be written. They are kept in memory, and replace the host's when a run has ended well. A
 * function that fails has reported why. */
#ifndef ISERE_SIM_MONITOR_OUTPUTS_H
#define ISERE_SIM_MONITOR_OUTPUTS_H

#include "lib/text/job.h"
#include "sim/core/room.h"
#include "sim/monitor/host.h"

typedef struct Outputs Outputs;

typedef struct OutputFile {
    Sink sink;
    Outputs *outputs;
    Buffer contents;
    size_t length; /* of what units have written. It only grows, so a snapshot needs no more */
    bool unsaved;
    Span other;  /* what a restored room has found in the file, if that was not its own */
    Unit *drive; /* on which the file is mounted, or NULL */
} OutputFile;

struct Outputs {
    const Job *job;
    const Host *host; /* NULL while nothing is to be written or asked */
    Room *room;
    VECTOR(OutputFile *) files;
    Paths inputs;    /* the files that the room has read, which it must not replace */
    bool rewound;    /* they are of another time than the host's, until the next run */
    bool failed;     /* a run has: a file stays as it was, and the output goes to NAME.partial */
    bool overflowed; /* one has passed its limit */
};

/* Refuses a file that cannot be written, or that the room needs. */
bool outputs_may_write(const Outputs *outputs, const char *path);

/* Refuses a file that a unit has yet to write, which would be read and then lost. */
bool outputs_may_read(const Outputs *outputs, const char *path);

/* Refuses one that is on a drive too: each would write it without the other's changes. */
bool outputs_may_mount(const Outputs *outputs, const char *path);

/* Units that are given one path share the file. NULL if it may not be written. */
Sink *outputs_open(Outputs *outputs, const char *path);

void outputs_mount(Outputs *outputs, Unit *drive, const char *path);

/* Writes the drive's volume, and returns its file; or NULL if it has none. */
OutputFile *outputs_unmount(Outputs *outputs, const Unit *drive);

void outputs_write(Outputs *outputs);

/* For a room that has been built from a snapshot: gives a file what it held then, from what it has
 * held since. Fails, in silence, if that is too short. */
bool outputs_refill(OutputFile *file, Span later);

/* Such a room takes the place of another: all its files are to be written, once it has run. */
void outputs_note_rewinding(Outputs *outputs);

/* For a restored room: tells the user which those are. One that holds something else will be copied
 * first. */
void outputs_announce(const Outputs *outputs);

#endif
