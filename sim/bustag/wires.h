/* The interface's lines, between the channel and up to eight units in order of priority. Every
 * change passes the checker and the recorder. The caller owns the struct. */
#ifndef ISERE_SIM_BUSTAG_WIRES_H
#define ISERE_SIM_BUSTAG_WIRES_H

#include "sim/bustag/recorder.h"

typedef struct Wires {
    Room *room;
    BusTagPort *ports[PORT_LIMIT];
    Signals sent[PORT_LIMIT]; /* what each has last been told */
    size_t port_count;
    Lines lines;
    bool spreading;
    bool stale; /* a unit has answered while a change was spreading */

    Checker checker;
    Event deadline;
    VECTOR(const Unit *) units; /* the first that has a file has the VCD */
    Recorder recorder;

    /* The channel's part. `culprit` is NULL unless a unit's own change has broken the rule. */
    void *owner;
    void (*changed)(void *owner);
    void (*broken)(void *owner, Rule rule, BusTagPort *culprit);
} Wires;

void wires_start(Wires *wires, Room *room);

/* Fails if there are eight already. */
bool wires_plug(Wires *wires, BusTagPort *port);

/* The channel's own lines. */
void wires_set_tags(Wires *wires, uint32_t up, uint32_t down);
void wires_set_bus(Wires *wires, uint8_t byte, bool spoiled);

/* Shows the lines to whoever samples them, with the checker's report if there is one. */
void wires_give_sample(const Wires *wires, const char *report);

/* Whether the VCD has been begun in the file that is attached now. */
bool wires_are_recorded(const Wires *wires);

/* For a restored room: goes on in that file, if there is one, with no new header. */
void wires_resume_recording(Wires *wires);

/* The unit that is connected, or else holds select-out, or else requests. NULL if there is none. */
BusTagPort *wires_holder(const Wires *wires);

static inline bool wires_any(const Wires *wires, uint32_t tags) {
    return (wires->lines.tags & tags) != 0;
}

#endif
