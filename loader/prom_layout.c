/* The lanes and the size of PROM chips, and their checksums. */
#include "lib/base/crc.h"
#include "lib/object/image.h"
#include "loader/prom.h"

static uint32_t word_bit(PromLane lane, uint32_t pin) {
    return lane.top >= lane.bottom ? lane.bottom + pin : lane.bottom - pin;
}

uint64_t prom_to_chip(PromLane lane, uint64_t word) {
    uint64_t cell = 0;
    for (uint32_t pin = 0; pin < prom_lane_bits(lane); pin++) {
        cell |= ((word >> word_bit(lane, pin) & 1) ^ lane.inverted) << pin;
    }
    return cell;
}

uint64_t prom_from_chip(PromLane lane, uint64_t cell) {
    uint64_t word = 0;
    for (uint32_t pin = 0; pin < prom_lane_bits(lane); pin++) {
        word |= ((cell >> pin & 1) ^ lane.inverted) << word_bit(lane, pin);
    }
    return word;
}

uint64_t prom_taken_bits(const PromLayout *layout, uint64_t *repeated) {
    uint64_t taken = 0;
    *repeated = 0;
    for (size_t i = 0; i < layout->lane_count; i++) {
        const PromLane lane = layout->lanes[i];
        const uint64_t bits = prom_from_chip(lane, lane.inverted ? 0 : UINT64_MAX);
        *repeated |= taken & bits;
        taken |= bits;
    }
    return taken;
}

uint64_t prom_order_bytes(const PromLayout *layout, uint64_t word) {
    uint64_t reversed = 0;
    for (uint32_t bit = 0; bit < layout->word_bits; bit += 8) {
        reversed = reversed << 8 | (word >> bit & UINT8_MAX);
    }
    return layout->little_endian ? reversed : word;
}

static bool is_within_limits(const PromOptions *options) {
    bool good = options->word_bits <= PROM_WORD_BITS_LIMIT &&
                options->width <= PROM_CHIP_BITS_LIMIT && options->size <= PROM_SIZE_LIMIT &&
                options->lanes.count <= PROM_LANE_LIMIT &&
                (!options->has_range ||
                 (options->first <= options->last && options->last < OBJECT_ADDRESS_LIMIT));
    for (size_t i = 0; good && i < options->lanes.count; i++) {
        const PromLane lane = options->lanes.items[i];
        good = MAXIMUM(lane.top, lane.bottom) < PROM_WORD_BITS_LIMIT &&
               prom_lane_bits(lane) <= PROM_CHIP_BITS_LIMIT;
    }
    return good;
}

static bool take_lanes(const Task *task, PromLayout *layout) {
    const PromOptions *options = &task->options->prom;
    uint32_t highest = 0;
    for (size_t i = 0; i < options->lanes.count; i++) {
        const PromLane lane = options->lanes.items[i];
        layout->lanes[layout->lane_count++] = lane;
        highest = MAXIMUM(highest, MAXIMUM(lane.top, lane.bottom));
    }
    layout->word_bits = layout->word_bits == 0 ? (highest + 8) / 8 * 8 : layout->word_bits;
    return highest < layout->word_bits ||
           task_refuse(task, "a word of %u bits has no bit %u; --word gives another size",
                       layout->word_bits, highest);
}

/* From the top down; the top one has what is left over. */
static void divide_word(uint32_t width, PromLayout *layout) {
    for (uint32_t top = layout->word_bits; top > 0; top = (top - 1) / width * width) {
        layout->lanes[layout->lane_count++] = (PromLane){top - 1, (top - 1) / width * width, false};
    }
}

bool prom_lay_out(const Task *task, uint32_t word_bits, PromLayout *layout) {
    const PromOptions *options = &task->options->prom;
    *layout = (PromLayout){.word_bits = options->word_bits != 0 ? options->word_bits : word_bits,
                           .size = options->size,
                           .little_endian = options->little_endian};
    if (!is_within_limits(options)) {
        return task_refuse(task, "the chips' size, bits or range are beyond the limits");
    }
    if (options->lanes.count == 0) {
        layout->word_bits = layout->word_bits == 0 ? 8 : layout->word_bits;
        divide_word(options->width == 0 ? 8 : options->width, layout);
    } else if (!take_lanes(task, layout)) {
        return false;
    }
    for (size_t i = 0; i < layout->lane_count; i++) {
        layout->lanes[i].inverted ^= options->inverted;
    }
    return true;
}

void prom_describe_chip(Buffer *table, const char *path, uint32_t address, PromLane lane,
                        const Object *chip) {
    const Section *section = image_section(chip);
    uint32_t sum = 0;
    for (size_t i = 0; i < section->bytes.size; i++) {
        sum += section->bytes.data[i];
    }
    buffer_append_text(table,
                       table->size == 0 ? "ADDRESSES      BITS    SUM   CRC-32    FILE\n" : "");
    buffer_printf(
        table, "%-14s %-7s %04X  %08x  %s\n",
        arena_printf(table->arena, "%04X-%04X", address, address + section->size - 1),
        arena_printf(table->arena, "%s%u-%u", lane.inverted ? "~" : "", lane.top, lane.bottom),
        sum & UINT16_MAX, crc32_continue(0, buffer_span(&section->bytes)), path);
}
