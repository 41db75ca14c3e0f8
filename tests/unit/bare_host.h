/* A host for the simulator that has no terminal and writes no file. */
#ifndef ISERE_TESTS_UNIT_BARE_HOST_H
#define ISERE_TESTS_UNIT_BARE_HOST_H

#include "lib/base/memory_files.h"
#include "sim/debug/debugger.h"

typedef struct BareHost {
    Host host;
    Job job;
    MemoryFiles *files; /* what the room writes, over the files that it reads */
    Debugger *debugger;
    Buffer screen;
    Buffer said; /* what was answered and told */
    Time now;    /* its clock, which moves by `tick` each time that it is read */
    Time tick;
    uint64_t patience; /* it breaks into a replay after so many slices */
} BareHost;

/* It lives in the job's arena. */
BareHost *bare_host_make(const Job *job);

/* Begins a command. */
Progress bare_host_begin(BareHost *bare, const char *command);

/* Each sees it through, with no keys to give. */
Progress bare_host_finish(BareHost *bare, Progress progress);
bool bare_host_execute(BareHost *bare, const char *command);

#endif
