/* The editor's breakpoints, of all kinds. They outlast the room, and are placed in each that is
 * launched. One that a request repeats keeps its id and its count of hits. */
#ifndef ISERE_WORKBENCH_DAP_MARKS_H
#define ISERE_WORKBENCH_DAP_MARKS_H

#include "workbench/dap/session.h"

typedef struct Marks Marks;

Marks *marks_make(Arena *arena);
void marks_free(Marks *marks);

Handler marks_set_in_source;
Handler marks_set_on_functions;
Handler marks_set_on_instructions;
Handler marks_set_on_data;

/* In a new room. */
void marks_place_all(Session *session);

/* After a command, which may have removed some, or have brought the symbols for others. */
void marks_review(Session *session);

/* The protocol's Breakpoint for the debugger's point, with the reason for a stop at it; or NULL. */
const json_t *marks_find(const Session *session, uint32_t point, const char **reason);

#endif
