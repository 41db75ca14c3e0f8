/* isere-load prom, with and without --join. */
#include <string.h>

#include "loader/commands/commands.h"

/* A decimal number from 1 to `most`, perhaps with K. It stays as it is if the option is absent. */
static bool read_count(const Tool *tool, const char *option, uint32_t most, uint32_t *count) {
    const char *value = options_value(&tool->arguments, option);
    if (value == NULL) {
        return true;
    }
    const size_t length = strlen(value);
    const uint32_t unit = length > 0 && ascii_upper(value[length - 1]) == 'K' ? 1024 : 1;
    uint64_t number = 0;
    if (!span_to_number((Span){value, length - (unit > 1)}, 10, most / unit, &number) ||
        number == 0) {
        tool_usage_error(tool, "--%s takes a decimal number from 1 to %u, not '%s'", option, most,
                         value);
        return false;
    }
    *count = (uint32_t)number * unit;
    return true;
}

/* TOP-BOTTOM or one bit, perhaps after a tilde. */
static bool parse_lane(Span text, PromLane *lane) {
    const bool inverted = text.length > 0 && text.text[0] == '~';
    text = span_slice(text, inverted, SIZE_MAX);
    const size_t dash = MINIMUM(strcspn(text.text, "-"), text.length);
    uint64_t top = 0;
    uint64_t bottom = 0;
    const bool good = span_to_number(span_slice(text, 0, dash), 10, 63, &top) &&
                      span_to_number(span_slice(text, dash == text.length ? 0 : dash + 1, SIZE_MAX),
                                     10, 63, &bottom);
    *lane = (PromLane){(uint32_t)top, (uint32_t)bottom, inverted};
    return good && prom_lane_bits(*lane) <= PROM_CHIP_BITS_LIMIT;
}

static bool read_lanes(const Tool *tool, const char *list, PromOptions *options) {
    for (const char *rest = list;; rest++) {
        const Span text = {rest, strcspn(rest, ",")};
        PromLane lane;
        if (options->lanes.count == PROM_LANE_LIMIT) {
            tool_usage_error(tool, "--lanes names at most %d chips", PROM_LANE_LIMIT);
            return false;
        }
        if (!parse_lane(text, &lane)) {
            tool_usage_error(tool,
                             "--lanes takes the bits of each chip, as in 15-8,7-0, not '%s'; a "
                             "chip has up to %d of the bits 0 to %d",
                             list, PROM_CHIP_BITS_LIMIT, PROM_WORD_BITS_LIMIT - 1);
            return false;
        }
        VECTOR_PUSH(tool->arena, &options->lanes, lane);
        rest += text.length;
        if (*rest == '\0') {
            return true;
        }
    }
}

bool command_read_word(const Tool *tool, PromOptions *options) {
    options->little_endian = options_value(&tool->arguments, "little-endian") != NULL;
    return read_count(tool, "word", PROM_WORD_BITS_LIMIT, &options->word_bits);
}

static bool read_layout(const Tool *tool, PromOptions *options) {
    const char *lanes = options_value(&tool->arguments, "lanes");
    options->inverted = options_value(&tool->arguments, "invert") != NULL;
    if (!command_read_word(tool, options) ||
        !read_count(tool, "width", PROM_CHIP_BITS_LIMIT, &options->width) ||
        !read_count(tool, "size", PROM_SIZE_LIMIT, &options->size)) {
        return false;
    }
    if (lanes != NULL && options->width != 0) {
        tool_usage_error(tool, "give --lanes or --width, not both");
        return false;
    }
    return lanes == NULL || read_lanes(tool, lanes, options);
}

static bool parse_hexadecimal(Span text, uint32_t most, uint32_t *value) {
    uint64_t number = 0;
    const bool good = architecture_parse_number(ARCHITECTURE_UNKNOWN, text, most, &number);
    *value = (uint32_t)number;
    return good;
}

static bool read_range(const Tool *tool, PromOptions *options) {
    const char *range = options_value(&tool->arguments, "range");
    const size_t dash = range == NULL ? 0 : strcspn(range, "-");
    options->has_range = range != NULL;
    if (range != NULL &&
        (!parse_hexadecimal((Span){range, dash}, OBJECT_ADDRESS_LIMIT - 1, &options->first) ||
         !parse_hexadecimal(span_slice(span_of(range), dash + 1, SIZE_MAX),
                            OBJECT_ADDRESS_LIMIT - 1, &options->last) ||
         options->last < options->first)) {
        tool_usage_error(
            tool, "--range takes two hexadecimal addresses of words, as in 0-1FF, not '%s'", range);
        return false;
    }
    return true;
}

static bool read_fill(const Tool *tool, PromOptions *options) {
    const char *fill = options_value(&tool->arguments, "fill");
    options->has_fill = fill != NULL;
    if (fill != NULL && !parse_hexadecimal(span_of(fill), UINT32_MAX, &options->fill)) {
        tool_usage_error(tool, "--fill takes a hexadecimal value, such as 00 or FF, not '%s'",
                         fill);
        return false;
    }
    return true;
}

static ExitStatus join(const Tool *tool, const Modules *files) {
    LoaderOptions options = {.task = LOADER_JOIN};
    Output output;
    if (options_value(&tool->arguments, "output") == NULL ||
        options_value(&tool->arguments, "fill") != NULL ||
        options_value(&tool->arguments, "range") != NULL) {
        return tool_usage_error(
            tool, "--join needs -o OUT, and takes --origin in place of --range and --fill");
    }
    if (!read_layout(tool, &options.prom) ||
        !output_choose(&output, tool, "raw", files->paths.items[0]) ||
        !output_address_option(&options.has_origin, &options.origin, tool, "origin",
                               ARCHITECTURE_UNKNOWN)) {
        return EXIT_USAGE;
    }
    LoaderProduct product;
    const ExitStatus status = command_make(tool, files, &options, &product);
    if (status != EXIT_DONE) {
        return status;
    }
    return output_write(&output, tool, product.placed.items[0]) &&
                   (path_is_standard(output.path) ||
                    tool_write(tool, "-", buffer_span(&product.report)))
               ? EXIT_DONE
               : EXIT_FAILED;
}

ExitStatus command_prom(const Tool *tool, const Modules *files) {
    if (options_value(&tool->arguments, "join") != NULL) {
        return join(tool, files);
    }
    Output output;
    if (files->paths.count > 1) {
        return tool_usage_error(tool, "prom splits one file; --join takes several");
    }
    if (!output_choose(&output, tool, "raw", files->paths.items[0])) {
        return EXIT_USAGE;
    }
    if (path_is_standard(output.path)) {
        return tool_usage_error(tool, "the chips' files are named after -o OUT, which cannot be -");
    }
    LoaderOptions options = {.task = LOADER_SPLIT,
                             .format = output_format(&output, ARCHITECTURE_UNKNOWN),
                             .output = output.path};
    if (!output_address_option(&options.has_origin, &options.origin, tool, "origin",
                               ARCHITECTURE_UNKNOWN) ||
        !read_layout(tool, &options.prom) || !read_range(tool, &options.prom) ||
        !read_fill(tool, &options.prom)) {
        return EXIT_USAGE;
    }
    LoaderProduct product;
    const ExitStatus status = command_make(tool, files, &options, &product);
    return status == EXIT_DONE ? command_write_files(tool, &product) : status;
}
