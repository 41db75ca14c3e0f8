/* The files that a room writes: what its printers and punches put out, and its tapes and disks that
 * may be written.
 *
 * Each has a draft with the host. What has changed goes there twice a second, so that little is
 * lost if the process dies, and little waits in memory. The draft takes the file's place when a run
 * has ended well. A function that fails has reported why. */
#ifndef ISERE_SIM_MONITOR_OUTPUTS_H
#define ISERE_SIM_MONITOR_OUTPUTS_H

#include "lib/text/job.h"
#include "sim/core/room.h"
#include "sim/monitor/host.h"

typedef struct Outputs Outputs;

typedef struct OutputFile {
    Sink sink;
    Outputs *outputs;
    DraftKind kind;
    Unit *drive;    /* on which a volume is mounted; NULL when it no longer is */
    size_t length;  /* of a listing. It only grows, so a snapshot needs no more */
    Buffer pending; /* its end, which the draft lacks */

    Draft *draft; /* NULL until the next run, in a site that has taken another's place */
    bool stream;
    bool doubted;   /* it has been out of the room's hands, and may have become another's */
    bool has_image; /* the draft has all that it was given, so it needs only the changes */
    bool unshown;
    bool unsaved;   /* the file itself lacks something */
    bool set_aside; /* and is not to have it, unless a good run follows */
    bool refused;   /* or could not be given it */
} OutputFile;

struct Outputs {
    const Job *job;
    const Host *host; /* NULL while nothing is to be written or asked */
    Room *room;
    VECTOR(OutputFile *) files;
    Paths inputs;    /* the files that the room has read, which it must not replace */
    bool keeps;      /* what units write; a replay that only looks does not */
    bool rewound;    /* they are of another time than the host's, until the next run */
    bool failed;     /* a run has: a file stays as it was, and its draft is set aside */
    bool overflowed; /* one has passed its limit */
    bool showing;
    Time due; /* by the host's clock, to be shown; 0 if nothing waits for that */
};

/* Refuses a file that the room needs. */
bool outputs_may_write(const Outputs *outputs, const char *path);

/* Refuses a file that a unit has yet to write, which would be read and then lost. */
bool outputs_may_read(const Outputs *outputs, const char *path);

/* Refuses one that is on a drive too: each would write it without the other's changes. */
bool outputs_may_mount(const Outputs *outputs, const char *path);

/* Units that are given one path share the file. NULL if it may not be written. */
Sink *outputs_open(Outputs *outputs, const char *path);

/* A volume is claimed before it is read, so that nobody can change it meanwhile; and is then either
 * mounted or dropped. NULL if it cannot be had. */
OutputFile *outputs_claim(Outputs *outputs, const char *path);
void outputs_mount(OutputFile *file, Unit *drive);
void outputs_drop(OutputFile *file);

/* Writes the drive's volume, and gives its file; or NULL if it has none. Fails if that would lose
 * it. */
bool outputs_unmount(Outputs *outputs, const Unit *drive, OutputFile **file);

/* Before a run, and after each of its slices. */
void outputs_begin_run(Outputs *outputs);
void outputs_attend(Outputs *outputs);

/* For a host that is about to wait: shows all now, or tells how long that can be put off. */
void outputs_show(Outputs *outputs);
Time outputs_patience(Outputs *outputs);

/* At the end of a run. Fails if any is neither in its file nor shown. */
bool outputs_write(Outputs *outputs);
void outputs_write_at_pause(Outputs *outputs);

/* When the room ends: tries once more, and reports what stays unsaved. */
void outputs_close(Outputs *outputs);

#endif
