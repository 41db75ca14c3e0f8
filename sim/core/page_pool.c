#include "sim/core/page_pool.h"

enum {
    BLOCK_STEP = 1024,
    BLOCK_CLASSES = 160,
};

typedef struct Spare {
    struct Spare *next;
} Spare;

struct PagePool {
    Arena *arena;
    size_t used;
    Spare *pages;
    Spare *blocks[BLOCK_CLASSES];
    PageScratch scratch;
};

PagePool *page_pool_make(Arena *arena) {
    PagePool *pool = ARENA_NEW(arena, PagePool);
    pool->arena = arena;
    pool->scratch = (PageScratch){buffer_make(arena), buffer_make(arena)};
    return pool;
}

size_t page_pool_used(const PagePool *pool) {
    return pool->used;
}

static void *take(PagePool *pool, Spare **spares, size_t size) {
    Spare *spare = *spares;
    if (spare == NULL) {
        return arena_allocate(pool->arena, size);
    }
    *spares = spare->next;
    return spare;
}

static void keep(Spare **spares, void *memory) {
    const Spare spare = {*spares};
    *spares = memcpy(memory, &spare, sizeof spare);
}

Page *page_pool_take(PagePool *pool) {
    Page *page = take(pool, &pool->pages, sizeof(Page));
    page->references = 1;
    page->number = 0;
    pool->used += sizeof(Page);
    return page;
}

void page_pool_drop(PagePool *pool, Page *page) {
    if (page != NULL && --page->references == 0) {
        pool->used -= sizeof(Page);
        keep(&pool->pages, page);
    }
}

void page_pool_drop_directory(PagePool *pool, Page *directory) {
    if (directory != NULL && directory->references == 1) {
        for (size_t i = 0; i < DIRECTORY_PAGES; i++) {
            page_pool_drop(pool, directory->pages[i]);
        }
    }
    page_pool_drop(pool, directory);
}

/* Each class is an eighth larger than the one before, so that little is wasted. */
static size_t class_of(size_t wanted, size_t *size) {
    size_t rank = 0;
    for (*size = BLOCK_STEP; *size < wanted; rank++) {
        *size += MAXIMUM(*size / 8, BLOCK_STEP);
    }
    return rank;
}

size_t page_pool_block_size(size_t wanted) {
    size_t size = 0;
    class_of(wanted, &size);
    return size;
}

void *page_pool_take_block(PagePool *pool, size_t size) {
    const size_t rank = class_of(size, &size);
    return take(pool, &pool->blocks[rank], size);
}

void page_pool_drop_block(PagePool *pool, void *block, size_t size) {
    keep(&pool->blocks[class_of(size, &size)], block);
}

PageScratch *page_pool_scratch(PagePool *pool) {
    pool->scratch.parts.size = 0;
    pool->scratch.directories.size = 0;
    return &pool->scratch;
}

Arena page_pool_temporary_arena(const PagePool *pool) {
    return arena_make(pool->arena->exhausted);
}
