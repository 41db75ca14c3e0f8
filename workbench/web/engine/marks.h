/* The breakpoints in the editor's margin. They outlast the room, and are placed in each. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_MARKS_H
#define ISERE_WORKBENCH_WEB_ENGINE_MARKS_H

#include "sim/debug/stops.h"
#include "workbench/web/engine/stage.h"

/* These take the place of all. */
Handler marks_set;

/* Again, as the room's programs may have changed. */
void marks_place(Stage *stage);

/* Whether the room has stopped at one. */
bool marks_have(const Stage *stage, Halt halt);

#endif
