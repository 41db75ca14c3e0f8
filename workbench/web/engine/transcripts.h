/* What each console, teletype and printer has put on the screen, so that going back can take it
 * off again. The page holds a copy, and is sent what that lacks. They live in the arena. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_TRANSCRIPTS_H
#define ISERE_WORKBENCH_WEB_ENGINE_TRANSCRIPTS_H

#include "workbench/web/engine/stage.h"

typedef struct Transcripts Transcripts;

Transcripts *transcripts_make(Arena *arena);

/* `shown` is the count of the screen's bytes, which is a part of the room's state. */
void transcripts_add(Transcripts *all, const Unit *unit, Span text, uint64_t shown);
void transcripts_go_back(Transcripts *all, uint64_t shown);

/* The bytes that the page has yet to be sent. */
size_t transcripts_backlog(const Transcripts *all);

json_t *transcripts_take(Transcripts *all, Stage *stage);

#endif
