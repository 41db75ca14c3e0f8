/* The host's side of a line: a listening socket, with one call at a time. Nothing is queued for a
 * caller that has stopped reading: when the host will take no more, the call is ended. */
#ifndef ISERE_SIM_HOST_SOCKETS_H
#define ISERE_SIM_HOST_SOCKETS_H

#include "sim/monitor/monitor.h"

typedef struct Listener Listener;

enum {
    LISTENER_LIMIT = 64,
};

/* For the room's contact of that index. NULL after an error, as when there is no room left for
 * another. */
Listener *sockets_open(Arena *arena, Monitor *monitor, size_t contact, bool room_left);

/* What is worth watching, or -1. */
int sockets_descriptor(const Listener *listener);

/* The host's time at which it has news in any case. */
Time sockets_deadline(Listener *listener);

void sockets_serve(Listener *listener, bool readable);
void sockets_close(Listener *listener);

#endif
