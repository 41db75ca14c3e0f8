#include "asmpdp8/pages.h"

#include "asmpdp8/assembly.h"
#include "asmpdp8/listing.h"
#include "lib/text/plural.h"

static uint32_t pool_address(uint32_t page, size_t index) {
    return page * PDP8_PAGE_SIZE + PDP8_OFFSET_MASK - (uint32_t)MINIMUM(index, PDP8_OFFSET_MASK);
}

static size_t excess_of(const Page *page) {
    return MAXIMUM(page->used + page->pool.count, PDP8_PAGE_SIZE) - PDP8_PAGE_SIZE;
}

static bool has_just_overflowed(const Page *page) {
    return excess_of(page) > page->excess_reported && page->overflow.file == NULL;
}

static void report_overflow(Assembly *assembly, uint32_t number, Page *page) {
    size_t links = 0;
    for (size_t i = 0; i < page->pool.count; i++) {
        links += page->pool.items[i].link;
    }
    const size_t literals = page->pool.count - links;
    const size_t excess = excess_of(page);
    assembly->overflowed |= assembly->final_pass;
    diag_error(assembly->diag, page->overflow,
               "the page at %05o overflows by %zu word%s: code reaches its word %u, and it has %zu "
               "literal%s and %zu "
               "link%s; %s",
               assembly->field | number * PDP8_PAGE_SIZE, excess, plural(excess), page->used,
               literals, plural(literals), links, plural(links),
               number == 0 ? "move some to other pages" : "start a new PAGE sooner");
    page->excess_reported = excess;
    page->overflow.file = NULL;
}

static uint32_t pool_word(Assembly *assembly, uint32_t number, PoolWord word, Span text) {
    Page *page = &assembly->pages.pages[number];
    assembly->pool_use = (PoolUse){true, word};
    assembly->pages.uses++;
    for (size_t i = page->stored; i < page->pool.count; i++) {
        if (page->pool.items[i].value == word.value) {
            page->pool.items[i].link &= word.link;
            return pool_address(number, i);
        }
    }
    VECTOR_PUSH(assembly->arena, &page->pool, word);
    if (has_just_overflowed(page)) {
        page->overflow = place_of_part(assembly->place, text);
    }
    assembly->pages.open = number == 0 ? assembly->pages.open : number;
    return pool_address(number, page->pool.count - 1);
}

uint32_t pages_literal(Assembly *assembly, bool page_zero, uint32_t value, Span text) {
    return pool_word(assembly, page_zero ? 0 : assembly->location / PDP8_PAGE_SIZE,
                     (PoolWord){(uint16_t)value, false}, text);
}

static uint32_t make_link(Assembly *assembly, uint32_t address, Span text) {
    if (assembly->rules.links == LINKS_REFUSED) {
        pdp8_assembly_error(assembly, text, "%04o is off this page, and links are not allowed",
                            address);
    } else if (assembly->rules.links == LINKS_WARNED) {
        pdp8_assembly_warning(assembly, text,
                              "%04o is off this page, and is reached through a link", address);
    }
    return pool_word(assembly, assembly->location / PDP8_PAGE_SIZE,
                     (PoolWord){(uint16_t)address, true}, text);
}

/* A link is on the current page by its bit, even where that is page zero. */
uint32_t pages_reference(Assembly *assembly, uint32_t opcode, AddressMode mode, uint32_t address,
                         Span text) {
    const uint32_t page = address & PDP8_PAGE_MASK;
    opcode |= mode.indirect ? PDP8_INDIRECT : 0;
    if (page == 0) {
        return (opcode + address) & PDP8_WORD_MASK;
    }
    if (mode.page_zero) {
        pdp8_assembly_error(assembly, text, "Z asks for page zero, and the address is %04o",
                            address);
    } else if (page != (assembly->location & PDP8_PAGE_MASK) && (opcode & PDP8_INDIRECT) != 0) {
        pdp8_assembly_error(
            assembly, text,
            "%04o is off this page, and an indirect reference cannot go through a link; "
            "put the pointer on this page or on page zero",
            address);
    } else if (page != (assembly->location & PDP8_PAGE_MASK)) {
        address = make_link(assembly, address, text);
        opcode |= PDP8_INDIRECT;
    }
    return (opcode + PDP8_CURRENT_PAGE + (address & PDP8_OFFSET_MASK)) & PDP8_WORD_MASK;
}

void pages_occupy(Assembly *assembly) {
    const uint32_t number = assembly->location / PDP8_PAGE_SIZE;
    Page *page = &assembly->pages.pages[number];
    page->used = MAXIMUM(page->used, assembly->location % PDP8_PAGE_SIZE + 1);
    if (has_just_overflowed(page)) {
        page->overflow = place_of_part(assembly->place, span_trim(span_of(assembly->place.text)));
        assembly->pages.open = number == 0 ? assembly->pages.open : number;
    }
    if (assembly->final_pass) {
        assembly->occupancy.words[assembly->field | assembly->location] |= 1 << USE_CODE;
    }
}

static void store_pool(Assembly *assembly, uint32_t number) {
    Page *page = &assembly->pages.pages[number];
    for (size_t i = page->pool.count; assembly->final_pass && i > page->stored; i--) {
        const PoolWord word = page->pool.items[i - 1];
        const uint32_t address = pool_address(number, i - 1);
        assembly->occupancy.words[assembly->field | address] |=
            word.link ? 1 << USE_LINK : 1 << USE_LITERAL;
        pdp8_assembly_store(assembly, address, word.value);
        pdp8_listing_literal(assembly, address, word.value);
    }
    page->stored = page->pool.count;
    if (page->overflow.file != NULL) {
        report_overflow(assembly, number, page);
    }
}

/* The pool's memory is kept for its next use. */
static void empty(Page *page) {
    *page = (Page){.pool = page->pool};
    page->pool.count = 0;
}

void pages_store(Assembly *assembly) {
    if (assembly->pages.open != 0) {
        store_pool(assembly, assembly->pages.open);
        assembly->pages.open = 0;
    }
}

void pages_leave(Assembly *assembly) {
    const uint32_t number = assembly->location / PDP8_PAGE_SIZE;
    pages_store(assembly);
    if (assembly->rules.wipe_pools && number != 0) {
        empty(&assembly->pages.pages[number]);
    }
}

void pages_set_origin(Assembly *assembly, uint32_t location) {
    if ((assembly->location & PDP8_PAGE_MASK) != (location & PDP8_PAGE_MASK)) {
        pages_leave(assembly);
    }
    assembly->location = location;
}

void pages_end_field(Assembly *assembly) {
    pages_leave(assembly);
    store_pool(assembly, 0);
    for (size_t i = 0; i < PAGES_IN_FIELD; i++) {
        empty(&assembly->pages.pages[i]);
    }
}
