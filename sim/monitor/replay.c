#include "sim/monitor/replay.h"

#include <string.h>

#include "sim/monitor/debugger.h"
#include "sim/monitor/files.h"
#include "sim/monitor/journal.h"
#include "sim/monitor/outside.h"
#include "sim/monitor/pace.h"
#include "sim/monitor/running.h"
#include "sim/monitor/typist.h"

Replay replay_of(Monitor *monitor) {
    return (Replay){.records = journal_records(&monitor->journal), .files = monitor->journal.files};
}

static void look(void *observer, Machine *machine) {
    (void)machine;
    journal_note_look(observer);
}

/* False if the user has broken in. */
static bool pass_time(Monitor *user, const Replay *replay, const Record *record) {
    Monitor *monitor = replay->monitor;
    const Time until =
        MINIMUM(record->numbers[PASSAGE_UNTIL],
                replay->record == replay->end.record ? replay->end.time : TIME_NEVER / 2);
    for (size_t i = 0; i < monitor->targets.count; i++) {
        Machine *machine = monitor->targets.items[i]->machine;
        machine->observe = (record->numbers[PASSAGE_OBSERVED] >> i & 1) != 0 ? look : NULL;
        machine->stepped = (record->numbers[PASSAGE_STEPPED] >> i & 1) != 0;
    }
    monitor->journal.replayed = *record;
    bool more = record->kind == RECORD_RUN;
    if (!more) {
        journal_wait(monitor, until);
    }
    while (more) {
        more = journal_run(monitor, until) == ROOM_TIME_UP && monitor->room.clock.now < until;
        pace_attend_replay(user, monitor->room.clock.now);
        if (running_heed_host(user)) {
            return false;
        }
    }
    monitor->journal.replayed = (Record){0};
    return true;
}

static const char *take_text(Arena *arena, Span *rest) {
    const char *end = rest->length == 0 ? NULL : memchr(rest->text, '\0', rest->length);
    const size_t length = end == NULL ? rest->length : (size_t)(end - rest->text);
    const char *text = arena_copy(arena, rest->text, length);
    *rest = span_slice(*rest, length + 1, SIZE_MAX);
    return text;
}

/* One that fails had failed then too. */
static bool carry_out(Replay *replay, const Record *record) {
    Monitor *monitor = replay->monitor;
    Line line = {0};
    for (Span rest = record->text; rest.length > 0;) {
        const char *name = take_text(monitor->arena, &rest);
        const char *text = take_text(monitor->arena, &rest);
        VECTOR_PUSH(monitor->arena, &line.words, (Word){name[0] == '\0' ? NULL : name, text, {0}});
    }
    const uint64_t count = record->numbers[0];
    if (count > replay->files.count || !commands_changes_room(&line)) {
        return false;
    }
    monitor->journal.offered = (Inputs){replay->files.items, count, 0};
    if (count > 0) {
        replay->files = (Inputs){replay->files.items + count, replay->files.count - count, 0};
    }
    commands_execute(monitor, &line);
    return true;
}

/* False for a record that this room cannot have had. */
static bool act(Replay *replay, const Record *record) {
    Monitor *monitor = replay->monitor;
    const uint64_t which = record->numbers[0];
    Target *target = which < monitor->targets.count ? monitor->targets.items[which] : NULL;
    if (record->kind == RECORD_COMMAND) {
        return carry_out(replay, record);
    }
    if (record->kind == RECORD_KEY && which < monitor->room.keyboards.count) {
        if (typist_can_press(monitor->room.keyboards.items[which])) {
            journal_press(monitor, which, (uint8_t)record->numbers[1], record->numbers[2] != 0);
        }
    } else if (record->kind == RECORD_NEWS && which < monitor->room.contacts.count &&
               record->numbers[1] <= HOST_EVENT_TIME) {
        journal_tell(
            monitor, which,
            &(HostEvent){(HostEventKind)record->numbers[1], record->numbers[2], record->text});
    } else if (record->kind == RECORD_AFTERWARDS) {
        journal_take_afterwards(monitor);
    } else if (record->kind == RECORD_QUEUE && target != NULL) {
        journal_queue(target, record->text, record->numbers[1] != 0);
    } else if (record->kind == RECORD_START && target != NULL) {
        journal_start(target, record->numbers[1] != 0);
    } else if (record->kind == RECORD_REPORTED && target != NULL) {
        journal_clear_failure(target);
    } else {
        return false;
    }
    return true;
}

static bool play(Monitor *user, Replay *replay) {
    bool good = true;
    Record record;
    for (replay->record = 1; good; replay->record++) {
        replay->monitor->room.probes = replay->probes;
        if (replay->prepare != NULL) {
            replay->prepare(replay);
        }
        if (replay->records.length == 0 ||
            (replay->end.record != 0 && replay->record > replay->end.record)) {
            break;
        }
        replay->damaged = !record_take(&replay->records, &record);
        if (record.kind == RECORD_RUN || record.kind == RECORD_WAIT) {
            good = !replay->damaged && pass_time(user, replay, &record);
        } else {
            replay->damaged = replay->damaged || !act(replay, &record);
            good = !replay->damaged;
        }
    }
    return good;
}

/* Messages are counted, as what reads a file goes by their count, and then forgotten. */
static bool play_in_silence(Monitor *user, Replay *replay) {
    Diagnostics *diag = user->diag;
    const Diagnostics before = *diag;
    replay->monitor->replaying = true;
    diag->sink = NULL;
    pace_start(user);
    host_await_break(&user->host);
    const bool whole = play(user, replay);
    host_restore_terminal(&user->host);
    diag->sink = before.sink;
    diag->errors = before.errors;
    diag->warnings = before.warnings;
    replay->monitor->replaying = false;
    return whole || (!replay->damaged && diag_fail(diag, (Place){0}, "the replay was broken off"));
}

bool replay_aside(Monitor *monitor, Replay *replay) {
    Monitor aside = {.code_page = monitor->code_page, .tool = monitor->tool, .diag = monitor->diag};
    monitor_clear(&aside);
    replay->monitor = &aside;
    const bool whole = play_in_silence(monitor, replay);
    replay->monitor = NULL;
    arena_release(&aside.memory);
    return whole;
}

static void keep_settings(Monitor *monitor, const Monitor *old) {
    memcpy(monitor->room.traced, old->room.traced, sizeof old->room.traced);
    for (size_t i = 0; i < monitor->targets.count; i++) {
        Target *target = monitor->targets.items[i];
        const Target *was = i < old->targets.count ? old->targets.items[i] : NULL;
        if (was != NULL && was->machine->type == target->machine->type &&
            was->machine->storage_size == target->machine->storage_size) {
            target->settings = was->settings;
        }
        target->paused_here = target->machine->now > 0;
        debugger_note_watched(target);
        debugger_review(target);
    }
    monitor->focus = old->focus < monitor->targets.count ? old->focus : 0;
}

bool replay_in_place(Monitor *monitor, Replay *replay) {
    Monitor old = *monitor;
    monitor_clear(monitor);
    replay->monitor = monitor;
    if (!play_in_silence(monitor, replay)) {
        old.host = monitor->host;
        old.quitting = monitor->quitting;
        old.failed = monitor->failed;
        arena_release(&monitor->memory);
        *monitor = old;
        return false;
    }
    outside_close(&old);
    keep_settings(monitor, &old);
    files_note_rewinding(monitor);
    monitor->unmatched.size = 0;
    /* The later records lie in the old room's memory. */
    replay->records.text = arena_copy(monitor->arena, replay->records.text, replay->records.length);
    arena_release(&old.memory);
    return true;
}
