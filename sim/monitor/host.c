#include "sim/monitor/host.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <sys/stat.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "lib/tool/tool.h"

enum {
    CONTROL_D = 4,
    CONTROL_E = 5,
    FLUSH_SIZE = 64 * 1024,
};

/* A signal handler has no other way to leave word. */
static volatile sig_atomic_t caught;

/* Nor has an arena's handler another way to find these. */
static struct termios cooked;
static bool is_raw;

/* The alarm ends a wait for input that has begun just after the signal. */
static void catch_signal(int number) {
    if (number != SIGALRM) {
        caught = number == SIGINT || number == SIGQUIT ? HOST_BREAK : HOST_TERMINATE;
    }
    alarm(caught == HOST_NO_SIGNAL ? 0 : 1);
}

/* A signal that was ignored stays so, as nohup asks; but a terminal's Ctrl-E must work. */
Host host_make(Arena *arena) {
    const bool terminal = isatty(STDIN_FILENO) != 0;
    static const int signals[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGALRM};
    struct sigaction action = {.sa_handler = catch_signal};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction before;
        if (sigaction(signals[i], NULL, &before) == 0 &&
            (before.sa_handler != SIG_IGN || (terminal && signals[i] == SIGQUIT))) {
            sigaction(signals[i], &action, NULL);
        }
    }
    return (Host){.output = buffer_make(arena),
                  .terminal = terminal,
                  .prints_on_terminal = isatty(STDOUT_FILENO) != 0,
                  .shows_status = tool_has_screen()};
}

HostSignal host_take_signal(void) {
    const HostSignal signal = (HostSignal)caught;
    if (signal != HOST_NO_SIGNAL) {
        caught = HOST_NO_SIGNAL;
        alarm(0);
    }
    return signal;
}

void host_print(Host *host, Span text) {
    if (text.length > 0) {
        buffer_append(&host->output, text.text, text.length);
        host->line_open = text.text[text.length - 1] != '\n';
    }
    if (host->output.size >= FLUSH_SIZE) {
        host_flush(host);
    }
}

void host_end_line(Host *host) {
    host_print(host, span_of(host->line_open ? "\n" : ""));
}

static void wipe_status(Host *host) {
    if (host->status_shown) {
        file_write_descriptor(STDERR_FILENO, span_of("\r\033[K"));
        host->status_shown = false;
    }
}

void host_flush(Host *host) {
    if (host->output.size > 0 && host->output_error == 0) {
        wipe_status(host);
        host->output_error = file_write_descriptor(STDOUT_FILENO, buffer_span(&host->output));
    }
    host->output.size = 0;
}

static bool outputs_are_one(void) {
    struct stat output;
    struct stat error;
    return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &error) == 0 &&
           output.st_dev == error.st_dev && output.st_ino == error.st_ino;
}

void host_tell(Host *host, Span text) {
    if (host->line_open && outputs_are_one()) {
        host_end_line(host);
    }
    host_flush(host);
    wipe_status(host);
    file_write_descriptor(STDERR_FILENO, text);
}

void host_show_status(Host *host, Span text) {
    host_flush(host);
    wipe_status(host);
    if (text.length > 0 && !(host->line_open && outputs_are_one())) {
        file_write_descriptor(STDERR_FILENO, text);
        host->status_shown = true;
    }
}

bool host_is_in_background(void) {
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void make_raw(const Host *host) {
    if (!host->terminal || is_raw || host_is_in_background() ||
        tcgetattr(STDIN_FILENO, &cooked) != 0) {
        return;
    }
    struct termios raw = cooked;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    raw.c_cc[VQUIT] = CONTROL_E;
    raw.c_cc[VSUSP] = _POSIX_VDISABLE;
    is_raw = tcsetattr(STDIN_FILENO, TCSANOW, &raw) == 0;
}

/* Where the output goes elsewhere, a pager may be using the terminal. */
void host_await_break(const Host *host) {
    if (host->prints_on_terminal) {
        make_raw(host);
    }
}

static void make_cooked(void) {
    if (is_raw) {
        tcsetattr(STDIN_FILENO, TCSANOW, &cooked);
        is_raw = false;
    }
}

void host_restore_terminal(Host *host) {
    wipe_status(host);
    make_cooked();
    host->input_ended &= !host->terminal;
}

void host_out_of_memory(void) {
    make_cooked();
    file_write_descriptor(STDERR_FILENO, span_of("error: out of memory\n"));
    _exit(EXIT_FAILED);
}

void host_sleep(Time time) {
    nanosleep(&(struct timespec){(time_t)(time / SECOND), (long)(time % SECOND)}, NULL);
}

Time host_time(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (Time)now.tv_sec * SECOND + (Time)now.tv_nsec;
}

/* The fields of the local time, read as if they were Greenwich's, by POSIX's formula. */
uint64_t host_wall_seconds(void) {
    const time_t now = time(NULL);
    struct tm local = {.tm_year = 70};
    localtime_r(&now, &local);
    const int year = local.tm_year;
    const int days =
        local.tm_yday + (year - 70) * 365 + (year - 69) / 4 - (year - 1) / 100 + (year + 299) / 400;
    return (uint64_t)days * 86400 +
           (uint64_t)(local.tm_hour * 3600 + local.tm_min * 60 + local.tm_sec);
}

Time host_await(Host *host, struct pollfd *watched, size_t count, Time patience) {
    const Time milliseconds = patience / MILLISECOND + (patience % MILLISECOND != 0);
    host_flush(host);
    const Time start = host_time();
    if (caught == HOST_NO_SIGNAL) {
        poll(watched, count, (int)MINIMUM(milliseconds, INT_MAX));
    }
    const Time waited = host_time() - start;
    return MINIMUM(patience, waited);
}

static void fill_input(Host *host, Time *patience) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    make_raw(host);
    const Time waited = host_await(host, &input, 1, *patience);
    const bool ready = input.revents != 0;
    /* The time that a pipe takes is no part of the run, which must be the same every time. */
    *patience = ready && !host->terminal ? 0 : waited;
    if (ready) {
        const ssize_t count = read(STDIN_FILENO, host->input, sizeof host->input);
        host->input_size = count > 0 ? (size_t)count : 0;
        host->input_next = 0;
        host->input_ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    }
}

bool host_read(Host *host, Time *patience, uint8_t *byte) {
    if (host->input_next == host->input_size && !host->input_ended) {
        fill_input(host, patience);
    } else {
        *patience = 0;
    }
    if (host->input_next == host->input_size) {
        return false;
    }
    *byte = host->input[host->input_next++];
    if (host->terminal && *byte == CONTROL_D) {
        host->input_ended = true;
        return false;
    }
    return true;
}
