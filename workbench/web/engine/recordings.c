#include "workbench/web/engine/recordings.h"

#include "workbench/web/engine/legend.h"

enum {
    KEPT_CHANGES = 50000, /* at least; they are cut down to this from twice as many */
};

typedef struct Recording {
    const char *name;
    const char *source;
    TraceKind kind;
    const Interface *interface; /* NULL for a display */
    VECTOR(Change) changes;
    VECTOR(const char *) reports;
    size_t present;   /* so many are known to have come to pass */
    double doubtful;  /* and some of those at this time may have too */
    uint64_t dropped; /* from the front */
    size_t sent;
} Recording;

struct Recordings {
    Arena *arena;
    VECTOR(Recording) each;
    Recording *last;         /* that has had a sample, */
    const char *last_source; /* as the present site has that name; or NULL */
};

static const Change at_rest = {.out = SAMPLE_UNDRIVEN, .in = SAMPLE_UNDRIVEN};

Recordings *recordings_make(Arena *arena) {
    Recordings *all = ARENA_NEW(arena, Recordings);
    all->arena = arena;
    return all;
}

static Recording *find_or_add(Recordings *all, const Sample *sample) {
    for (size_t i = 0; i < all->each.count; i++) {
        Recording *recording = &all->each.items[i];
        if (recording->kind == sample->kind && strcmp(recording->source, sample->source) == 0) {
            return recording;
        }
    }
    const Interface *interface = interfaces_of_kind(sample->kind);
    VECTOR_PUSH(all->arena, &all->each,
                (Recording){arena_printf(all->arena, "%s %s", sample->source,
                                         interface == NULL ? "display" : interface->name),
                            arena_printf(all->arena, "%s", sample->source), sample->kind, interface,
                            .doubtful = -1});
    return &VECTOR_LAST(&all->each);
}

static Recording *recording_of(Recordings *all, const Sample *sample) {
    if (sample->source != all->last_source || sample->kind != all->last->kind) {
        all->last = find_or_add(all, sample);
        all->last_source = sample->source;
    }
    return all->last;
}

static void cut(Recording *recording, size_t count) {
    recording->changes.count = count;
    recording->present = count;
    recording->sent = MINIMUM(recording->sent, count);
}

static void drop_oldest(Recording *recording) {
    memcpy(recording->changes.items, recording->changes.items + KEPT_CHANGES,
           KEPT_CHANGES * sizeof(Change));
    recording->dropped += KEPT_CHANGES;
    recording->sent -= MINIMUM(recording->sent, (size_t)KEPT_CHANGES);
    cut(recording, KEPT_CHANGES);
}

static uint8_t number_of_report(Recordings *all, Recording *recording, const char *report) {
    size_t i = 0;
    while (i < recording->reports.count && recording->reports.items[i] != report) {
        i++;
    }
    if (i == recording->reports.count) {
        VECTOR_PUSH(all->arena, &recording->reports, report);
    }
    return (uint8_t)(i + 1);
}

static bool stands_alike(const Change *one, const Change *other) {
    return one->lines == other->lines && one->out == other->out && one->in == other->in;
}

static bool is_same(const Change *one, const Change *other) {
    return stands_alike(one, other) && one->time == other->time && one->report == other->report;
}

/* Passes over those that had come before the room was halted, in that very instant. */
static void settle_doubt(Recording *recording, const Change *change) {
    while (recording->present < recording->changes.count &&
           recording->changes.items[recording->present].time <= recording->doubtful &&
           !is_same(&recording->changes.items[recording->present], change)) {
        recording->present++;
    }
    recording->doubtful = -1;
}

void recordings_add(Recordings *all, const Sample *sample) {
    Recording *recording = recording_of(all, sample);
    Change change = {
        (double)sample->time, sample->lines, sample->out, sample->in,
        .report = sample->report == NULL ? 0 : number_of_report(all, recording, sample->report)};
    if (recording->doubtful >= 0) {
        settle_doubt(recording, &change);
    }
    const Change *last =
        recording->present == 0 ? &at_rest : &recording->changes.items[recording->present - 1];
    if (recording->interface != NULL && change.report == 0 && stands_alike(last, &change)) {
        return;
    }
    if (recording->present < recording->changes.count &&
        is_same(&recording->changes.items[recording->present], &change)) {
        recording->present++;
        return;
    }
    if (sample->kind == TRACE_TAGS) {
        legend_read_buses(last, &change);
    }
    cut(recording, recording->present);
    VECTOR_PUSH(all->arena, &recording->changes, change);
    if (++recording->present == 2 * (size_t)KEPT_CHANGES) {
        drop_oldest(recording);
    }
}

void recordings_go_back(Recordings *all, Time now) {
    all->last_source = NULL;
    for (size_t i = 0; i < all->each.count; i++) {
        Recording *recording = &all->each.items[i];
        recording->doubtful = (double)now;
        while (recording->present > 0 &&
               recording->changes.items[recording->present - 1].time >= recording->doubtful) {
            recording->present--;
        }
    }
}

/* The first change after those that have surely come, or may have. */
static size_t first_to_come(const Recording *recording, double doubtful) {
    size_t first = recording->present;
    while (first < recording->changes.count && recording->changes.items[first].time <= doubtful) {
        first++;
    }
    return first;
}

void recordings_catch_up(Recordings *all, Time now) {
    for (size_t i = 0; i < all->each.count; i++) {
        Recording *recording = &all->each.items[i];
        const size_t first = first_to_come(recording, recording->doubtful);
        if (first < recording->changes.count &&
            recording->changes.items[first].time < (double)now) {
            cut(recording, first);
        }
    }
}

void recordings_drop_future(Recordings *all, Time now) {
    for (size_t i = 0; i < all->each.count; i++) {
        cut(&all->each.items[i], first_to_come(&all->each.items[i], (double)now));
    }
}

void recordings_clear(Recordings *all) {
    for (size_t i = 0; i < all->each.count; i++) {
        cut(&all->each.items[i], 0);
    }
}

json_t *recordings_list(const Recordings *all, Stage *stage) {
    json_t *list = json_array();
    for (size_t i = 0; i < all->each.count; i++) {
        const Recording *recording = &all->each.items[i];
        json_array_append_new(
            list, json_pack("{so ss*}", "name", stage_text(stage, recording->name), "title",
                            recording->interface == NULL ? NULL : recording->interface->title));
    }
    return list;
}

/* A fast run drops most changes unseen, so their roles are read only here. */
static json_t *take(Recording *recording, Stage *stage, bool afresh) {
    const size_t from = afresh ? 0 : recording->sent;
    json_t *reports = json_array();
    Change *changes = recording->changes.items;
    for (size_t i = from; recording->interface != NULL && i < recording->changes.count; i++) {
        const Change *first = recording->dropped == 0 ? &at_rest : changes;
        legend_read_roles(recording->interface, i == 0 ? first : &changes[i - 1], &changes[i]);
    }
    for (size_t i = 0; i < recording->reports.count; i++) {
        json_array_append_new(reports, json_string(recording->reports.items[i]));
    }
    recording->sent = recording->changes.count;
    return json_pack(
        "{so sI sI s[II] so so*}", "name", stage_text(stage, recording->name), "dropped",
        (json_int_t)recording->dropped, "kept", (json_int_t)from, "added",
        (json_int_t)(uintptr_t)(changes + from),
        (json_int_t)(uintptr_t)(changes + recording->changes.count), "reports", reports, "legend",
        afresh && recording->interface != NULL ? legend_describe(stage, recording->interface)
                                               : NULL);
}

json_t *recordings_take(Recordings *all, Stage *stage, const char *name, bool afresh) {
    for (size_t i = 0; i < all->each.count; i++) {
        if (strcmp(all->each.items[i].name, name) == 0) {
            return take(&all->each.items[i], stage, afresh);
        }
    }
    return NULL;
}
