/* The monitor: a room, and all that its commands keep. That lives in the monitor's own arena, which
 * is freed when the room is built anew; what must outlast it is in the tool's. */
#ifndef ISERE_SIM_MONITOR_MONITOR_H
#define ISERE_SIM_MONITOR_MONITOR_H

#include "lib/tool/tool.h"
#include "sim/core/room.h"
#include "sim/monitor/host.h"
#include "sim/monitor/parameters.h"
#include "sim/monitor/record.h"

typedef struct Monitor Monitor;
typedef struct OutputFile OutputFile;
typedef struct Listener Listener;
typedef struct Spooler Spooler;

typedef struct MonitorSink {
    Sink sink;
    Monitor *monitor;
} MonitorSink;

typedef struct Cell {
    uint32_t index; /* a register's, or an address */
    uint32_t words; /* 0 for a register */
    uint32_t bits;
} Cell;

typedef struct Condition {
    Cell cell;
    uint32_t accepted; /* the outcomes of comparing it with the value */
    uint64_t value;
} Condition;

typedef struct Breakpoint {
    uint32_t from;
    uint32_t to;
    const char *wording; /* of its condition; NULL if it has none */
    Condition condition;
} Breakpoint;

typedef struct Watch {
    Cell cell;
    uint64_t value;
    const char *name; /* of a register */
} Watch;

/* In the tool's arena. */
typedef struct DebuggerSettings {
    VECTOR(Breakpoint) breakpoints;
    VECTOR(Watch) watches;
    int64_t zero_cycle;
} DebuggerSettings;

typedef enum GoalKind {
    GOAL_NONE,
    GOAL_STEPS,
    GOAL_ADDRESS,
    GOAL_CALL, /* an address, once the subroutine has been entered */
} GoalKind;

typedef struct Goal {
    GoalKind kind;
    uint64_t steps;
    uint32_t from;
    uint32_t to;
} Goal;

/* What the monitor keeps for each machine. */
typedef struct Target {
    Monitor *monitor;
    Machine *machine;
    size_t index;
    ObjectList programs; /* as loaded, for their symbols and source lines */
    Buffer typed;        /* keys that `type` has queued, in Latin-1 */
    size_t next_key;
    Event stop_key;
    bool resumes; /* when it has stopped with this as its next address */
    uint32_t resume_address;

    DebuggerSettings settings;
    Goal goal;
    Time looked_at;   /* by an observer, */
    uint64_t looks;   /* so many times in this passage */
    bool paused_here; /* so it must not pause again before this instruction */
} Target;

/* Standard input, on its way to the keyboards. */
typedef struct Typist {
    bool disabled; /* it holds the monitor's commands */
    bool after_return;
    bool line_open;
    uint8_t lead;           /* of a UTF-8 sequence */
    bool past_latin1;       /* the last key may have opened one that no keyboard has */
    uint32_t foreign_bytes; /* that have followed it */
} Typist;

typedef VECTOR(Input) Inputs;

typedef struct Journal {
    Buffer records;
    Record passage;  /* the last in which time passed */
    bool extensible; /* and it is not yet among the records */
    Inputs files;    /* as they were read; their contents are in the tool's arena */
    uint64_t shown;  /* bytes, on the screen */
    Record replayed; /* in a replay, the passage in hand */
    Inputs offered;  /* and the files for the command in hand */
    bool given_up;   /* it had grown too long */
} Journal;

/* The host's side of the room's contacts. */
typedef struct Outside {
    size_t opened;
    VECTOR(Listener *) listeners;
    VECTOR(Spooler *) spools;
} Outside;

typedef struct PaceMark {
    Time host;
    Time simulated;
} PaceMark;

typedef struct Pace {
    PaceMark origin;
    PaceMark shown;
    Time next_showing;
} Pace;

struct Monitor {
    const Tool *tool;
    Arena memory;
    Arena *arena; /* that one */
    Diagnostics *diag;
    const CodePage *code_page; /* of the next room that is built */
    Parameters parameters;
    Room room;
    Host host;
    Typist typist;
    Outside outside;
    MonitorSink screen;
    MonitorSink trace;
    VECTOR(Target *) targets;
    Paths inputs; /* the files that have been read */
    VECTOR(OutputFile *) outputs;
    Script afterwards;
    size_t focus;  /* the machine that was last debugged */
    Table sources; /* by name */
    Journal journal;
    bool replaying;
    bool rewound; /* the output files are of another time, until the next run */
    Pace pace;
    bool real_time;
    Buffer text; /* of an answer */

    Buffer unmatched; /* what the screen has shown since the last `expect` */
    bool expecting;
    const char *expected; /* NULL once it has come */

    bool failed;      /* a run has */
    bool interrupted; /* by the user, from a terminal */
    bool quitting;
};

/* The monitor must not move afterwards. */
void monitor_start(Monitor *monitor, const Tool *tool, Parameters parameters);

/* Gives it an empty room in a new arena. The old one is the caller's to free. */
void monitor_clear(Monitor *monitor);

Target *monitor_target_of(const Monitor *monitor, const Machine *machine);

/* Writes the output files, and restores the terminal. */
void monitor_finish(Monitor *monitor);

/* Prints monitor->text on standard output, or on standard error, as a line; and empties it. */
void monitor_answer(Monitor *monitor);
void monitor_tell(Monitor *monitor);

/* Sets the text to wait for. The room pauses when the screen has shown it. */
void monitor_expect(Monitor *monitor, const char *text);

#endif
