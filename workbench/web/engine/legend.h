/* What a change of an interface's lines means: its part in a sequence, and what is on the buses. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_LEGEND_H
#define ISERE_WORKBENCH_WEB_ENGINE_LEGEND_H

#include "sim/debug/interfaces.h"
#include "workbench/web/engine/stage.h"

/* The page reads these numbers, and the struct's very bytes: see ../page/lines/recording.ts. */
typedef enum Role {
    ROLE_NONE,
    ROLE_EXTENDS = 1 << 0, /* the sequence that is under way */
    ROLE_OPENS = 1 << 1,
    ROLE_RENAMES = 1 << 2,
} Role;

typedef enum Meaning {
    MEANING_NONE,
    MEANING_ADDRESS,
    MEANING_COMMAND,
    MEANING_STATUS,
    MEANING_DATA,
    MEANING_COUNT,
} Meaning;

typedef struct Change {
    double time;
    uint32_t lines;
    uint16_t out;
    uint16_t in;
    uint8_t roles;
    uint8_t sequence; /* the one that it opens, or the new name */
    uint8_t out_meaning;
    uint8_t in_meaning;
    uint8_t report; /* from 1 */
    bool selected;  /* by the channel, so that command-out brings a command */
    bool writing;   /* by the last command, so that the data is on bus-out */
} Change;

/* The meanings on the bus-and-tag interface, which need the last change's. */
void legend_read_buses(const Change *before, Change *change);

/* The roles, which need only its lines. */
void legend_read_roles(const Interface *interface, const Change *before, Change *change);

/* The rows, the sequences' names, and for each meaning a caption for each byte. */
json_t *legend_describe(Stage *stage, const Interface *interface);

#endif
