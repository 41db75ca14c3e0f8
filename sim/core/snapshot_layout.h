/* What the taking, the applying and the files of snapshots share. Numbers are big-endian.
 *
 *   part    name's length (4), name, size (4), fields
 *   field   name's length (1), name, width of a number (1), size (4), numbers
 *
 * With PAGED in its width, a field has in place of its numbers the index (4) of the first of its
 * directories, among the snapshot's. */
#ifndef ISERE_SIM_CORE_SNAPSHOT_LAYOUT_H
#define ISERE_SIM_CORE_SNAPSHOT_LAYOUT_H

#include "sim/core/snapshot.h"

enum {
    LAYOUT_WORD = 4,
    LAYOUT_PAGED = 0x80,
    LAYOUT_NAME_LIMIT = UINT8_MAX,
};

/* One block of the pool. */
struct Snapshot {
    PagePool *pool;
    bool complete;
    Span parts;
    size_t directory_count;
    Page *directories[];
};

typedef struct StoredPart {
    Span name;
    Span fields;
} StoredPart;

typedef struct StoredField {
    Span name;
    size_t width;
    size_t size;
    const uint8_t *bytes;   /* NULL if it is paged */
    size_t first_directory; /* then */
} StoredField;

/* Takes over the references to the directories. */
Snapshot *layout_assemble(PagePool *pool, const PageScratch *scratch);

/* Each takes its thing off the front of `rest`, and fails if that is not there or is malformed. */
bool layout_take_bytes(Span *rest, size_t size, Span *bytes);
bool layout_take_number(Span *rest, size_t width, size_t *number);
bool layout_take_part(Span *rest, StoredPart *part);
bool layout_take_field(Span *rest, StoredField *field);

static inline size_t layout_directories_of(size_t size) {
    return size / DIRECTORY_BYTES + (size % DIRECTORY_BYTES != 0);
}

/* A page's bytes, even if it is NULL. */
const uint8_t *layout_bytes_of(const Page *page);

static inline Page *layout_page_in(const Page *directory, size_t index) {
    return directory == NULL ? NULL : directory->pages[index];
}

/* The room's own part comes before those that were added to it. */
static inline StatePart layout_part_of(Room *room, size_t index) {
    return index == 0 ? (StatePart){STATE_ROOM_NAME, room, &state_of_room, NULL}
                      : room->parts.items[index - 1];
}

/* A field's name, after those of the structs that it lies in, with dots between. */
typedef struct FieldPath {
    char text[LAYOUT_NAME_LIMIT];
    size_t length; /* is set back, to leave a struct */
} FieldPath;

void layout_enter(FieldPath *path, const StateField *field);
void layout_enter_item(FieldPath *path, size_t index);

/* Where a row's numbers lie in the room. */
typedef struct Numbers {
    uint8_t *data;
    size_t count;
    size_t width;
    size_t stride;
} Numbers;

/* Of a row of numbers, storage, a buffer or a vector. */
Numbers layout_numbers_of(const StateField *field, void *object);

/* Any VECTOR, to be copied out of its member and back. */
typedef VECTOR(uint8_t) AnyVector;

static inline void *layout_pointer_at(const void *member) {
    void *pointer = NULL;
    memcpy(&pointer, member, sizeof pointer);
    return pointer;
}

/* An event is stored as a struct of these fields. */
typedef struct StoredEvent {
    bool scheduled;
    Time remaining;
    uint32_t order; /* in the queue */
    bool background;
    Time expires_in;
} StoredEvent;

extern const StateTable layout_of_event;

StoredEvent layout_describe_event(const Clock *clock, const Event *event);

#endif
