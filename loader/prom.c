/* isere-load prom: one file for each chip of an image. */
#include "loader/prom.h"

#include <inttypes.h>
#include <string.h>

#include "lib/object/image.h"
#include "lib/object/link.h"

enum {
    CHIP_LIMIT = 1024,
};

typedef struct Split {
    const Tool *tool;
    const Section *bytes;
    PromLayout layout;
    uint32_t word_size;
    uint32_t first; /* addresses of words */
    uint32_t end;
    uint64_t fill;
} Split;

static const Object *read_image(const Tool *tool, const Files *files) {
    ObjectList objects = {0};
    LinkOptions options = {0};
    if (!output_address_option(&options.has_origin, &options.origin, tool, "origin",
                               ARCHITECTURE_UNKNOWN) ||
        !format_read_file(&objects, tool->job, files->paths[0], files->format,
                          ARCHITECTURE_UNKNOWN)) {
        return NULL;
    }
    const Object *linked = link_objects(&objects, &options, tool->diag);
    if (linked != NULL && !object_has_contents(linked)) {
        diag_error(tool->diag, place_of_file(files->paths[0]), "there is nothing in it");
        return NULL;
    }
    return linked == NULL ? NULL : image_flatten(linked);
}

/* Without --range, the chips lie at multiples of their size. Without --size, one row holds it all.
 */
static bool read_range(Split *split) {
    const char *range = options_value(&split->tool->arguments, "range");
    PromLayout *layout = &split->layout;
    uint64_t first = split->bytes->address / split->word_size;
    uint64_t last = (split->bytes->address + split->bytes->size - 1) / split->word_size;
    const size_t dash = range == NULL ? 0 : strcspn(range, "-");
    if (range != NULL && (!architecture_parse_number(ARCHITECTURE_UNKNOWN, (Span){range, dash},
                                                     OBJECT_ADDRESS_LIMIT - 1, &first) ||
                          !architecture_parse_number(ARCHITECTURE_UNKNOWN,
                                                     span_slice(span_of(range), dash + 1, SIZE_MAX),
                                                     OBJECT_ADDRESS_LIMIT - 1, &last) ||
                          last < first)) {
        tool_usage_error(split->tool,
                         "--range takes two hexadecimal addresses of words, as in 0-1FF, not '%s'",
                         range);
        return false;
    }
    for (uint32_t size = 1; layout->size == 0; size *= 2) {
        layout->size =
            (range == NULL ? first / size == last / size : last - first < size) ? size : 0;
    }
    split->first = (uint32_t)(range == NULL ? first / layout->size * layout->size : first);
    split->end = (uint32_t)last + 1;
    return true;
}

static bool read_fill(Split *split) {
    const char *fill = options_value(&split->tool->arguments, "fill");
    split->fill = UINT32_MAX;
    if (fill != NULL &&
        !architecture_parse_number(ARCHITECTURE_UNKNOWN, span_of(fill), UINT32_MAX, &split->fill)) {
        tool_usage_error(split->tool,
                         "--fill takes a hexadecimal value, such as 00 or FF, not '%s'", fill);
        return false;
    }
    return true;
}

/* `present` gets ones where the image has a byte. */
static uint64_t word_at(const Split *split, uint32_t address, uint64_t *present) {
    uint64_t word = 0;
    uint64_t filled = 0;
    for (uint32_t i = 0; i < split->word_size; i++) {
        const uint64_t offset = (uint64_t)address * split->word_size + i - split->bytes->address;
        const bool there = address < split->end && offset < split->bytes->filled.size &&
                           split->bytes->filled.data[offset] != 0;
        word = word << 8 | (there ? split->bytes->bytes.data[offset] : 0);
        filled = filled << 8 | (there ? UINT8_MAX : 0);
    }
    *present = prom_order_bytes(&split->layout, filled);
    return prom_order_bytes(&split->layout, word);
}

/* A chip's bit has the fill, as it stands, where the image has no byte for it. */
static uint64_t cell_at(const Split *split, Lane lane, uint32_t address) {
    uint64_t filled = 0;
    const uint64_t word = word_at(split, address, &filled);
    const Lane plain = {lane.top, lane.bottom, false};
    return (prom_to_chip(lane, word) & prom_to_chip(plain, filled)) |
           (split->fill & prom_to_chip(plain, ~filled));
}

static void warn_of_losses(const Split *split, Place file) {
    Diagnostics *diag = split->tool->diag;
    uint64_t repeated = 0;
    const uint64_t taken = prom_taken_bits(&split->layout, &repeated);
    if (repeated != 0) {
        diag_warning(diag, file, "two of the lanes have the same bit");
    }
    if ((split->bytes->address + split->bytes->size) % split->word_size != 0) {
        diag_warning(diag, file, "it ends within a word, whose other bytes get the fill");
    }
    for (uint32_t address = split->first; address < split->end; address++) {
        uint64_t filled = 0;
        const uint64_t lost = word_at(split, address, &filled) & ~taken;
        if (lost != 0) {
            diag_warning(diag, file, "no lane takes the bits %" PRIX64 " of word %04X%s", lost,
                         address,
                         split->layout.word_bits % 8 == 0 || split->layout.little_endian
                             ? ""
                             : "; is it --little-endian?");
            return;
        }
    }
}

static Object *make_chip(const Split *split, Lane lane, uint32_t address, const char *path) {
    Object *chip = image_new(split->tool->arena, path, ARCHITECTURE_UNKNOWN,
                             (prom_lane_bits(lane) + 7) / 8 * 8);
    for (uint32_t i = 0; i < split->layout.size; i++) {
        object_store_word(chip, image_section(chip), i, cell_at(split, lane, address + i));
    }
    return chip;
}

/* The names sort in the order that --join takes. */
static bool write_chips(const Split *split, const Output *output, uint32_t rows) {
    const Tool *tool = split->tool;
    const PromLayout *layout = &split->layout;
    const Output chosen = {.chosen = output_format(output, ARCHITECTURE_UNKNOWN)};
    const char *extension = path_extension(output->path);
    const int stem = (int)(strlen(output->path) - strlen(extension)) - (extension[0] != '\0');
    Buffer table = buffer_make(tool->arena);
    for (uint32_t i = 0; i < rows * layout->lane_count; i++) {
        const uint32_t address = split->first + i / (uint32_t)layout->lane_count * layout->size;
        const Lane lane = layout->lanes[i % layout->lane_count];
        Output one = chosen;
        one.path = arena_printf(tool->arena, "%.*s-%0*X-%0*zu.%s", stem, output->path,
                                split->end > 0x10000 ? 6 : 4, address,
                                layout->lane_count > 9 ? 2 : 1, i % layout->lane_count + 1,
                                extension[0] != '\0' ? extension : chosen.chosen->extensions[0]);
        Object *chip = make_chip(split, lane, address, one.path);
        prom_describe_chip(&table, one.path, address, lane, chip);
        if (!output_write(&one, tool, chip)) {
            return false;
        }
    }
    return tool_write(tool, "-", buffer_span(&table));
}

ExitStatus prom_command(const Tool *tool, const Files *files) {
    if (options_value(&tool->arguments, "join") != NULL) {
        return prom_join(tool, files);
    }
    Output output;
    if (files->count > 1) {
        return tool_usage_error(tool, "prom splits one file; --join takes several");
    }
    if (!output_choose(&output, tool, "raw", files->paths[0])) {
        return EXIT_USAGE;
    }
    if (path_is_standard(output.path)) {
        return tool_usage_error(tool, "the chips' files are named after -o OUT, which cannot be -");
    }
    const Object *image = read_image(tool, files);
    if (image == NULL) {
        return EXIT_FAILED;
    }
    Split split = {.tool = tool, .bytes = image_section(image_as_bytes(image))};
    if (!prom_read_layout(tool, image_is_anonymous(image) ? 0 : image->word_bits, &split.layout)) {
        return EXIT_USAGE;
    }
    split.word_size = (split.layout.word_bits + 7) / 8;
    if (!read_range(&split) || !read_fill(&split)) {
        return EXIT_USAGE;
    }
    const uint32_t rows = (split.end - split.first - 1) / split.layout.size + 1;
    if (rows * split.layout.lane_count > CHIP_LIMIT) {
        return tool_usage_error(
            tool, "that makes %zu chips, and the limit is %d; give a larger --size, or a --range",
            rows * split.layout.lane_count, CHIP_LIMIT);
    }
    warn_of_losses(&split, place_of_file(files->paths[0]));
    return write_chips(&split, &output, rows) ? EXIT_DONE : EXIT_FAILED;
}
