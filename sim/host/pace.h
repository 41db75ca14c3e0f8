/* A run against the host's clock: its progress on a terminal, and the pace of the real machines. */
#ifndef ISERE_SIM_HOST_PACE_H
#define ISERE_SIM_HOST_PACE_H

#include "sim/host/terminal.h"

typedef struct PaceMark {
    Time host;
    Time simulated;
} PaceMark;

typedef struct Pace {
    Terminal *terminal;
    bool real_time;
    PaceMark origin;
    PaceMark shown;
    Time next_showing;
} Pace;

/* Each is given the time on the room's clock. */
void pace_start(Pace *pace, Time simulated);

/* Called after each slice of a run, and of a replay. */
void pace_attend(Pace *pace, Time simulated);
void pace_attend_replay(Pace *pace, Time simulated);

/* Called when the room has waited for a person, which is no measure of its speed. */
void pace_note_rest(Pace *pace, Time simulated);

#endif
