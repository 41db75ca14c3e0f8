/* The room's one clock and its event queue. Events that fall due together fire in the order in
 * which they were scheduled. Whoever schedules an event owns it. */
#ifndef ISERE_SIM_CORE_CLOCK_H
#define ISERE_SIM_CORE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#include "lib/base/span.h"

typedef uint64_t Time; /* nanoseconds */

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
#define TIME_NEVER UINT64_MAX

typedef struct Event {
    void (*fire)(void *owner);
    void *owner;
    bool background; /* a room in which only such events are left is idle */
    Time expires_in; /* it only repeats itself for so long, before anything comes of it */
    bool scheduled;
    Time time;
    struct Event *next;
} Event;

typedef struct Clock {
    Time now;
    Event *queue;
} Clock;

/* Schedules the event `delay` from now, in place of any earlier time. */
void clock_schedule(Clock *clock, Event *event, Time delay);

/* Of an event that is scheduled. */
void clock_unlink(Clock *clock, Event *event);

static inline void clock_cancel(Clock *clock, Event *event) {
    if (event->scheduled) {
        clock_unlink(clock, event);
    }
}

/* Moves the clock to the first event, and fires it. */
void clock_fire(Clock *clock);

static inline bool clock_has_foreground_event(const Clock *clock) {
    const Event *event = clock->queue;
    while (event != NULL && event->background) {
        event = event->next;
    }
    return event != NULL;
}

static inline Time clock_next(const Clock *clock) {
    return clock->queue == NULL ? TIME_NEVER : clock->queue->time;
}

/* When an event will next make a difference. */
Time clock_next_alarm(const Clock *clock);

/* Reads a time such as 250us or 1.5s. The units are ns, us, ms, s and min. */
bool time_parse(Span text, Time *time);

typedef struct TimeText {
    char text[48];
} TimeText;

/* In the largest unit that fits, such as "1.250 ms". */
TimeText time_text(Time time);

#endif
