/* What the engine asks of its front end, beside the files that it reads. Nothing here waits for the
 * user: keys and calls are brought to a room between the slices of its runs. */
#ifndef ISERE_SIM_MONITOR_HOST_H
#define ISERE_SIM_MONITOR_HOST_H

#include "sim/core/room.h"

/* A file that a unit writes, while it is being written. It reaches the file itself only whole. */
typedef struct Draft Draft;

typedef enum DraftKind {
    DRAFT_LISTING, /* it is added to, and may be cut back */
    DRAFT_VOLUME,  /* it is changed anywhere, and starts empty again when it has been committed */
} DraftKind;

typedef enum DraftStage {
    STAGE_KEPT,
    STAGE_SHOWN,     /* where the user can see it, and where it outlasts the process */
    STAGE_SET_ASIDE, /* the same, and the user is told: a run has failed */
    STAGE_COMMITTED, /* in place of the file */
} DraftStage;

typedef struct Drafts {
    /* NULL if the file cannot be had, which is reported. One that is `doubted` may hold something
     * that this draft does not continue, which is then kept. A stream takes each byte as it comes.
     */
    Draft *(*open)(void *owner, const char *path, DraftKind kind, bool doubted, bool *stream);

    void (*put)(Draft *draft, uint64_t offset, Span bytes);

    /* Ends a round of puts, and gives the draft its size. Fails if one of them has, or if it cannot
     * be brought to that stage, which is reported; `safe` is then whether it is at least shown. */
    bool (*settle)(Draft *draft, uint64_t size, DraftStage stage, bool *safe);

    /* Appends so much of a listing, or reports why not. */
    bool (*read)(Draft *draft, size_t size, Buffer *contents);

    void (*close)(Draft *draft);
} Drafts;

typedef struct Host {
    void *owner;

    /* UTF-8. The first is what consoles and teletypes print. The others are whole lines: the answer
     * to a command; and what is only told, such as a trace, or where a run has ended. */
    void (*print)(void *owner, Span text);
    void (*answer)(void *owner, Span lines);
    void (*tell)(void *owner, Span lines);

    /* Replaces a whole file, or reports why not. "-" is where answers go. */
    bool (*write)(void *owner, const char *path, Span contents);
    bool (*same_file)(void *owner, const char *first, const char *second);
    const Drafts *drafts;

    /* From no particular moment. It spaces the checkpoints and the drafts, and never shows in a
     * run. */
    Time (*clock)(void *owner);

    /* Asked now and then in a replay, which has reached that time. */
    bool (*breaks_in)(void *owner, Time simulated);

    const Spectator *spectator; /* or NULL */
} Host;

#endif
