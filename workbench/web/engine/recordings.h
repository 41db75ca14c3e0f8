/* The last changes of each interface's lines, and the last points that each display has lit. The
 * page holds a copy of one, and is sent what that lacks. They live in the arena.
 *
 * When the room goes back, what it had done after that time stays, as its future, for as long as a
 * run does the same again. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_RECORDINGS_H
#define ISERE_WORKBENCH_WEB_ENGINE_RECORDINGS_H

#include "workbench/web/engine/stage.h"

typedef struct Recordings Recordings;

Recordings *recordings_make(Arena *arena);

void recordings_add(Recordings *all, const Sample *sample);

/* The room has come to that time by going back; or by running. */
void recordings_go_back(Recordings *all, Time now);
void recordings_catch_up(Recordings *all, Time now);

/* Something has been done to the room that makes another future of it. */
void recordings_drop_future(Recordings *all, Time now);

/* Of another room's past. */
void recordings_clear(Recordings *all);

json_t *recordings_list(const Recordings *all, Stage *stage);

/* With `afresh`, the page has nothing of it. NULL if there is none of that name. The
 * changes are too many for JSON, so "added" has the addresses of their start and their end. */
json_t *recordings_take(Recordings *all, Stage *stage, const char *name, bool afresh);

#endif
