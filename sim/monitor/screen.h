/* What the consoles and teletypes print, on its way to the host; and the text that `expect` awaits
 * in it. */
#ifndef ISERE_SIM_MONITOR_SCREEN_H
#define ISERE_SIM_MONITOR_SCREEN_H

#include "sim/core/unit.h"
#include "sim/monitor/host.h"

typedef struct Screen {
    Sink sink;
    const Host *host;     /* NULL while nothing is to be shown */
    uint64_t shown;       /* bytes, in all */
    Buffer unmatched;     /* what it has shown since the last `expect` */
    const char *expected; /* NULL once it has come */

    /* Called after each text, with whether the expected one has come in it. */
    void (*written)(void *owner, bool matched);
    void *owner;
} Screen;

void screen_start(Screen *screen, Arena *arena);

/* The text may have been shown already. */
void screen_expect(Screen *screen, const char *text);

#endif
