#include "sim/core/snapshot_layout.h"

#include <stdio.h>

#include "lib/base/bytes.h"

static size_t block_size(size_t directory_count, size_t parts_size) {
    return sizeof(Snapshot) + directory_count * sizeof(Page *) + parts_size;
}

Snapshot *layout_assemble(PagePool *pool, const PageScratch *scratch) {
    const Span directories = buffer_span(&scratch->directories);
    const Span parts = buffer_span(&scratch->parts);
    const size_t count = directories.length / sizeof(Page *);
    Snapshot *snapshot = page_pool_take_block(pool, block_size(count, parts.length));
    const char *text = memcpy(snapshot->directories + count, parts.text, parts.length);
    *snapshot = (Snapshot){pool, true, {text, parts.length}, count};
    memcpy(snapshot->directories, directories.text, directories.length);
    return snapshot;
}

void snapshot_release(Snapshot *snapshot) {
    for (size_t i = 0; i < snapshot->directory_count; i++) {
        page_pool_drop_directory(snapshot->pool, snapshot->directories[i]);
    }
    page_pool_drop_block(snapshot->pool, snapshot, snapshot_overhead(snapshot));
}

bool snapshot_is_complete(const Snapshot *snapshot) {
    return snapshot->complete;
}

size_t snapshot_overhead(const Snapshot *snapshot) {
    return page_pool_block_size(block_size(snapshot->directory_count, snapshot->parts.length));
}

size_t snapshot_size(const Snapshot *snapshot) {
    size_t pages = 0;
    for (size_t i = 0; i < snapshot->directory_count; i++) {
        const Page *directory = snapshot->directories[i];
        pages += directory != NULL;
        for (size_t j = 0; directory != NULL && j < DIRECTORY_PAGES; j++) {
            pages += directory->pages[j] != NULL;
        }
    }
    return snapshot_overhead(snapshot) + pages * sizeof(Page);
}

bool layout_take_bytes(Span *rest, size_t size, Span *bytes) {
    *bytes = span_slice(*rest, 0, size);
    *rest = span_slice(*rest, size, SIZE_MAX);
    return bytes->length == size;
}

bool layout_take_number(Span *rest, size_t width, size_t *number) {
    Span bytes;
    const bool whole = layout_take_bytes(rest, width, &bytes);
    *number = (size_t)bytes_load((const uint8_t *)bytes.text, bytes.length);
    return whole;
}

static bool take_counted(Span *rest, size_t width, Span *bytes) {
    size_t size = 0;
    return layout_take_number(rest, width, &size) && layout_take_bytes(rest, size, bytes);
}

bool layout_take_part(Span *rest, StoredPart *part) {
    return take_counted(rest, LAYOUT_WORD, &part->name) &&
           take_counted(rest, LAYOUT_WORD, &part->fields);
}

bool layout_take_field(Span *rest, StoredField *field) {
    size_t form = 0;
    *field = (StoredField){0};
    if (!take_counted(rest, 1, &field->name) || !layout_take_number(rest, 1, &form) ||
        !layout_take_number(rest, LAYOUT_WORD, &field->size)) {
        return false;
    }
    field->width = form & ~(size_t)LAYOUT_PAGED;
    if (field->width == 0 || sizeof(uint64_t) % field->width != 0 ||
        field->size % field->width != 0) {
        return false;
    }
    if ((form & LAYOUT_PAGED) != 0) {
        return layout_take_number(rest, LAYOUT_WORD, &field->first_directory);
    }
    Span bytes;
    field->bytes = (const uint8_t *)rest->text;
    return layout_take_bytes(rest, field->size, &bytes);
}

const uint8_t *layout_bytes_of(const Page *page) {
    static const uint8_t zeros[PAGE_BYTES];
    return page == NULL ? zeros : page->bytes;
}

static void enter(FieldPath *path, const char *name) {
    if (path->length > 0 && path->length < sizeof path->text && name[0] != '\0') {
        path->text[path->length++] = '.';
    }
    const size_t length = strnlen(name, sizeof path->text - path->length);
    memcpy(path->text + path->length, name, length);
    path->length += length;
}

void layout_enter(FieldPath *path, const StateField *field) {
    enter(path, field->name != NULL ? field->name : field->member);
}

void layout_enter_item(FieldPath *path, size_t index) {
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", index);
    enter(path, digits);
}

Numbers layout_numbers_of(const StateField *field, void *object) {
    void *member = (uint8_t *)object + field->offset;
    const size_t width = field->width != 0 ? field->width : field->size;
    if (field->kind == STATE_KIND_STORAGE) {
        return (Numbers){layout_pointer_at(member), field->length(object), width, width};
    }
    if (field->kind == STATE_KIND_BUFFER) {
        const Buffer *buffer = member;
        return (Numbers){buffer->data, buffer->size, 1, 1};
    }
    if (field->kind == STATE_KIND_VECTOR) {
        AnyVector vector;
        memcpy(&vector, member, sizeof vector);
        return (Numbers){vector.items, vector.count * (field->stride / width), width, width};
    }
    const size_t stride = field->stride != 0 ? field->stride : width;
    return (Numbers){member, field->width == 0 ? 1 : field->size / stride, width, stride};
}

static const StateField event_fields[] = {
    STATE_FLAG(StoredEvent, scheduled),
    STATE_TIME(StoredEvent, remaining),
    STATE_NUMBER(StoredEvent, order, UINT32_MAX),
    STATE_FLAG(StoredEvent, background),
    STATE_NUMBER(StoredEvent, expires_in, STATE_LATEST / 2),
    {0},
};

const StateTable layout_of_event = {.fields = event_fields};

StoredEvent layout_describe_event(const Clock *clock, const Event *event) {
    StoredEvent stored = {event->scheduled, 0, 0, event->background, event->expires_in};
    if (event->scheduled) {
        stored.remaining = MAXIMUM(event->time, clock->now) - clock->now;
        for (const Event *before = clock->queue; before != event; before = before->next) {
            stored.order++;
        }
    }
    return stored;
}
