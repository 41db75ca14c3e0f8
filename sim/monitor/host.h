/* What the engine asks of its front end, beside the files that it reads. Nothing here waits for the
 * user: keys and calls are brought to a room between the slices of its runs. */
#ifndef ISERE_SIM_MONITOR_HOST_H
#define ISERE_SIM_MONITOR_HOST_H

#include "sim/core/clock.h"

typedef struct Host {
    void *owner;

    /* UTF-8. The first is what consoles and teletypes print. The others are whole lines: the answer
     * to a command; and what is only told, such as a trace, or where a run has ended. */
    void (*print)(void *owner, Span text);
    void (*answer)(void *owner, Span lines);
    void (*tell)(void *owner, Span lines);

    /* Replaces a whole file, or reports why not. "-" is where answers go. */
    bool (*write)(void *owner, const char *path, Span contents);

    /* The errno that this would meet, or 0. `in_place` is for a tape or a disk. */
    int (*write_error)(void *owner, const char *path, bool in_place);
    bool (*same_file)(void *owner, const char *first, const char *second);

    /* From no particular moment. It only spaces the checkpoints, and never shows in a run. */
    Time (*clock)(void *owner);

    /* Asked now and then in a replay, which has reached that time. */
    bool (*breaks_in)(void *owner, Time simulated);
} Host;

#endif
