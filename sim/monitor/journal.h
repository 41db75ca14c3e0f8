/* Whatever the monitor does to its room, it does through here, and so leaves a record of it. A run
 * is deterministic, so those records rebuild the room as it was at any time. */
#ifndef ISERE_SIM_MONITOR_JOURNAL_H
#define ISERE_SIM_MONITOR_JOURNAL_H
#include "sim/monitor/monitor.h"

/* The host is attended to this often. A replay cuts its runs at the same times. */
#define JOURNAL_SLICE (20 * MILLISECOND)

/* A room that is open to the outside may run for months, and gives its journal up past this size.
 */
#define JOURNAL_OPEN_LIMIT (8 << 20)

/* Runs the room for a slice, or up to `until`. */
RoomOutcome journal_run(Monitor *monitor, Time until);

/* Lets time pass in an idle room. */
void journal_wait(Monitor *monitor, Time until);

void journal_press(Monitor *monitor, size_t keyboard, uint8_t key, bool from_queue);
void journal_queue(Target *target, Span keys, bool afresh);

void journal_tell(Monitor *monitor, size_t contact, const HostEvent *event);

/* Readies a machine to go on from where it is; with `resuming`, whatever its state. */
void journal_start(Target *target, bool resuming);

void journal_clear_failure(Target *target);
Script journal_take_afterwards(Monitor *monitor);

/* For a command that has been carried out, and has read the journal's last `files`. */
void journal_note_command(Monitor *monitor, const Line *line, size_t files);

/* Each is called after what may have paused the room: a look at a machine, or text on the screen.
 * In a replay, each pauses it where it had paused. */
void journal_note_look(Target *target);
void journal_note_screen(Monitor *monitor, size_t length);

/* All the records so far. */
Span journal_records(Journal *journal);

#endif
