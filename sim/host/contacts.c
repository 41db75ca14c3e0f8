#include "sim/host/contacts.h"

#include <unistd.h>

#include "sim/host/wall.h"

#define LONGEST_SLEEP (3600 * SECOND)

static bool open_next(Contacts *contacts, Monitor *monitor) {
    Arena *arena = &contacts->arena;
    if (monitor->site->room.contacts.items[contacts->opened]->kind == CONTACT_SPOOL) {
        Spooler *spooler = spooling_open(arena, monitor, contacts->opened);
        if (spooler != NULL) {
            VECTOR_PUSH(arena, &contacts->spools, spooler);
        }
        return spooler != NULL;
    }
    Listener *listener =
        sockets_open(arena, monitor, contacts->opened, contacts->listeners.count < LISTENER_LIMIT);
    if (listener != NULL) {
        VECTOR_PUSH(arena, &contacts->listeners, listener);
    }
    return listener != NULL;
}

bool contacts_open(Contacts *contacts) {
    Monitor *monitor = contacts->typist->monitor;
    contacts_review(contacts);
    for (; contacts->opened < monitor->site->room.contacts.count; contacts->opened++) {
        if (!open_next(contacts, monitor)) {
            return false;
        }
    }
    return true;
}

/* Returns whether there was anything. */
static bool serve_keys_and_spools(const Contacts *contacts, bool idle, Time now) {
    bool any = typist_serve(contacts->typist, false, now);
    for (size_t i = 0; i < contacts->spools.count; i++) {
        any |= spooling_serve(contacts->spools.items[i], idle);
    }
    return any;
}

static Time patience_of(const Contacts *contacts, const Clock *clock, Time until) {
    const Time alarm = clock_next_alarm(clock);
    const Time now = wall_time();
    Time due = now + MINIMUM(MINIMUM(until, alarm) - clock->now, LONGEST_SLEEP);
    for (size_t i = 0; i < contacts->spools.count; i++) {
        const Time look = spooling_next_look(contacts->spools.items[i]);
        due = MINIMUM(due, look);
    }
    for (size_t i = 0; i < contacts->listeners.count; i++) {
        const Time deadline = sockets_deadline(contacts->listeners.items[i]);
        due = MINIMUM(due, deadline);
    }
    return MAXIMUM(due, now) - now;
}

void contacts_serve(Contacts *contacts, bool idle, Time until) {
    const Typist *typist = contacts->typist;
    const Clock *clock = &typist->monitor->site->room.clock;
    const size_t count = contacts->listeners.count;
    idle &= !serve_keys_and_spools(contacts, idle, clock->now);
    struct pollfd watched[LISTENER_LIMIT + 2];
    for (size_t i = 0; i < count; i++) {
        watched[i] = (struct pollfd){sockets_descriptor(contacts->listeners.items[i]), POLLIN, 0};
    }
    watched[count] = (struct pollfd){typist_wants_input(typist) ? STDIN_FILENO : -1, POLLIN, 0};
    watched[count + 1] = contacts->also;
    const size_t all = count + 1 + (contacts->also.events != 0);
    const Time patience = idle ? patience_of(contacts, clock, until) : 0;
    const Time waited = terminal_await(typist->terminal, watched, all, patience);
    if (patience > 0) {
        monitor_wait(typist->monitor, clock->now + waited);
        pace_note_rest(typist->pace, clock->now);
    }
    for (size_t i = 0; i < count; i++) {
        sockets_serve(contacts->listeners.items[i], watched[i].revents != 0);
    }
}

void contacts_close(Contacts *contacts) {
    for (size_t i = 0; i < contacts->listeners.count; i++) {
        sockets_close(contacts->listeners.items[i]);
    }
    arena_release(&contacts->arena);
    *contacts =
        (Contacts){.typist = contacts->typist, .arena = contacts->arena, .also = contacts->also};
}

void contacts_review(Contacts *contacts) {
    const uint64_t site = contacts->typist->monitor->sites;
    if (contacts->site != site) {
        contacts_close(contacts);
        contacts->site = site;
    }
}
