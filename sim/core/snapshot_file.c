/* Snapshots as bytes. Counts, sizes and numbers take four bytes, unless it says otherwise.
 *
 *   the count of pages, and each page, packed
 *   the count of directories, and each as the numbers of its 256 pages, packed
 *   the count of snapshots, and of each: the count of its directories, their numbers, the size of
 *   its parts, and those
 *
 * Pages and directories are numbered from 1, and 0 stands for zeros. What is packed is a series of
 * runs: a count of zeros (2), a count of other bytes (2), and those bytes. */
#include "lib/base/bytes.h"
#include "sim/core/snapshot_layout.h"

enum {
    RUN_WORD = 2,
    SHORTEST_GAP = 2 * RUN_WORD + 1, /* fewer zeros are not worth a run of their own */
    LISTING_BYTES = DIRECTORY_PAGES * LAYOUT_WORD,
    EXPANSION_LIMIT = 1 << 30,
};

typedef VECTOR(Page *) Pages;

static size_t count_zeros(const uint8_t *bytes, size_t size) {
    size_t count = 0;
    while (count < size && bytes[count] == 0) {
        count++;
    }
    return count;
}

static void pack(Buffer *file, const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        const size_t start = at + count_zeros(bytes + at, size - at);
        size_t end = start;
        for (size_t i = start; i < size && i - end < SHORTEST_GAP; i++) {
            end = bytes[i] != 0 ? i + 1 : end;
        }
        buffer_append_big_endian(file, RUN_WORD, start - at);
        buffer_append_big_endian(file, RUN_WORD, end - start);
        buffer_append(file, bytes + start, end - start);
        at = end;
    }
}

/* Fails if it has a number already, or needs none. */
static bool give_number(Arena *arena, Pages *pages, Page *page) {
    if (page == NULL || page->number != 0) {
        return false;
    }
    VECTOR_PUSH(arena, pages, page);
    page->number = (uint32_t)pages->count;
    return true;
}

static uint32_t number_of(const Page *page) {
    return page == NULL ? 0 : page->number;
}

static void forget_numbers(const Pages *pages) {
    for (size_t i = 0; i < pages->count; i++) {
        pages->items[i]->number = 0;
    }
}

static void write_pages(Buffer *file, const Pages *pages, const Pages *directories) {
    buffer_append_big_endian(file, LAYOUT_WORD, pages->count);
    for (size_t i = 0; i < pages->count; i++) {
        pack(file, pages->items[i]->bytes, PAGE_BYTES);
    }
    buffer_append_big_endian(file, LAYOUT_WORD, directories->count);
    for (size_t i = 0; i < directories->count; i++) {
        uint8_t listing[LISTING_BYTES];
        for (size_t j = 0; j < DIRECTORY_PAGES; j++) {
            bytes_store32(listing + j * LAYOUT_WORD, number_of(directories->items[i]->pages[j]));
        }
        pack(file, listing, sizeof listing);
    }
}

static void write_snapshot(Buffer *file, const Snapshot *snapshot) {
    buffer_append_big_endian(file, LAYOUT_WORD, snapshot->directory_count);
    for (size_t i = 0; i < snapshot->directory_count; i++) {
        buffer_append_big_endian(file, LAYOUT_WORD, number_of(snapshot->directories[i]));
    }
    buffer_append_big_endian(file, LAYOUT_WORD, snapshot->parts.length);
    buffer_append(file, snapshot->parts.text, snapshot->parts.length);
}

void snapshot_write(Buffer *file, Snapshot *const *snapshots, size_t count) {
    Arena arena = arena_make(file->arena->exhausted);
    Pages pages = {0};
    Pages directories = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < snapshots[i]->directory_count; j++) {
            Page *directory = snapshots[i]->directories[j];
            const bool is_new = give_number(&arena, &directories, directory);
            for (size_t k = 0; is_new && k < DIRECTORY_PAGES; k++) {
                give_number(&arena, &pages, directory->pages[k]);
            }
        }
    }
    write_pages(file, &pages, &directories);
    buffer_append_big_endian(file, LAYOUT_WORD, count);
    for (size_t i = 0; i < count; i++) {
        write_snapshot(file, snapshots[i]);
    }
    forget_numbers(&pages);
    forget_numbers(&directories);
    arena_release(&arena);
}

/* It holds one reference to each page and directory, until the snapshots have taken theirs. */
typedef struct Reading {
    PagePool *pool;
    Arena arena;
    Span rest;
    Pages pages;
    Pages directories;
} Reading;

static bool unpack(Span *rest, uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        size_t zeros = 0;
        size_t others = 0;
        Span run;
        if (!layout_take_number(rest, RUN_WORD, &zeros) ||
            !layout_take_number(rest, RUN_WORD, &others) || zeros + others > size - at ||
            !layout_take_bytes(rest, others, &run)) {
            return false;
        }
        memset(bytes + at, 0, zeros);
        memcpy(bytes + at + zeros, run.text, others);
        at += zeros + others;
    }
    return true;
}

static bool take_page_count(Reading *reading, size_t *count) {
    return layout_take_number(&reading->rest, LAYOUT_WORD, count) &&
           *count <= EXPANSION_LIMIT / PAGE_BYTES - reading->pages.count;
}

static bool read_pages(Reading *reading) {
    size_t count = 0;
    bool good = take_page_count(reading, &count);
    for (size_t i = 0; good && i < count; i++) {
        Page *page = page_pool_take(reading->pool);
        VECTOR_PUSH(&reading->arena, &reading->pages, page);
        good = unpack(&reading->rest, page->bytes, PAGE_BYTES);
    }
    return good;
}

static bool are_numbers_of(const Pages *pages, const uint8_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (bytes_load32(numbers + i * LAYOUT_WORD) > pages->count) {
            return false;
        }
    }
    return true;
}

static Page *share_numbered(const Pages *pages, const uint8_t *numbers, size_t index) {
    const uint32_t number = bytes_load32(numbers + index * LAYOUT_WORD);
    return number == 0 ? NULL : page_pool_share(pages->items[number - 1]);
}

static bool read_directories(Reading *reading) {
    size_t count = 0;
    if (!take_page_count(reading, &count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        uint8_t listing[LISTING_BYTES];
        if (!unpack(&reading->rest, listing, sizeof listing) ||
            !are_numbers_of(&reading->pages, listing, DIRECTORY_PAGES)) {
            return false;
        }
        Page *directory = page_pool_take(reading->pool);
        for (size_t j = 0; j < DIRECTORY_PAGES; j++) {
            directory->pages[j] = share_numbered(&reading->pages, listing, j);
        }
        VECTOR_PUSH(&reading->arena, &reading->directories, directory);
    }
    return true;
}

/* So that whoever walks them later need check nothing. */
static bool are_sound(Span parts, size_t directory_count) {
    uint64_t expanded = 0;
    while (parts.length > 0) {
        StoredPart part;
        if (!layout_take_part(&parts, &part)) {
            return false;
        }
        while (part.fields.length > 0) {
            StoredField field;
            if (!layout_take_field(&part.fields, &field) ||
                (field.bytes == NULL &&
                 (uint64_t)field.first_directory + layout_directories_of(field.size) >
                     directory_count)) {
                return false;
            }
            expanded += field.size;
        }
    }
    return expanded <= EXPANSION_LIMIT;
}

static Snapshot *read_snapshot(Reading *reading) {
    size_t count = 0;
    size_t size = 0;
    Span numbers;
    Span parts;
    if (!layout_take_number(&reading->rest, LAYOUT_WORD, &count) ||
        count > reading->rest.length / LAYOUT_WORD ||
        !layout_take_bytes(&reading->rest, count * LAYOUT_WORD, &numbers) ||
        !are_numbers_of(&reading->directories, (const uint8_t *)numbers.text, count) ||
        !layout_take_number(&reading->rest, LAYOUT_WORD, &size) ||
        !layout_take_bytes(&reading->rest, size, &parts) || !are_sound(parts, count)) {
        return NULL;
    }
    PageScratch *scratch = page_pool_scratch(reading->pool);
    buffer_append(&scratch->parts, parts.text, parts.length);
    for (size_t i = 0; i < count; i++) {
        Page *directory = share_numbered(&reading->directories, (const uint8_t *)numbers.text, i);
        buffer_append(&scratch->directories, &directory, sizeof(Page *));
    }
    return layout_assemble(reading->pool, scratch);
}

bool snapshot_read(PagePool *pool, Span bytes, Snapshot **snapshots, size_t most, size_t *count) {
    Reading reading = {pool, page_pool_temporary_arena(pool), .rest = bytes};
    size_t stated = 0;
    bool good = read_pages(&reading) && read_directories(&reading) &&
                layout_take_number(&reading.rest, LAYOUT_WORD, &stated) && stated <= most;
    for (*count = 0; good && *count < stated; *count += good) {
        snapshots[*count] = read_snapshot(&reading);
        good = snapshots[*count] != NULL;
    }
    good &= reading.rest.length == 0;
    while (!good && *count > 0) {
        snapshot_release(snapshots[--*count]);
    }
    for (size_t i = 0; i < reading.directories.count; i++) {
        page_pool_drop_directory(pool, reading.directories.items[i]);
    }
    for (size_t i = 0; i < reading.pages.count; i++) {
        page_pool_drop(pool, reading.pages.items[i]);
    }
    arena_release(&reading.arena);
    return good;
}
