#include "sim/host/sockets.h"

#include <errno.h>
#include <unistd.h>

#include "lib/tool/tcp.h"
#include "sim/host/wall.h"

enum {
    READ_SIZE = 4096,
};

struct Listener {
    Monitor *monitor;
    size_t contact;
    Socket *socket;
    int descriptor;
    int connection; /* or -1 */
    bool broken;    /* and the unit has yet to hear of it */
    uint64_t round;
    Time round_start;
};

static void tell(const Listener *listener, HostEventKind kind, Span data) {
    monitor_tell_contact(listener->monitor, listener->contact, &(HostEvent){kind, 0, data});
}

static SocketInterest interest_of(const Listener *listener) {
    return listener->socket->interest(listener->socket->contact.unit);
}

static void hang_up(void *owner) {
    Listener *listener = owner;
    if (listener->connection >= 0) {
        tcp_close(listener->connection);
    }
    listener->connection = -1;
    listener->broken = false;
}

static void send_data(void *owner, Span data) {
    Listener *listener = owner;
    if (listener->connection >= 0 && !tcp_send(listener->connection, data)) {
        hang_up(listener);
        listener->broken = true;
    }
}

/* A room that was rebuilt may remember a call that is no more, so each starts as broken. */
Listener *sockets_open(Arena *arena, Monitor *monitor, size_t contact, bool room_left) {
    Socket *socket = (Socket *)monitor->site->room.contacts.items[contact];
    const Unit *unit = socket->contact.unit;
    const char *problem = "the room has too many lines";
    uint16_t port = socket->port;
    const int descriptor = !room_left ? -1 : tcp_listen(socket->address, &port, &problem);
    if (descriptor < 0) {
        diag_error(monitor->job->diag, (Place){0},
                   "the line %s of %s cannot listen on %s, port %u: %s", unit->name,
                   unit->machine->name, socket->address, port, problem);
        return NULL;
    }
    Listener *listener = ARENA_NEW(arena, Listener);
    *listener = (Listener){monitor, contact, socket, descriptor, -1, .broken = true};
    socket->owner = listener;
    socket->send = send_data;
    socket->hang_up = hang_up;
    monitor->host->tell(
        monitor->host->owner,
        span_of(arena_printf(arena, "%s's %s line %s listens on %s, port %u\n", unit->machine->name,
                             unit->type->name, unit->name, socket->address, port)));
    return listener;
}

int sockets_descriptor(const Listener *listener) {
    const SocketInterest interest = interest_of(listener);
    if (listener->connection >= 0) {
        return interest.bytes > 0 ? listener->connection : -1;
    }
    return interest.call && !listener->broken ? listener->descriptor : -1;
}

/* The room's clock may run far ahead of the host's, and so is no measure of a caller's silence. */
Time sockets_deadline(Listener *listener) {
    const SocketInterest interest = interest_of(listener);
    if (interest.round != listener->round) {
        listener->round = interest.round;
        listener->round_start = wall_time();
    }
    return listener->broken         ? 0
           : interest.patience == 0 ? TIME_NEVER
                                    : listener->round_start + interest.patience;
}

static void receive(Listener *listener, size_t wanted) {
    char bytes[READ_SIZE];
    const ssize_t count = read(listener->connection, bytes, MINIMUM(wanted, sizeof bytes));
    if (count > 0) {
        tell(listener, HOST_EVENT_BYTES, (Span){bytes, (size_t)count});
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        hang_up(listener);
        listener->broken = true;
    }
}

void sockets_serve(Listener *listener, bool readable) {
    const SocketInterest interest = interest_of(listener);
    if (readable && listener->connection >= 0 && interest.bytes > 0) {
        receive(listener, interest.bytes);
    } else if (readable && listener->connection < 0 && interest.call && !listener->broken) {
        listener->connection = tcp_accept(listener->descriptor);
        if (listener->connection >= 0) {
            tell(listener, HOST_EVENT_CALL, span_of(""));
        }
    }
    if (listener->broken) {
        listener->broken = false;
        tell(listener, HOST_EVENT_HANG_UP, span_of(""));
    } else if (sockets_deadline(listener) <= wall_time()) {
        tell(listener, HOST_EVENT_SILENCE, span_of(""));
    }
}

void sockets_close(Listener *listener) {
    hang_up(listener);
    close(listener->descriptor);
}
