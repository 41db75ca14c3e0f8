#include "sim/host/wall.h"

#include <time.h>

void wall_sleep(Time time) {
    nanosleep(&(struct timespec){(time_t)(time / SECOND), (long)(time % SECOND)}, NULL);
}

Time wall_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (Time)now.tv_sec * SECOND + (Time)now.tv_nsec;
}

/* The fields of the local time, read as if they were Greenwich's, by POSIX's formula. */
Time wall_clock(void *owner) {
    (void)owner;
    return wall_time();
}

uint64_t wall_seconds(void) {
    const time_t now = time(NULL);
    struct tm local = {.tm_year = 70};
    localtime_r(&now, &local);
    const int year = local.tm_year;
    const int days =
        local.tm_yday + (year - 70) * 365 + (year - 69) / 4 - (year - 1) / 100 + (year + 299) / 400;
    return (uint64_t)days * 86400 +
           (uint64_t)(local.tm_hour * 3600 + local.tm_min * 60 + local.tm_sec);
}
