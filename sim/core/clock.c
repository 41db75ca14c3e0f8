#include "sim/core/clock.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "lib/base/compiler.h"

void clock_unlink(Clock *clock, Event *event) {
    Event **link = &clock->queue;
    while (*link != event) {
        link = &(*link)->next;
    }
    *link = event->next;
    event->scheduled = false;
}

/* A room has a handful of events at a time, so a sorted list beats a heap. */
void clock_schedule(Clock *clock, Event *event, Time delay) {
    clock_cancel(clock, event);
    event->time = clock->now + delay;
    event->scheduled = true;
    Event **link = &clock->queue;
    while (*link != NULL && (*link)->time <= event->time) {
        link = &(*link)->next;
    }
    event->next = *link;
    *link = event;
}

void clock_fire(Clock *clock) {
    Event *event = clock->queue;
    clock->queue = event->next;
    clock->now = MAXIMUM(clock->now, event->time);
    event->scheduled = false;
    event->fire(event->owner);
}

Time clock_next_alarm(const Clock *clock) {
    Time alarm = TIME_NEVER;
    for (const Event *event = clock->queue; event != NULL; event = event->next) {
        alarm = MINIMUM(alarm, event->time + event->expires_in);
    }
    return MAXIMUM(alarm, clock->now);
}

typedef struct TimeUnit {
    const char *name;
    Time length;
} TimeUnit;

static const TimeUnit time_units[] = {
    {"ns", 1}, {"us", MICROSECOND}, {"ms", MILLISECOND}, {"s", SECOND}, {"min", 60 * SECOND},
};

static Span take_digits(Span *text) {
    size_t length = 0;
    while (length < text->length && ascii_is_digit(text->text[length])) {
        length++;
    }
    const Span digits = span_slice(*text, 0, length);
    *text = span_slice(*text, length, text->length);
    return digits;
}

bool time_parse(Span text, Time *time) {
    const Span whole = take_digits(&text);
    Span fraction = {"", 0};
    if (text.length > 0 && text.text[0] == '.') {
        text = span_slice(text, 1, text.length);
        fraction = take_digits(&text);
    }
    for (size_t i = 0; i < COUNT_OF(time_units); i++) {
        Time unit = time_units[i].length;
        if (span_equals(text, time_units[i].name) &&
            span_to_number(whole, 10, TIME_NEVER / 4 / unit, time)) {
            *time *= unit;
            for (size_t j = 0; j < fraction.length; j++) {
                unit /= 10;
                *time += ascii_digit_value(fraction.text[j]) * unit;
            }
            return true;
        }
    }
    return false;
}

TimeText time_text(Time time) {
    const TimeUnit *unit = &time_units[1];
    while (unit->length < SECOND && time >= unit[1].length) {
        unit++;
    }
    TimeText result;
    snprintf(result.text, sizeof result.text, "%" PRIu64 ".%03" PRIu64 " %s", time / unit->length,
             time % unit->length / (unit->length / 1000), unit->name);
    return result;
}
