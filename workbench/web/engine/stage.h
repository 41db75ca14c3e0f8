/* What the page's requests work on: the room that is open, if one is, and what the monitor has
 * said since the page last looked. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_STAGE_H
#define ISERE_WORKBENCH_WEB_ENGINE_STAGE_H

#include "lib/tool/tool.h"
#include "sim/debug/debugger.h"
#include "sim/monitor/room_file.h"
#include "workbench/protocol/member.h"

#define STAGE_FOLDER "/project" /* of the user's files */

typedef enum Phase {
    PHASE_EMPTY,
    PHASE_READY, /* the room is built, and has not run */
    PHASE_RUNNING,
    PHASE_PAUSED,
    PHASE_ENDED,
} Phase;

/* The commands that are yet to come: the rest of the script, those that lead to the program's entry
 * point, and those of -e. */
typedef struct Agenda {
    Script lines;
    size_t next;
    size_t entry_from;
    size_t entry_to;
    size_t end;   /* where it is to pause */
    bool debugs;  /* the entry point is on its way in any case */
    bool in_hand; /* the run is that of the line before `next` */
    Time cut_off; /* when one that the user has interrupted was to end; else 0 */
} Agenda;

/* A machine's last instruction. */
typedef struct Whereabouts {
    uint64_t stirs; /* of the room, when it was sought */
    bool found;
    uint32_t address;
} Whereabouts;

/* It lives in its tool's arena. */
typedef struct OpenRoom {
    Tool *tool;
    RoomFile file;
    Host host;
    Spectator spectator;
    Debugger *debugger;
    Agenda agenda;
    Progress progress;
    uint64_t site;  /* the number of the one that the page is shown */
    uint64_t stirs; /* counts whatever may have changed it */
    bool has_run;
    bool poked; /* by a deposit during a pause, which counts for nothing once the program has ended
                 */
    bool altered; /* by the user's commands, or it was restored */
    bool typed_at;
    bool failed; /* its last run has */
    Whereabouts whereabouts[MACHINE_LIMIT];
    struct Transcripts *transcripts;
    struct Recordings *recordings;
    VECTOR(uint32_t) points; /* of the margin's breakpoints */
} OpenRoom;

typedef struct Stage {
    Tool *frame;   /* for what outlasts a room */
    Arena scratch; /* emptied after each request */
    Phase phase;
    OpenRoom *room; /* NULL in PHASE_EMPTY */
    json_t *marks;
    json_t *placed; /* what has come of them, until the page has looked */
    Buffer said;
    json_t *fault; /* the first error since the last command, or NULL */

    uint32_t slices;
    bool real_pace;
    Time paced_host; /* two clocks, as they stood together */
    Time paced_room;
    Time replay_due; /* by the host's, when a replay is broken off */
} Stage;

/* It gives the answer, or NULL for null. */
typedef json_t *Handler(Stage *stage, const json_t *request);

/* For a command line of its own, whose messages go to the monitor. */
Tool *stage_open_tool(Stage *stage, const ToolDefinition *definition);

void stage_say(Stage *stage, Span text);
void stage_forget_fault(Stage *stage);

/* Those of the member "words", in that arena. They are followed by a NULL. */
Paths stage_words(Arena *arena, const json_t *request);

json_t *stage_text(Stage *stage, const char *text);

/* A file as the page names it: one of the user's, or of the suite's, without the folder of those.
 */
json_t *stage_file_name(Stage *stage, const char *path);

/* The other way. The user's goes first. */
const char *stage_path(Stage *stage, const char *name);

/* Such as "host 009". */
const char *stage_unit_name(Arena *arena, const Unit *unit);

/* By the request's "unit" or "machine". NULL if there is none, or no room. */
const Unit *stage_unit(Stage *stage, const json_t *request);
const Target *stage_target(const Stage *stage, const json_t *request);

static inline Desk *stage_desk(const Stage *stage) {
    return debugger_desk(stage->room->debugger);
}

static inline Site *stage_site(const Stage *stage) {
    return stage_desk(stage)->monitor.site;
}

#endif
