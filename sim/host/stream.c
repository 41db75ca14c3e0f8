#include "sim/host/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/compiler.h"

enum {
    STEP_MILLISECONDS = 200,
    OPENING_STEP_MILLISECONDS = 10,
};

Stream stream_of(int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || S_ISREG(status.st_mode)) {
        return (Stream){descriptor, 0, false};
    }
    return (Stream){descriptor,
                    S_ISCHR(status.st_mode) && isatty(descriptor) == 0 ? SIZE_MAX : PIPE_BUF,
                    false};
}

int stream_open(Stream *stream, const char *path, const StreamWaiter *waiter) {
    struct stat status;
    const bool fifo = stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
    for (;;) {
        const int descriptor = open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY);
        if (descriptor >= 0) {
            *stream = stream_of(descriptor);
            return 0;
        }
        if (!fifo || errno != ENXIO) {
            return errno;
        }
        if (!waiter->waits_on(waiter->owner)) {
            return EINTR;
        }
        poll(NULL, 0, OPENING_STEP_MILLISECONDS);
    }
}

int stream_write(Stream *stream, Span bytes, const StreamWaiter *waiter) {
    while (bytes.length > 0 && !stream->given_up) {
        struct pollfd watched = {stream->descriptor, POLLOUT, 0};
        const bool ready = stream->piece == 0 || poll(&watched, 1, STEP_MILLISECONDS) > 0;
        const size_t size =
            stream->piece == 0 ? bytes.length : MINIMUM(bytes.length, stream->piece);
        const ssize_t count = ready ? write(stream->descriptor, bytes.text, size) : -1;
        if (count >= 0) {
            bytes = span_slice(bytes, (size_t)count, SIZE_MAX);
        } else if (ready && errno != EINTR && errno != EAGAIN) {
            return errno;
        } else {
            stream->given_up = !waiter->waits_on(waiter->owner);
        }
    }
    return bytes.length > 0 ? EINTR : 0;
}
