#include "sim/monitor/outside.h"

#include <unistd.h>

#include "sim/monitor/journal.h"
#include "sim/monitor/pace.h"
#include "sim/monitor/sockets.h"
#include "sim/monitor/spooling.h"
#include "sim/monitor/typist.h"

#define LONGEST_SLEEP (3600 * SECOND)

bool outside_open(Monitor *monitor) {
    Outside *outside = &monitor->outside;
    for (; outside->opened < monitor->room.contacts.count; outside->opened++) {
        const bool spool = monitor->room.contacts.items[outside->opened]->kind == CONTACT_SPOOL;
        if (!(spool ? spooling_open : sockets_open)(monitor, outside->opened)) {
            return false;
        }
    }
    return true;
}

/* Returns whether there was any. */
static bool bring_news(Monitor *monitor, bool idle) {
    const Outside *outside = &monitor->outside;
    bool any = typist_serve(monitor, false, monitor->room.clock.now);
    for (size_t i = 0; i < outside->spools.count; i++) {
        any |= spooling_serve(outside->spools.items[i], idle);
    }
    return any;
}

static Time patience_of(const Monitor *monitor, Time until) {
    const Outside *outside = &monitor->outside;
    const Time alarm = clock_next_alarm(&monitor->room.clock);
    const Time now = host_time();
    Time due = now + MINIMUM(MINIMUM(until, alarm) - monitor->room.clock.now, LONGEST_SLEEP);
    for (size_t i = 0; i < outside->spools.count; i++) {
        const Time look = spooling_next_look(outside->spools.items[i]);
        due = MINIMUM(due, look);
    }
    for (size_t i = 0; i < outside->listeners.count; i++) {
        const Time deadline = sockets_deadline(outside->listeners.items[i]);
        due = MINIMUM(due, deadline);
    }
    return MAXIMUM(due, now) - now;
}

void outside_serve(Monitor *monitor, bool idle, Time until) {
    const Outside *outside = &monitor->outside;
    const size_t count = outside->listeners.count;
    idle &= !bring_news(monitor, idle);
    struct pollfd watched[LISTENER_LIMIT + 1];
    for (size_t i = 0; i < count; i++) {
        watched[i] = (struct pollfd){sockets_descriptor(outside->listeners.items[i]), POLLIN, 0};
    }
    watched[count] = (struct pollfd){typist_wants_input(monitor) ? STDIN_FILENO : -1, POLLIN, 0};
    const Time patience = idle ? patience_of(monitor, until) : 0;
    const Time waited = host_await(&monitor->host, watched, count + 1, patience);
    if (patience > 0) {
        journal_wait(monitor, monitor->room.clock.now + waited);
        pace_note_rest(monitor);
    }
    for (size_t i = 0; i < count; i++) {
        sockets_serve(outside->listeners.items[i], watched[i].revents != 0);
    }
}

void outside_close(const Monitor *monitor) {
    for (size_t i = 0; i < monitor->outside.listeners.count; i++) {
        sockets_close(monitor->outside.listeners.items[i]);
    }
}
