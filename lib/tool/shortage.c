#include "lib/tool/shortage.h"

#include <limits.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/path.h"
#include "lib/tool/file.h"

enum {
    KILOBYTE = 1024,
    STREAM_WEIGHT = KILOBYTE * KILOBYTE, /* a pipe does not tell its size, and counts as this */
};

/* An arena's handler is given nothing, so these cannot have an owner. */
static char largest_path[PATH_MAX];
static uint64_t largest_size;
static bool largest_is_stream;

void shortage_note_input(const char *path) {
    struct stat status;
    const bool standard = path_is_standard(path);
    if ((standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0) {
        return;
    }
    const bool stream = !S_ISREG(status.st_mode);
    const uint64_t size = stream ? STREAM_WEIGHT : (uint64_t)status.st_size;
    if (size >= largest_size) {
        snprintf(largest_path, sizeof largest_path, "%s", standard ? "<stdin>" : path);
        largest_size = size;
        largest_is_stream = stream;
    }
}

static void say(const char *text) {
    file_write_descriptor(STDERR_FILENO, span_of(text));
}

static void say_kilobytes(const char *before, uint64_t bytes) {
    char number[32];
    snprintf(number, sizeof number, "%ju KB", (uintmax_t)((bytes + KILOBYTE - 1) / KILOBYTE));
    say(before);
    say(number);
}

static bool say_limit(int resource, const char *command) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return false;
    }
    say_kilobytes(", at the limit of ", limit.rlim_cur);
    say(command);
    return true;
}

void shortage_report(void) {
    say("error: out of memory");
    if (!say_limit(RLIMIT_AS, " that 'ulimit -v' sets") &&
        !say_limit(RLIMIT_DATA, " that 'ulimit -d' sets")) {
        say(", at the limit of what the host has");
    }
    if (largest_path[0] != '\0') {
        say("; the largest input is ");
        say(largest_path);
    }
    if (largest_path[0] != '\0' && !largest_is_stream) {
        say_kilobytes(", of ", largest_size);
    }
    say("\n");
}
