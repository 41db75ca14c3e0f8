/* The course of a launched room: the commands that lead to its entry point and those of -e, the run
 * that is in hand, and what follows when that is over. */
#ifndef ISERE_WORKBENCH_DAP_COURSE_H
#define ISERE_WORKBENCH_DAP_COURSE_H

#include "workbench/dap/session.h"

typedef struct Course Course;

Course *course_make(Arena *arena);

/* Builds the room that has just been opened, without running it. Fails after an error. */
bool course_load(Session *session, bool stop_on_entry, bool debugging);

/* Whether it stops for anything. */
bool course_is_debugged(const Session *session);

/* Goes on with the launch's commands, or else runs. */
void course_resume(Session *session);

/* After the end of the run, going forward ends the session. Returns whether it has. */
bool course_is_spent(Session *session);

/* Takes up the run that a verb or a command has begun. */
void course_follow(Session *session, Progress progress);

/* A command or a verb has taken the room to another time. */
void course_arrive(Session *session);

/* One has changed it. */
void course_note_change(Session *session);

/* Lets a slice pass, if it is running. */
void course_proceed(Session *session);
AdapterRest course_rest(Session *session);

Handler course_pause;

/* Keys have been queued; or with `ended`, no more will be. */
void course_note_keys(Session *session, bool ended);

/* Each has the room's files written, and frees it; the second tells the editor. */
void course_close(Session *session);
void course_end(Session *session);

#endif
