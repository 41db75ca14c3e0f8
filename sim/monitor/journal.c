#include "sim/monitor/journal.h"

#include <string.h>

static void append(Journal *journal, const Record *record) {
    if (!journal->given_up) {
        record_append(&journal->records, record);
    }
}

static void keep_within_limit(Monitor *monitor, size_t coming) {
    Journal *journal = &monitor->journal;
    journal->given_up |=
        room_is_open(&monitor->room) && journal->records.size + coming > JOURNAL_OPEN_LIMIT;
}

static void flush(Journal *journal) {
    if (journal->extensible) {
        append(journal, &journal->passage);
        journal->extensible = false;
    }
}

static void add(Journal *journal, const Record *record) {
    flush(journal);
    append(journal, record);
}

Span journal_records(Journal *journal) {
    flush(journal);
    return buffer_span(&journal->records);
}

/* Whole slices in a row make one record. */
static void open_passage(Monitor *monitor, RecordKind kind, Time until) {
    Journal *journal = &monitor->journal;
    Record passage = {kind, {[PASSAGE_UNTIL] = until}, {0}};
    keep_within_limit(monitor, 0);
    for (size_t i = 0; i < monitor->room.machines.count; i++) {
        const Machine *machine = monitor->room.machines.items[i];
        passage.numbers[PASSAGE_OBSERVED] |= (uint64_t)(machine->observe != NULL) << i;
        passage.numbers[PASSAGE_STEPPED] |= (uint64_t)machine->stepped << i;
        monitor->targets.items[i]->looks = 0;
    }
    if (kind != RECORD_RUN || until <= monitor->room.clock.now ||
        passage.numbers[PASSAGE_OBSERVED] != journal->passage.numbers[PASSAGE_OBSERVED] ||
        passage.numbers[PASSAGE_STEPPED] != journal->passage.numbers[PASSAGE_STEPPED]) {
        flush(journal);
    }
    journal->passage = passage;
    journal->extensible = true;
}

RoomOutcome journal_run(Monitor *monitor, Time until) {
    const Time whole = monitor->room.clock.now + JOURNAL_SLICE;
    open_passage(monitor, RECORD_RUN, MINIMUM(until, whole));
    const RoomOutcome outcome = room_run(&monitor->room, MINIMUM(until, whole));
    if (outcome != ROOM_TIME_UP || until < whole || monitor->room.paused) {
        flush(&monitor->journal);
    }
    return outcome;
}

void journal_wait(Monitor *monitor, Time until) {
    open_passage(monitor, RECORD_WAIT, until);
    room_catch_up(&monitor->room, until);
    flush(&monitor->journal);
}

static void note_pause(Monitor *monitor, uint64_t cause, uint64_t at, uint64_t looks) {
    const uint64_t *awaited = monitor->journal.replayed.numbers;
    uint64_t *noted = monitor->journal.passage.numbers;
    monitor->room.paused |= awaited[PASSAGE_PAUSED_BY] == cause &&
                            at >= awaited[PASSAGE_PAUSED_AT] && looks >= awaited[PASSAGE_LOOKS];
    if (monitor->room.paused && noted[PASSAGE_PAUSED_BY] == PAUSE_NONE) {
        noted[PASSAGE_PAUSED_BY] = cause;
        noted[PASSAGE_PAUSED_AT] = at;
        noted[PASSAGE_LOOKS] = looks;
    }
}

void journal_note_look(Target *target) {
    const Time now = target->machine->now;
    target->looks = now == target->looked_at ? target->looks + 1 : 1;
    target->looked_at = now;
    note_pause(target->monitor, PAUSE_MACHINE + target->index, now, target->looks);
}

void journal_note_screen(Monitor *monitor, size_t length) {
    monitor->journal.shown += length;
    note_pause(monitor, PAUSE_SCREEN, monitor->journal.shown, 0);
}

void journal_press(Monitor *monitor, size_t keyboard, uint8_t key, bool from_queue) {
    const Keyboard *pressed = monitor->room.keyboards.items[keyboard];
    Target *target = monitor_target_of(monitor, pressed->unit->machine);
    add(&monitor->journal, &(Record){RECORD_KEY, {keyboard, key, from_queue}, {0}});
    target->next_key += from_queue && target->next_key < target->typed.size;
    pressed->press(pressed->unit, key);
}

void journal_queue(Target *target, Span keys, bool afresh) {
    add(&target->monitor->journal, &(Record){RECORD_QUEUE, {target->index, afresh}, keys});
    target->next_key = afresh ? target->typed.size : target->next_key;
    buffer_append(&target->typed, keys.text, keys.length);
}

void journal_tell(Monitor *monitor, size_t contact, const HostEvent *event) {
    const Contact *told = monitor->room.contacts.items[contact];
    keep_within_limit(monitor, event->data.length);
    add(&monitor->journal,
        &(Record){RECORD_NEWS, {contact, event->kind, event->number}, event->data});
    told->hear(told->unit, event);
}

void journal_start(Target *target, bool resuming) {
    add(&target->monitor->journal, &(Record){RECORD_START, {target->index, resuming}, {0}});
    target->machine->type->start(target->machine, NULL);
    if (resuming) {
        machine_resume(target->machine);
    }
}

void journal_clear_failure(Target *target) {
    add(&target->monitor->journal, &(Record){RECORD_REPORTED, {target->index}, {0}});
    target->machine->failed = false;
}

Script journal_take_afterwards(Monitor *monitor) {
    const Script lines = monitor->afterwards;
    if (lines.count > 0) {
        add(&monitor->journal, &(Record){.kind = RECORD_AFTERWARDS});
    }
    monitor->afterwards = (Script){0};
    return lines;
}

void journal_note_command(Monitor *monitor, const Line *line, size_t files) {
    Buffer words = buffer_make(monitor->arena);
    for (size_t i = 0; i < line->words.count; i++) {
        const Word *word = &line->words.items[i];
        buffer_append_text(&words, word->name == NULL ? "" : word->name);
        buffer_append_byte(&words, '\0');
        buffer_append(&words, word->text, strlen(word->text) + 1);
    }
    add(&monitor->journal, &(Record){RECORD_COMMAND, {files}, buffer_span(&words)});
}
