/* The host's standard input and output, its terminal, its clock and its signals. */
#ifndef ISERE_SIM_MONITOR_HOST_H
#define ISERE_SIM_MONITOR_HOST_H

#include <poll.h>

#include "sim/core/unit.h"

typedef enum HostSignal {
    HOST_NO_SIGNAL,
    HOST_BREAK, /* Ctrl-C or Ctrl-E */
    HOST_TERMINATE,
} HostSignal;

typedef struct Host {
    Buffer output; /* not yet written */
    bool line_open;
    int output_error;

    uint8_t input[512];
    size_t input_size;
    size_t input_next;
    bool input_ended;
    bool terminal; /* standard input is one */
    bool prints_on_terminal;
    bool shows_status; /* standard error is a screen */
    bool status_shown;
} Host;

/* Also starts to catch signals. */
Host host_make(Arena *arena);

/* The signal that has come since the last call. */
HostSignal host_take_signal(void);

void host_print(Host *host, Span text);

/* Starts a new line of standard output, unless it stands at one. */
void host_end_line(Host *host);
void host_flush(Host *host);

/* Whole lines for standard error, in their place among the output. */
void host_tell(Host *host, Span text);

/* Waits up to `*patience` of the host's time for a byte of input, and leaves there how long it
 * waited. Fails on a signal too. A terminal gives each key at once, without echo. */
bool host_read(Host *host, Time *patience, uint8_t *byte);

/* Waits up to `patience` for any of these, or a signal. Returns how long it waited. */
Time host_await(Host *host, struct pollfd *watched, size_t count, Time patience);

bool host_is_in_background(void);

/* A line on the terminal that the next output, or an empty text, wipes out. It never shares a
 * guest's. */
void host_show_status(Host *host, Span text);

/* Makes Ctrl-E work in a run that reads no keys. */
void host_await_break(const Host *host);
void host_restore_terminal(Host *host);

/* For an arena: restores the terminal, and ends the process. */
void host_out_of_memory(void);

/* From no particular moment. */
Time host_time(void);

/* From the start of 1970, by the local clock on the wall. */
uint64_t host_wall_seconds(void);

/* A signal ends it early. */
void host_sleep(Time time);

#endif
