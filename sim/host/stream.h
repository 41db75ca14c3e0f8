/* Writing to what may not be ready for it: a pipe, a terminal or a device. The wait is in short
 * steps, so that signals are obeyed and other work gets done meanwhile. */
#ifndef ISERE_SIM_HOST_STREAM_H
#define ISERE_SIM_HOST_STREAM_H

#include "lib/base/span.h"

typedef struct Stream {
    int descriptor;
    size_t piece; /* that is sure to be taken at once, when it is ready; 0 for a file, which always
                     is */
    bool given_up;
} Stream;

typedef struct StreamWaiter {
    bool (*waits_on)(void *owner); /* asked each time that the stream has not been ready */
    void *owner;
} StreamWaiter;

Stream stream_of(int descriptor);

/* Each gives 0 or an errno: EINTR if the waiter has given up, now or before. To open a FIFO is to
 * wait for its reader. */
int stream_open(Stream *stream, const char *path, const StreamWaiter *waiter);
int stream_write(Stream *stream, Span bytes, const StreamWaiter *waiter);

#endif
