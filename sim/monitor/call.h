/* A command as its function gets it, and what its words name. A function that fails has reported
 * why. A call lives in its site's arena. */
#ifndef ISERE_SIM_MONITOR_CALL_H
#define ISERE_SIM_MONITOR_CALL_H

#include "sim/monitor/site.h"

enum {
    ANY_NUMBER = 100000, /* of words */
};

typedef enum CommandFlag {
    COMMAND_PLAIN = 0,
    COMMAND_SETTINGS = 1 << 0, /* else NAME=VALUE is a word like any other */
    COMMAND_FILES = 1 << 1,
    COMMAND_FITS = 1 << 2,     /* it adds to the room's structure */
    COMMAND_REPLACES = 1 << 3, /* the site, and so frees its own call */
    COMMAND_JUDGES = 1 << 4,   /* it fails over the room's state, and not over its words */
    COMMAND_INFERS = 1 << 5,   /* the debugger supplies its first word, the machine's name */
    COMMAND_STEPS = 1 << 6,    /* an empty line at the prompt repeats it */
} CommandFlag;

/* How a command is written. */
typedef struct Syntax {
    const char *name;
    const char *form;
    const char *help;
    uint32_t fewest;
    uint32_t most;
    uint32_t flags;
} Syntax;

typedef VECTOR(Span) Contents;

typedef struct Call {
    Site *site;
    Arena *arena;
    Diagnostics *diag;
    const Syntax *syntax;
    const Line *line;
    VECTOR(Word) words; /* after the command's name, without the settings */
    Settings settings;

    bool refitting;   /* only its part in the room's structure is wanted: a snapshot will follow */
    bool replayed;    /* its files are not the host's, */
    Contents offered; /* but these */
    bool has_read;
    Span program; /* for its Fitting */
} Call;

/* Fails unless the number of words suits the command. */
bool call_prepare(Call *call, Site *site, const Syntax *syntax, const Line *line);

/* Reports how the command is written, and returns false. */
bool call_misused(const Call *call);

/* Whether the word behind its machine is an address or a register. */
bool call_takes_place(const Call *call);

Target *call_target(const Call *call, size_t word);

/* By its address or its type. */
Unit *call_unit(const Call *call, const Target *target, size_t word);

/* Words 1 and 2. Without a second, the range is one address. */
bool call_range(const Call *call, const Target *target, uint32_t *from, uint32_t *to);

/* Such as 250us. */
bool call_read_duration(const Call *call, size_t word, Time *duration);

/* The words from `first` on are the keyword and a time from now; or none, which is TIME_NEVER. */
bool call_read_time(const Call *call, size_t first, const char *keyword, Time *until);

/* A file for the room, in that arena. With `blank`, it may be missing or empty. */
bool call_read_file(Call *call, Arena *arena, const char *path, bool blank, Input *input);

/* Keeps the room from writing over it. */
void call_note_input(const Call *call, const char *path);

#endif
