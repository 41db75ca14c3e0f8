/* Keeps a room in touch with the world outside it. Such a room is never finished: when it has
 * nothing to do, it sleeps until something comes or its timer is due, and its clock follows the
 * host's. */
#ifndef ISERE_SIM_HOST_CONTACTS_H
#define ISERE_SIM_HOST_CONTACTS_H

#include "sim/host/sockets.h"
#include "sim/host/spooling.h"
#include "sim/host/typist.h"

/* The host's side of the contacts of one site. */
typedef struct Contacts {
    Typist *typist;
    Arena arena;
    struct pollfd also; /* if it has events, they too end a sleep */
    uint64_t site;      /* its number */
    size_t opened;
    VECTOR(Listener *) listeners;
    VECTOR(Spooler *) spools;
} Contacts;

/* Before a run: opens the sockets and the folders that are not yet open. It reports a failure. */
bool contacts_open(Contacts *contacts);

/* Between the slices of a run that ends at `until`. */
void contacts_serve(Contacts *contacts, bool idle, Time until);

/* Closes them if the site has been replaced. */
void contacts_review(Contacts *contacts);

void contacts_close(Contacts *contacts);

#endif
