#include "sim/host/pace.h"

#include <stdio.h>

#include "sim/host/wall.h"

#define FIRST_SHOWING SECOND
#define SHOWING_INTERVAL (250 * MILLISECOND)

/* A run that the host has let fall further behind does not hurry to make it up. */
#define LONGEST_LAG (100 * MILLISECOND)

enum {
    STATUS_SIZE = 120,
};

void pace_start(Pace *pace, Time simulated) {
    pace_note_rest(pace, simulated);
    pace->origin = pace->shown;
}

void pace_note_rest(Pace *pace, Time simulated) {
    pace->shown = (PaceMark){wall_time(), simulated};
    pace->next_showing = pace->shown.host + FIRST_SHOWING;
}

static void keep_real_time(Pace *pace, Time simulated) {
    const Time now = wall_time();
    const Time due = pace->origin.host + (simulated - pace->origin.simulated);
    if (due > now) {
        wall_sleep(due - now);
    } else if (now - due > LONGEST_LAG) {
        pace->origin = (PaceMark){now, simulated};
    }
}

static bool is_due(const Pace *pace) {
    return pace->terminal->shows_status && wall_time() >= pace->next_showing;
}

static void show(Pace *pace, PaceMark now, const char *status) {
    terminal_show_status(pace->terminal, span_of(status));
    pace->shown = now;
    pace->next_showing = now.host + SHOWING_INTERVAL;
}

void pace_attend(Pace *pace, Time simulated) {
    if (pace->real_time) {
        keep_real_time(pace, simulated);
    }
    if (is_due(pace)) {
        const PaceMark now = {wall_time(), simulated};
        char status[STATUS_SIZE];
        snprintf(status, sizeof status, "%s simulated, at %.1f times real speed",
                 time_text(simulated).text,
                 (double)(simulated - pace->shown.simulated) /
                     (double)(now.host - pace->shown.host));
        show(pace, now, status);
    }
}

void pace_attend_replay(Pace *pace, Time simulated) {
    if (is_due(pace)) {
        char status[STATUS_SIZE];
        snprintf(status, sizeof status, "%s replayed", time_text(simulated).text);
        show(pace, (PaceMark){wall_time(), simulated}, status);
    }
}
