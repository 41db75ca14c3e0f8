/* The file that a user names as a room: a built-in script, one of their own, or a saved room. All
 * of it lives in the job's arena. A function that fails has reported why. */
#ifndef ISERE_SIM_MONITOR_ROOM_FILE_H
#define ISERE_SIM_MONITOR_ROOM_FILE_H

#include "sim/monitor/parameters.h"

typedef struct RoomFile {
    const Job *job;
    Input input;
    bool built_in;
    bool saved; /* it is a saved room, and so has no script */
    Source script;
    Parameters parameters; /* as declared, for the caller to assign */
} RoomFile;

/* Such as "disk, ipl". */
const char *room_file_built_in_names(const Job *job);

bool room_file_read(RoomFile *room, const Job *job, const char *name);

/* Whether a line is a command; if not, it reports why. */
typedef bool LineCheck(void *owner, const Line *line);

/* Appends the script's commands, with those that it includes. */
bool room_file_parse(const RoomFile *room, LineCheck *check, void *owner, Script *lines);

/* One command that the user has written, in UTF-8. `origin` and `number` are for messages. */
bool room_file_parse_command(const RoomFile *room, const char *origin, size_t number, Span text,
                             Line *line);

#endif
