/* FILE.partial: a copy of what a room is writing, which outlasts the process.
 *
 * A listing is added to where it lies, so that it can be followed. A volume cannot be changed in
 * that way, as a process that is killed may be in the middle of any write. So it has a hidden twin:
 * the changes go there, and the two then trade names. FILE.partial is thus always an image that the
 * guest has had, whole; and each of the two is brought up to date by copying only what has changed.
 *
 * Functions that return int give 0 or an errno. After a failure, FILE.partial is as it was. */
#ifndef ISERE_SIM_HOST_PARTIAL_H
#define ISERE_SIM_HOST_PARTIAL_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"

typedef struct Extent {
    uint64_t offset;
    uint64_t size;
} Extent;

typedef struct Partial {
    Arena *arena;
    const char *stem;      /* the path to which ".partial" is added */
    const char *path;      /* NULL while it is not shown */
    const char *twin_path; /* NULL for a listing */
    int shown;             /* these two are -1 while there is none */
    int hidden;            /* a volume's twin; or a listing that has no name */
    bool ahead;            /* the twin is the newer */
    VECTOR(Extent) apart;  /* where the two differ */
    uint64_t size;         /* of the newer */
    uint64_t shown_size;
} Partial;

Partial partial_make(Arena *arena, const char *stem, bool volume);

/* FILE.partial, FILE.partial2 and so on, from 1. */
const char *partial_name(Arena *arena, const char *stem, uint32_t number);

int partial_put(Partial *partial, uint64_t offset, Span bytes);
int partial_resize(Partial *partial, uint64_t size);

/* Under the first name that is free. */
int partial_show(Partial *partial);

/* The descriptor of what is newest. */
int partial_newest(const Partial *partial);

/* Makes that the file at `path`, and removes the name. A volume then starts empty again. */
int partial_install(Partial *partial, const char *path);

/* Forgets a volume's puts since it was last shown. */
void partial_abandon_twin(Partial *partial);

void partial_hide(Partial *partial);

/* What is shown stays. */
void partial_close(Partial *partial);

#endif
