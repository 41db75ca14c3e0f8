/* How an image is laid out over PROM chips: in rows of addresses, and in each row a chip for each
 * lane of bits. */
#ifndef ISERE_LOADER_PROM_H
#define ISERE_LOADER_PROM_H

#include "loader/task.h"

typedef struct PromLayout {
    uint32_t word_bits;
    PromLane lanes[PROM_LANE_LIMIT];
    size_t lane_count;
    uint32_t size;      /* words in a chip; 0 if it is not given */
    bool little_endian; /* the image's words */
} PromLayout;

/* From the options; `word_bits` is the image's own, or 0. */
bool prom_lay_out(const Task *task, uint32_t word_bits, PromLayout *layout);

/* The word's bits that some lane takes, and those that more than one does. */
uint64_t prom_taken_bits(const PromLayout *layout, uint64_t *repeated);

/* Between a word's value and its bytes in the image, read from the top; it works both ways. */
uint64_t prom_order_bytes(const PromLayout *layout, uint64_t word);

/* Between a word and what the chip holds of it. */
uint64_t prom_to_chip(PromLane lane, uint64_t word);
uint64_t prom_from_chip(PromLane lane, uint64_t cell);

/* Appends a line with the chip's addresses, bits and checksums; the heading too, if it is the
 * first. */
void prom_describe_chip(Buffer *table, const char *path, uint32_t address, PromLane lane,
                        const Object *chip);

#endif
