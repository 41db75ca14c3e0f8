#include "lib/tool/tcp.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    BACKLOG = 4,
    UNREAD_LIMIT = 64 * 1024,
};

static void switch_on(int descriptor, int level, int option) {
    const int on = 1;
    setsockopt(descriptor, level, option, &on, sizeof on);
}

static bool start_listening(int descriptor, const struct addrinfo *address) {
    switch_on(descriptor, SOL_SOCKET, SO_REUSEADDR);
    return bind(descriptor, address->ai_addr, address->ai_addrlen) == 0 &&
           listen(descriptor, BACKLOG) == 0 && fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0;
}

static bool call(int descriptor, const struct addrinfo *address) {
    switch_on(descriptor, IPPROTO_TCP, TCP_NODELAY);
    return connect(descriptor, address->ai_addr, address->ai_addrlen) == 0;
}

static int open_socket(const char *host, uint16_t port, bool listening, const char **problem) {
    const struct addrinfo hints = {.ai_flags = listening ? AI_NUMERICHOST : 0,
                                   .ai_socktype = SOCK_STREAM};
    struct addrinfo *addresses = NULL;
    char service[sizeof "65535"];
    snprintf(service, sizeof service, "%u", port);
    const int error = getaddrinfo(host, service, &hints, &addresses);
    if (error != 0) {
        *problem = listening ? "that is no numeric address" : gai_strerror(error);
        return -1;
    }
    int descriptor = -1;
    for (const struct addrinfo *each = addresses; each != NULL && descriptor < 0;
         each = each->ai_next) {
        descriptor = socket(each->ai_family, SOCK_STREAM, 0);
        if (descriptor < 0) {
            *problem = strerror(errno);
        } else if (!(listening ? start_listening : call)(descriptor, each)) {
            *problem = strerror(errno);
            close(descriptor);
            descriptor = -1;
        }
    }
    freeaddrinfo(addresses);
    return descriptor;
}

int tcp_listen(const char *address, uint16_t *port, const char **problem) {
    const int listener = open_socket(address, *port, true, problem);
    union {
        struct sockaddr any;
        struct sockaddr_in four;
        struct sockaddr_in6 six;
    } bound;
    socklen_t size = sizeof bound;
    if (listener >= 0 && getsockname(listener, &bound.any, &size) == 0) {
        *port = ntohs(bound.any.sa_family == AF_INET ? bound.four.sin_port : bound.six.sin6_port);
    }
    return listener;
}

int tcp_accept(int listener) {
    const int connection = accept(listener, NULL, NULL);
    if (connection >= 0) {
        fcntl(connection, F_SETFL, O_NONBLOCK);
        switch_on(connection, IPPROTO_TCP, TCP_NODELAY);
        switch_on(connection, SOL_SOCKET, SO_KEEPALIVE);
    }
    return connection;
}

int tcp_connect(const char *host, uint16_t port, const char **problem) {
    return open_socket(host, port, false, problem);
}

bool tcp_send(int connection, Span data) {
    return send(connection, data.text, data.length, MSG_NOSIGNAL) == (ssize_t)data.length;
}

/* Closing on unread bytes would reset the connection. */
void tcp_close(int connection) {
    char unread[UNREAD_LIMIT];
    fcntl(connection, F_SETFL, O_NONBLOCK);
    recv(connection, unread, sizeof unread, 0);
    close(connection);
}
