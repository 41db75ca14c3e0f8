/* From a snapshot to a room: first every field, then the events, then the checks, and last what
 * follows from the fields. */
#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/table.h"
#include "sim/core/snapshot_layout.h"

typedef struct DueEvent {
    Event *event;
    Time remaining;
    uint32_t order;
    size_t met; /* after so many others, which settles a tie on every host alike */
} DueEvent;

/* An object whose table has hooks. */
typedef struct Visit {
    const char *part;
    Span path;
    const StateTable *table;
    void *object;
} Visit;

typedef struct Applier {
    const Snapshot *snapshot;
    Room *room;
    Buffer *problem;
    Arena arena;
    Clock created; /* as it was in the fresh room */
    const char *part;
    Table fields; /* of that part */
    FieldPath path;
    VECTOR(DueEvent) events;
    VECTOR(Visit) visits;
} Applier;

static bool refuse(const Applier *applier, const char *format, ...) PRINTF_LIKE(2, 3);

static bool refuse(const Applier *applier, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_printf(applier->problem, "in %s, %.*s ", applier->part, (int)applier->path.length,
                  applier->path.text);
    buffer_vprintf(applier->problem, format, arguments);
    va_end(arguments);
    return false;
}

/* Good up to the end of that page. */
static const uint8_t *bytes_at(const Applier *applier, const StoredField *stored, size_t offset) {
    if (stored->bytes != NULL) {
        return stored->bytes + offset;
    }
    const Page *directory =
        applier->snapshot->directories[stored->first_directory + offset / DIRECTORY_BYTES];
    return layout_bytes_of(layout_page_in(directory, offset % DIRECTORY_BYTES / PAGE_BYTES)) +
           offset % PAGE_BYTES;
}

static void store(void *to, size_t width, uint64_t value) {
    if (width == 1) {
        *(uint8_t *)to = (uint8_t)value;
    } else if (width == 2) {
        *(uint16_t *)to = (uint16_t)value;
    } else if (width == 4) {
        *(uint32_t *)to = (uint32_t)value;
    } else {
        *(uint64_t *)to = value;
    }
}

/* Fewer numbers than there is room for will do, so that an array may grow in a later release. */
static bool decode(const Applier *applier, const StoredField *stored, Numbers to, uint64_t most) {
    const size_t count = stored->size / stored->width;
    if (count > to.count || (count == 0 && to.count > 0)) {
        return refuse(applier, "has %zu numbers, not %zu", count, to.count);
    }
    most = MINIMUM(most, UINT64_MAX >> (64 - 8 * to.width));
    if (stored->width == 1 && to.stride == 1 && most == UINT8_MAX) {
        for (size_t i = 0; i < count; i += PAGE_BYTES) {
            memcpy(to.data + i, bytes_at(applier, stored, i), MINIMUM(count - i, PAGE_BYTES));
        }
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        const uint64_t value =
            bytes_load(bytes_at(applier, stored, i * stored->width), stored->width);
        if (value > most) {
            return refuse(applier, "holds %" PRIu64 ", and may hold at most %" PRIu64, value, most);
        }
        store(to.data + i * to.stride, to.width, value);
    }
    return true;
}

static bool decode_number(const Applier *applier, const StoredField *stored, uint64_t most,
                          uint64_t *number) {
    return decode(applier, stored, (Numbers){(uint8_t *)number, 1, sizeof *number, sizeof *number},
                  most);
}

static bool decode_text(const Applier *applier, const StoredField *stored, const char **text) {
    *text = NULL;
    if (stored->size == 0) {
        return true;
    }
    char *copy = arena_allocate(applier->room->arena, stored->size);
    *text = copy;
    return decode(applier, stored, (Numbers){(uint8_t *)copy, stored->size, 1, 1}, UINT8_MAX) &&
           (strnlen(copy, stored->size) == stored->size - 1 || refuse(applier, "is no text"));
}

static bool load_text(const Applier *applier, const StateField *field, const StoredField *stored,
                      void *object) {
    void *member = (uint8_t *)object + field->offset;
    const char *text = NULL;
    if (!decode_text(applier, stored, &text)) {
        return false;
    }
    if (field->kind == STATE_KIND_NAME) {
        return field->set_name(object, text) || refuse(applier, "names nothing that is known");
    }
    if (field->kind == STATE_KIND_STRING) {
        memcpy(member, &text, sizeof text);
    } else if (text != NULL && stored->size <= field->size) {
        strncpy(member, text, field->size);
    } else {
        return refuse(applier, "is no text of under %zu characters", field->size);
    }
    return true;
}

static uint8_t *renew_vector(const Applier *applier, const StateField *field, void *member,
                             size_t count) {
    const AnyVector vector = {
        count == 0 ? NULL : arena_allocate(applier->room->arena, count * field->stride), count,
        count};
    memcpy(member, &vector, sizeof vector);
    return vector.items;
}

static bool load_numbers(const Applier *applier, const StateField *field, const StoredField *stored,
                         void *object) {
    void *member = (uint8_t *)object + field->offset;
    const size_t count = stored->size / stored->width;
    const size_t items =
        field->kind == STATE_KIND_VECTOR ? count / (field->stride / field->width) : count;
    if (field->limit != 0 && items > field->limit) {
        return refuse(applier, "is %zu long, and may be at most %zu", items, field->limit);
    }
    if (field->kind == STATE_KIND_BUFFER) {
        Buffer *buffer = member;
        buffer->size = 0;
        buffer_extend(buffer, count);
    } else if (field->kind == STATE_KIND_VECTOR) {
        renew_vector(applier, field, member, items);
    } else if (field->kind == STATE_KIND_STORAGE && count != field->length(object)) {
        return refuse(applier, "has %zu numbers, not %zu", count, field->length(object));
    }
    return decode(applier, stored, layout_numbers_of(field, object), field->most);
}

static bool load_table(Applier *applier, const StateTable *table, void *object);

/* Each item has had a field at least, so a small file cannot ask for many. */
static bool load_list(Applier *applier, const StateField *field, const StoredField *stored,
                      void *object) {
    const size_t length = applier->path.length;
    const size_t most = MINIMUM(applier->fields.count, field->limit != 0 ? field->limit : SIZE_MAX);
    uint64_t count = 0;
    if (!decode_number(applier, stored, most, &count)) {
        return false;
    }
    uint8_t *items = renew_vector(applier, field, (uint8_t *)object + field->offset, (size_t)count);
    for (size_t i = 0; i < count; i++) {
        void *item = items + i * field->stride;
        if (field->make_item != NULL) {
            void *made = field->make_item(object);
            memcpy(item, &made, sizeof made);
            item = made;
        }
        layout_enter_item(&applier->path, i);
        if (!load_table(applier, field->table, item)) {
            return false;
        }
        applier->path.length = length;
    }
    return true;
}

static bool load_event(Applier *applier, Event *event) {
    applier->created.queue = applier->room->clock.queue;
    StoredEvent stored = layout_describe_event(&applier->created, event);
    if (!load_table(applier, &layout_of_event, &stored)) {
        return false;
    }
    if (stored.remaining > STATE_LATEST - applier->room->clock.now) {
        return refuse(applier, "is due after the end of time");
    }
    clock_cancel(&applier->room->clock, event);
    event->background = stored.background;
    event->expires_in = stored.expires_in;
    if (stored.scheduled) {
        const DueEvent due = {event, stored.remaining, stored.order, applier->events.count};
        VECTOR_PUSH(&applier->arena, &applier->events, due);
    }
    return true;
}

static bool load_stored(Applier *applier, const StateField *field, const StoredField *stored,
                        void *object) {
    uint64_t index = 0;
    switch (field->kind) {
    case STATE_KIND_TEXT:
    case STATE_KIND_STRING:
    case STATE_KIND_NAME:
        return load_text(applier, field, stored, object);
    case STATE_KIND_INDEX:
        return decode_number(applier, stored, UINT64_MAX, &index) &&
               (field->set_index(object, index) ||
                refuse(applier, "holds %" PRIu64 ", which stands for nothing", index));
    case STATE_KIND_LIST:
        return load_list(applier, field, stored, object);
    default:
        return load_numbers(applier, field, stored, object);
    }
}

static bool load_field(Applier *applier, const StateField *field, void *object) {
    void *member = (uint8_t *)object + field->offset;
    if (field->kind == STATE_KIND_EVENT) {
        return load_event(applier, member);
    }
    if (field->kind == STATE_KIND_STRUCT || field->kind == STATE_KIND_POINTED) {
        return load_table(applier, field->table,
                          field->kind == STATE_KIND_STRUCT ? member : layout_pointer_at(member));
    }
    const StoredField *stored =
        table_find(&applier->fields, (Span){applier->path.text, applier->path.length});
    return stored == NULL || load_stored(applier, field, stored, object);
}

static bool load_table(Applier *applier, const StateTable *table, void *object) {
    if (table == NULL) {
        return true;
    }
    const size_t length = applier->path.length;
    for (const StateField *field = table->fields; field->kind != STATE_KIND_END; field++) {
        layout_enter(&applier->path, field);
        if (!load_field(applier, field, object)) {
            return false;
        }
        applier->path.length = length;
    }
    if (table->check != NULL || table->loaded != NULL) {
        const Span path = {arena_copy(&applier->arena, applier->path.text, length), length};
        VECTOR_PUSH(&applier->arena, &applier->visits, (Visit){applier->part, path, table, object});
    }
    return true;
}

/* A name that comes twice is damage, or else a mistake in the tables. */
static bool index_fields(Applier *applier) {
    Span parts = applier->snapshot->parts;
    StoredPart part;
    StoredField field;
    applier->fields = table_make(&applier->arena);
    while (layout_take_part(&parts, &part)) {
        const bool ours = span_equals(part.name, applier->part);
        while (ours && layout_take_field(&part.fields, &field)) {
            if (table_find(&applier->fields, field.name) != NULL) {
                applier->path.length = field.name.length;
                memcpy(applier->path.text, field.name.text, field.name.length);
                return refuse(applier, "is given twice");
            }
            StoredField *kept = ARENA_NEW(&applier->arena, StoredField);
            *kept = field;
            table_set(&applier->fields, field.name, kept);
        }
    }
    return true;
}

static bool load_parts(Applier *applier) {
    for (size_t i = 0; i <= applier->room->parts.count; i++) {
        const StatePart part = layout_part_of(applier->room, i);
        applier->part = part.name;
        if (!index_fields(applier) || !load_table(applier, part.common, part.object) ||
            !load_table(applier, part.own, part.object)) {
            return false;
        }
    }
    return true;
}

static int compare_events(const void *left, const void *right) {
    const DueEvent *a = left;
    const DueEvent *b = right;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : (a->met > b->met) - (a->met < b->met);
}

static void schedule_events(Applier *applier) {
    if (applier->events.count > 0) {
        qsort(applier->events.items, applier->events.count, sizeof(DueEvent), compare_events);
    }
    for (size_t i = 0; i < applier->events.count; i++) {
        const DueEvent *due = &applier->events.items[i];
        clock_schedule(&applier->room->clock, due->event, due->remaining);
    }
}

static bool run_hooks(const Applier *applier) {
    for (size_t i = 0; i < applier->visits.count; i++) {
        const Visit *visit = &applier->visits.items[i];
        const char *name = visit->table->check == NULL ? NULL : visit->table->check(visit->object);
        if (name != NULL) {
            buffer_printf(applier->problem, "in %s, %.*s%s%s does not agree with the rest",
                          visit->part, SPAN_PRINTF(visit->path), visit->path.length > 0 ? "." : "",
                          name);
            return false;
        }
    }
    for (size_t i = 0; i < applier->visits.count; i++) {
        const Visit *visit = &applier->visits.items[i];
        if (visit->table->loaded != NULL) {
            visit->table->loaded(visit->object);
        }
    }
    return true;
}

bool snapshot_apply(const Snapshot *snapshot, Room *fresh, Buffer *problem) {
    Applier applier = {snapshot, fresh, problem, page_pool_temporary_arena(snapshot->pool),
                       .created = fresh->clock};
    bool good = load_parts(&applier);
    if (good) {
        schedule_events(&applier);
        good = run_hooks(&applier);
    }
    arena_release(&applier.arena);
    return good;
}
