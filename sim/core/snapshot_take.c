/* From a room to a snapshot. */
#include "lib/base/bytes.h"
#include "sim/core/snapshot_layout.h"

enum {
    LARGEST_UNPAGED = PAGE_BYTES / 2,
};

typedef struct Taker {
    PagePool *pool;
    PageScratch *scratch;
    const Clock *clock;
    const Snapshot *previous;
    bool thorough;
    const char *part;
    FieldPath path;
    size_t events; /* that are scheduled, and have been met */
} Taker;

static ALWAYS_INLINE void encode_as(uint8_t *restrict to, const uint8_t *restrict from,
                                    size_t width, size_t stride, size_t count) {
    for (size_t i = 0; i < count; i++, from += stride, to += width) {
        const uint64_t value = width == 1   ? *from
                               : width == 2 ? *(const uint16_t *)from
                               : width == 4 ? *(const uint32_t *)from
                                            : *(const uint64_t *)from;
        if (width == 1) {
            *to = (uint8_t)value;
        } else if (width == 2) {
            bytes_store16(to, (uint16_t)value);
        } else if (width == 4) {
            bytes_store32(to, (uint32_t)value);
        } else {
            bytes_store64(to, value);
        }
    }
}

/* The whole pages of the machines' storage are spelled out, for the compiler to make fast. */
static void encode(uint8_t *to, const Numbers *source, size_t first, size_t count) {
    const uint8_t *from = source->data + first * source->stride;
    const bool page = count * source->width == PAGE_BYTES;
    if (source->stride == 1) {
        memcpy(to, from, count);
    } else if (page && source->width == 2 && source->stride == 2) {
        encode_as(to, from, 2, 2, PAGE_BYTES / 2);
    } else if (page && source->width == 2 && source->stride == 8) {
        encode_as(to, from, 2, 8, PAGE_BYTES / 2);
    } else if (page && source->width == 4 && source->stride == 4) {
        encode_as(to, from, 4, 4, PAGE_BYTES / 4);
    } else {
        encode_as(to, from, source->width, source->stride, count);
    }
}

/* Gives `old`, NULL or a new page; only the last has been counted as referred to. */
static Page *take_page(PagePool *pool, const Numbers *source, size_t start, Page *old) {
    const size_t size = MINIMUM(source->count * source->width - start, PAGE_BYTES);
    uint8_t encoded[PAGE_BYTES];
    const uint8_t *bytes = encoded;
    if (size == PAGE_BYTES && source->stride == 1) {
        bytes = source->data + start;
    } else {
        encode(encoded, source, start / source->width, size / source->width);
        memset(encoded + size, 0, PAGE_BYTES - size);
    }
    if (old != NULL && memcmp(bytes, old->bytes, PAGE_BYTES) == 0) {
        return old;
    }
    if (memcmp(bytes, layout_bytes_of(NULL), PAGE_BYTES) == 0) {
        return NULL;
    }
    Page *page = page_pool_take(pool);
    memcpy(page->bytes, bytes, PAGE_BYTES);
    return page;
}

/* What may differ from the last snapshot: the bytes that were noted, and all from `tail` on. */
typedef struct Doubt {
    StateChanges noted;
    size_t tail;
} Doubt;

static bool is_in_doubt(const Doubt *doubt, size_t start, size_t size) {
    return start + size > doubt->tail ||
           (start < doubt->noted.end && start + size > doubt->noted.start);
}

static Page *take_directory(PagePool *pool, const Numbers *source, const Doubt *doubt, size_t start,
                            Page *old) {
    if (!is_in_doubt(doubt, start, DIRECTORY_BYTES)) {
        return page_pool_share(old);
    }
    const size_t size = source->count * source->width;
    Page *pages[DIRECTORY_PAGES];
    bool same = true;
    bool empty = true;
    for (size_t i = 0; i < DIRECTORY_PAGES; i++, start += PAGE_BYTES) {
        Page *before = layout_page_in(old, i);
        pages[i] = start >= size                           ? NULL
                   : is_in_doubt(doubt, start, PAGE_BYTES) ? take_page(pool, source, start, before)
                                                           : before;
        same &= pages[i] == before;
        empty &= pages[i] == NULL;
    }
    if (same || empty) {
        return empty ? NULL : page_pool_share(old);
    }
    Page *directory = page_pool_take(pool);
    for (size_t i = 0; i < DIRECTORY_PAGES; i++) {
        directory->pages[i] =
            pages[i] == layout_page_in(old, i) ? page_pool_share(pages[i]) : pages[i];
    }
    return directory;
}

/* The field as the last snapshot has it in pages; else one with no size. */
static StoredField find_previous(const Taker *taker, size_t width) {
    Span parts = taker->previous == NULL ? span_of("") : taker->previous->parts;
    StoredPart part;
    StoredField field;
    while (layout_take_part(&parts, &part)) {
        const bool ours = span_equals(part.name, taker->part);
        while (ours && layout_take_field(&part.fields, &field)) {
            if (field.bytes == NULL && field.width == width &&
                field.name.length == taker->path.length &&
                memcmp(field.name.text, taker->path.text, field.name.length) == 0) {
                return field;
            }
        }
    }
    return (StoredField){0};
}

static void take_pages(Taker *taker, const Numbers *source, const StateChanges *changes) {
    const size_t size = source->count * source->width;
    const StoredField old = find_previous(taker, source->width);
    Doubt doubt = {0};
    if (changes != NULL && !taker->thorough) {
        doubt.noted = *changes;
        doubt.tail = old.size == size ? SIZE_MAX : MINIMUM(old.size, size);
    }
    for (size_t i = 0; i < layout_directories_of(size); i++) {
        Page *before = i < layout_directories_of(old.size)
                           ? taker->previous->directories[old.first_directory + i]
                           : NULL;
        Page *directory = take_directory(taker->pool, source, &doubt, i * DIRECTORY_BYTES, before);
        buffer_append(&taker->scratch->directories, &directory, sizeof(Page *));
    }
}

static void put_field(Taker *taker, const Numbers *source, const StateChanges *changes) {
    const size_t size = source->count * source->width;
    const bool paged = size > LARGEST_UNPAGED;
    const size_t length = taker->path.length;
    uint8_t *at = buffer_extend(&taker->scratch->parts,
                                1 + length + 1 + LAYOUT_WORD + (paged ? LAYOUT_WORD : size));
    *at++ = (uint8_t)length;
    memcpy(at, taker->path.text, length);
    at += length;
    *at++ = (uint8_t)(source->width | (paged ? LAYOUT_PAGED : 0));
    bytes_store32(at, (uint32_t)size);
    at += LAYOUT_WORD;
    if (paged) {
        bytes_store32(at, (uint32_t)(taker->scratch->directories.size / sizeof(Page *)));
        take_pages(taker, source, changes);
    } else if (size > 0) {
        encode(at, source, 0, source->count);
    }
}

static void put_number(Taker *taker, uint64_t number) {
    const Numbers source = {(uint8_t *)&number, 1, sizeof number, sizeof number};
    put_field(taker, &source, NULL);
}

/* With its NUL, so that NULL differs from an empty text. */
static void put_text(Taker *taker, const char *text) {
    const Numbers source = {(uint8_t *)text, text == NULL ? 0 : strlen(text) + 1, 1, 1};
    put_field(taker, &source, NULL);
}

static void take_numbers(Taker *taker, const StateField *field, void *object) {
    const Numbers source = layout_numbers_of(field, object);
    StateChanges *changes =
        field->changes == 0 ? NULL : (StateChanges *)((uint8_t *)object + field->changes);
    const StateChanges none = {0};
    put_field(taker, &source, field->only_grows ? &none : changes);
    if (changes != NULL) {
        *changes = (StateChanges){0};
    }
}

static void take_table(Taker *taker, const StateTable *table, void *object);

static void take_list(Taker *taker, const StateField *field, const void *member) {
    const size_t length = taker->path.length;
    AnyVector list;
    memcpy(&list, member, sizeof list);
    put_number(taker, list.count);
    for (size_t i = 0; i < list.count; i++) {
        void *item = list.items + i * field->stride;
        layout_enter_item(&taker->path, i);
        take_table(taker, field->table, field->make_item != NULL ? layout_pointer_at(item) : item);
        taker->path.length = length;
    }
}

static void take_event(Taker *taker, const Event *event) {
    StoredEvent stored = layout_describe_event(taker->clock, event);
    taker->events += event->scheduled;
    take_table(taker, &layout_of_event, &stored);
}

static void take_field(Taker *taker, const StateField *field, void *object) {
    void *member = (uint8_t *)object + field->offset;
    switch (field->kind) {
    case STATE_KIND_TEXT:
        put_text(taker, member);
        break;
    case STATE_KIND_STRING:
        put_text(taker, layout_pointer_at(member));
        break;
    case STATE_KIND_NAME:
        put_text(taker, field->get_name(object));
        break;
    case STATE_KIND_INDEX:
        put_number(taker, field->get_index(object));
        break;
    case STATE_KIND_EVENT:
        take_event(taker, member);
        break;
    case STATE_KIND_STRUCT:
        take_table(taker, field->table, member);
        break;
    case STATE_KIND_POINTED:
        take_table(taker, field->table, layout_pointer_at(member));
        break;
    case STATE_KIND_LIST:
        take_list(taker, field, member);
        break;
    default:
        take_numbers(taker, field, object);
        break;
    }
}

static void take_table(Taker *taker, const StateTable *table, void *object) {
    if (table == NULL) {
        return;
    }
    const size_t length = taker->path.length;
    for (const StateField *field = table->fields; field->kind != STATE_KIND_END; field++) {
        layout_enter(&taker->path, field);
        take_field(taker, field, object);
        taker->path.length = length;
    }
}

static void take_part(Taker *taker, StatePart part) {
    Buffer *parts = &taker->scratch->parts;
    taker->part = part.name;
    buffer_append_big_endian(parts, LAYOUT_WORD, strlen(part.name));
    buffer_append_text(parts, part.name);
    buffer_extend(parts, LAYOUT_WORD);
    const size_t start = parts->size;
    take_table(taker, part.common, part.object);
    take_table(taker, part.own, part.object);
    bytes_store32(parts->data + start - LAYOUT_WORD, (uint32_t)(buffer_span(parts).length - start));
}

Snapshot *snapshot_take(PagePool *pool, Room *room, const Snapshot *previous, bool thorough) {
    Taker taker = {pool, page_pool_scratch(pool), &room->clock, previous, .thorough = thorough};
    for (size_t i = 0; i <= room->parts.count; i++) {
        take_part(&taker, layout_part_of(room, i));
    }
    size_t queued = 0;
    for (const Event *event = room->clock.queue; event != NULL; event = event->next) {
        queued++;
    }
    Snapshot *snapshot = layout_assemble(pool, taker.scratch);
    snapshot->complete = taker.events == queued;
    return snapshot;
}
