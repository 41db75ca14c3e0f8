/* TCP connections. A function that gives a descriptor gives -1 on failure, and then leaves the
 * reason in `*problem`. */
#ifndef ISERE_TOOL_TCP_H
#define ISERE_TOOL_TCP_H

#include "lib/base/span.h"

/* The address is numeric. Port 0 is any that is free, and `*port` tells which. */
int tcp_listen(const char *address, uint16_t *port, const char **problem);

/* A caller that is waiting, or -1. Nothing that is done with it blocks. */
int tcp_accept(int listener);

int tcp_connect(const char *host, uint16_t port, const char **problem);

/* Fails unless the host takes all of it. */
bool tcp_send(int connection, Span data);

/* So that what has been sent still arrives. */
void tcp_close(int connection);

#endif
