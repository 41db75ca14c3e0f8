/* The memory of snapshots, which unlike an arena's is given back piece by piece and used again. A
 * page counts its references, and is never changed once it has been filled. NULL stands for a page
 * of zeros, and for a directory of nothing else. The pool lives in its arena. */
#ifndef ISERE_SIM_CORE_PAGE_POOL_H
#define ISERE_SIM_CORE_PAGE_POOL_H

#include "lib/base/buffer.h"

enum {
    PAGE_BYTES = 2048,
    DIRECTORY_PAGES = 256,
    DIRECTORY_BYTES = DIRECTORY_PAGES * PAGE_BYTES,
};

typedef struct Page {
    uint32_t references;
    uint32_t number; /* in the file that is being written; else 0 */
    union {
        uint8_t bytes[PAGE_BYTES];
        struct Page *pages[DIRECTORY_PAGES]; /* of a directory */
    };
} Page;

typedef struct PagePool PagePool;

PagePool *page_pool_make(Arena *arena);

/* The bytes of the pages that are in use. */
size_t page_pool_used(const PagePool *pool);

/* It has one reference, and is for the caller to fill. */
Page *page_pool_take(PagePool *pool);

static inline Page *page_pool_share(Page *page) {
    if (page != NULL) {
        page->references++;
    }
    return page;
}

void page_pool_drop(PagePool *pool, Page *page);
void page_pool_drop_directory(PagePool *pool, Page *directory);

/* Blocks of any size, which are not zeroed, and not counted as used. */
size_t page_pool_block_size(size_t wanted);
void *page_pool_take_block(PagePool *pool, size_t size);
void page_pool_drop_block(PagePool *pool, void *block, size_t size);

/* Where a snapshot is put together, before its size is known. */
typedef struct PageScratch {
    Buffer parts;
    Buffer directories;
} PageScratch;

/* Emptied. */
PageScratch *page_pool_scratch(PagePool *pool);

/* An arena for the caller to release, which runs out as the pool's does. */
Arena page_pool_temporary_arena(const PagePool *pool);

#endif
