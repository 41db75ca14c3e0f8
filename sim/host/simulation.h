/* A room, from its script to the end of the user's commands, as isere-sim runs one. */
#ifndef ISERE_SIM_HOST_SIMULATION_H
#define ISERE_SIM_HOST_SIMULATION_H

#include "lib/tool/tool.h"
#include "sim/monitor/room_file.h"

/* The options that it reads from the tool's arguments, for a table of them. */
/* clang-format off */
#define SIMULATION_OPTIONS \
    {'e', "execute", "COMMAND", "carry out a monitor command; add -e run to run as well"}, \
    {'i', "interactive", NULL, "then read commands from standard input"}, \
    {0, "realtime", NULL, "run no faster than the real machines"}
/* clang-format on */

typedef struct Simulation {
    const RoomFile *room; /* with its parameters assigned; its job has the files */
    Script prologue;      /* commands that come between the script and the user's */
    const char *focus;    /* the machine of commands that name none; NULL for the first */
    bool interactive;     /* even without -i */
} Simulation;

ExitStatus simulation_run(const Tool *tool, const Simulation *simulation);

#endif
