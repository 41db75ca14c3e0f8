/* What the debugger's commands work on: a monitor, and the little that they share. A function that
 * fails has reported why. */
#ifndef ISERE_SIM_DEBUG_DESK_H
#define ISERE_SIM_DEBUG_DESK_H

#include "sim/monitor/monitor.h"

/* A run that a command asks for. It starts when the command has returned. */
typedef struct RunOrder {
    bool given;
    Time until;
    const Word *expected; /* the text for which it waits, or NULL */
    bool has_goal;        /* which ends with it */
    bool quiet;           /* its time's end, or its machine's stop, needs no report */
    uint64_t again;       /* so many more steps over an instruction are to follow */
} RunOrder;

/* Where `list` goes on, while the machine stays as it stood. */
typedef struct Bookmark {
    uint64_t site;
    const Target *target; /* NULL if it is to start afresh */
    Time time;
    uint32_t location;
    const struct SourceFile *file;
    uint32_t line;
} Bookmark;

typedef struct Desk {
    Monitor monitor;
    struct Stops *stops;
    struct MadamMode *madam;
    Buffer text;  /* of the line in hand */
    size_t focus; /* the machine that was last debugged */
    RunOrder order;
    const Line *typed; /* by the user, at a terminal or in an editor: the next command */
    bool live;         /* the command in hand is that one, and no script's */
    Bookmark listed;
    bool quitting;
    bool terse;       /* the front end itself shows where a run has paused */
    bool input_ended; /* the user has no more keys to give */
} Desk;

/* Each gives the text to the host as a line, and empties it. */
void desk_answer(Desk *desk);
void desk_tell(Desk *desk);

/* Each takes its word off the call's end, if it is there. The second's is `line` or `lines`. */
bool desk_take_word(Call *call, const char *word);
bool desk_take_lines(Call *call);

/* Those from `first` to before `end`, with blanks between them. */
const char *desk_join_words(const Call *call, size_t first, size_t end);

/* From the last word. */
bool desk_read_count(const Call *call, uint64_t most, uint64_t *count);

/* From the words [MACHINE] [COUNT]. Without a name, it is the machine that was last debugged;
 * without a count, `*count` stays. */
Target *desk_target_and_count(const Desk *desk, const Call *call, uint64_t most, uint64_t *count);

/* Refuses a file that the room needs. "-" is where answers go. */
bool desk_may_write(const Desk *desk, const char *path);
bool desk_write(const Desk *desk, const char *path, Span contents);

#endif
