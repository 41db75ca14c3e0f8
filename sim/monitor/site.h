/* A site: a room, with all that commands have put into it. It is the present alone, and knows
 * nothing of journals or debuggers. To look at the past, another site is built beside it; to go
 * back, that one takes its place. It lives in an arena of its own.
 *
 * A site starts silent: it shows, writes and reports nothing until it is given a host. */
#ifndef ISERE_SIM_MONITOR_SITE_H
#define ISERE_SIM_MONITOR_SITE_H

#include "sim/monitor/outputs.h"
#include "sim/monitor/screen.h"
#include "sim/monitor/script.h"
#include "sim/monitor/target.h"

enum {
    MACHINE_LIMIT = 16,
};

/* A command that has added to the room's structure, which no snapshot holds. */
typedef struct Fitting {
    Span words;   /* as a record's text */
    Span program; /* the file whose symbols it has read; else empty */
} Fitting;

typedef VECTOR(Fitting) Fittings;

/* Whoever watches the machines of a site: the debugger, or a replay. */
typedef struct Inspector {
    void *owner;
    void (*observe)(void *owner, Target *target);     /* may pause the room; or NULL */
    bool (*spring)(void *owner, Target *target);      /* these return whether it is to halt */
    bool (*event)(void *owner, uint64_t count);       /* or NULL */
    void (*lines)(void *owner, const Sample *sample); /* or NULL */
} Inspector;

typedef struct Site {
    Sink trace;
    Arena arena;
    Job job; /* with that arena, and the room's code page */
    Diagnostics silence;
    const Host *host;

    Room room;
    VECTOR(Target *) targets;
    Fittings fittings;
    Screen screen;
    Outputs outputs;
    Inspector inspector;

    Script afterwards;       /* the commands of `after`, */
    Buffer afterwards_saved; /* and the same as records */
    Time slice_end;          /* of a slice that was cut short; else 0 */
} Site;

/* Empty. It takes its files, its data folder and its code page from the job. */
Site *site_make(const Job *job);
void site_free(Site *site);

void site_give_host(Site *site, const Host *host, Diagnostics *diag);

void site_add_machine(Site *site, Machine *machine);
Target *site_target_of(const Site *site, const Machine *machine);

/* NULL if there is none. */
Target *site_find_target(const Site *site, const char *name);

void site_add_afterwards(Site *site, const Line *line);

#endif
