/* Runs the room, and carries out the user's commands, between the worker's other work. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_DRIVING_H
#define ISERE_WORKBENCH_WEB_ENGINE_DRIVING_H

#include "workbench/web/engine/stage.h"

/* Goes on with the agenda, or else runs. With "toEntry", it pauses at the program's entry point. */
Handler driving_resume;
Handler driving_pause;
Handler driving_set_pace;

/* One that changes the room, as the panels' keys do, leaves a run going. Any other pauses it. */
Handler driving_command;

/* Saves the room as "path", and reports nothing. */
Handler driving_keep;

/* Returns how long there is nothing to do, which may be TIME_NEVER. */
Time driving_advance(Stage *stage);

bool driving_awaits_key(const Stage *stage);

/* It lives as long as the room. NULL after an error. */
Line *driving_line(const OpenRoom *room, const char *text);

/* The user has changed the room, or typed at it. */
void driving_note_change(Stage *stage);

#endif
