#include "asmpdp8/occupancy.h"

enum {
    PAGE_COUNT = PDP8_FIELD_COUNT * PDP8_FIELD_SIZE / PDP8_PAGE_SIZE,
};

static const char captions[] = " PAGE   CODE  LITERALS  LINKS   FREE";

static uint32_t count_words(const uint8_t *words, uint8_t mask, uint8_t wanted) {
    uint8_t count = 0;
    for (size_t i = 0; i < PDP8_PAGE_SIZE; i++) {
        count = (uint8_t)(count + ((words[i] & mask) == wanted));
    }
    return count;
}

/* Row PAGE_COUNT is the total of the pages in use. An empty page has no row. */
static bool append_row(const Occupancy *occupancy, uint32_t row, uint32_t *totals, Buffer *line) {
    uint32_t page[USE_COUNT] = {0};
    for (uint32_t use = 0; row < PAGE_COUNT && use < USE_COUNT && page[USE_FREE] < PDP8_PAGE_SIZE;
         use++) {
        const uint8_t *words = &occupancy->words[(size_t)row * PDP8_PAGE_SIZE];
        const uint8_t bit = (uint8_t)(1 << use);
        page[use] =
            use == USE_FREE ? count_words(words, UINT8_MAX, 0) : count_words(words, bit, bit);
    }
    if (page[USE_FREE] == PDP8_PAGE_SIZE) {
        return false;
    }
    for (size_t i = 0; i < USE_COUNT; i++) {
        totals[i] += page[i];
    }
    if (row < PAGE_COUNT) {
        buffer_append_digits(line, row * PDP8_PAGE_SIZE, 8, 5, '0');
    } else {
        buffer_append_text(line, "total");
    }
    const uint32_t *counts = row < PAGE_COUNT ? page : totals;
    buffer_append_digits(line, counts[USE_CODE], 10, 7, ' ');
    buffer_append_digits(line, counts[USE_LITERAL], 10, 10, ' ');
    buffer_append_digits(line, counts[USE_LINK], 10, 7, ' ');
    buffer_append_digits(line, counts[USE_FREE], 10, 7, ' ');
    return true;
}

void occupancy_list(const Occupancy *occupancy, Listing *listing) {
    uint32_t totals[USE_COUNT] = {0};
    listing->captions = captions;
    listing_eject(listing);
    for (uint32_t row = 0; row <= PAGE_COUNT; row++) {
        if (append_row(occupancy, row, totals, &listing->line)) {
            listing_end_line(listing);
        }
    }
}

void occupancy_show(const Occupancy *occupancy, Buffer *text) {
    uint32_t totals[USE_COUNT] = {0};
    buffer_printf(text, "%s\n", captions);
    for (uint32_t row = 0; row <= PAGE_COUNT; row++) {
        if (append_row(occupancy, row, totals, text)) {
            buffer_append_byte(text, '\n');
        }
    }
}
