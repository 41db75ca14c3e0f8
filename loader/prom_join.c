/* isere-load prom --join: from the chips' dumps back to an image. */
#include "lib/object/image.h"
#include "loader/prom.h"

/* A dump is raw storage unless its name or --from says otherwise. NULL after an error. */
static const Object *read_chip(const Tool *tool, const char *path, const Format *format, Lane lane,
                               uint32_t *size) {
    ObjectList objects = {0};
    format = format != NULL ? format : format_for_extension(path, ARCHITECTURE_UNKNOWN);
    if (!format_read_file(&objects, tool->job, path, format != NULL ? format : format_named("raw"),
                          ARCHITECTURE_UNKNOWN)) {
        return NULL;
    }
    const uint32_t bits = (prom_lane_bits(lane) + 7) / 8 * 8;
    const Object *chip = image_regroup(image_as_bytes(image_flatten(objects.items[0])),
                                       ARCHITECTURE_UNKNOWN, bits, tool->diag);
    const Section *section = chip == NULL ? NULL : image_section(chip);
    Run run = {0};
    if (chip == NULL) {
        return NULL;
    }
    if (format == NULL && section->size > 11 &&
        section->bytes.data[section->bytes.size - 1] == '\n' &&
        (section->bytes.data[0] == ':' || section->bytes.data[0] == 'S')) {
        diag_warning(tool->diag, place_of_file(path),
                     "this is read as raw bytes; if it is text, give --from ihex or srec");
    }
    *size = *size == 0 ? section->size : *size;
    if (!object_next_run(section, &run, UINT32_MAX) || run.count != *size ||
        section->size != *size) {
        diag_error(tool->diag, place_of_file(path), "a chip has %u words, and this has %u%s", *size,
                   run.count, run.count < section->size ? " before a gap" : "");
        return NULL;
    }
    return chip;
}

ExitStatus prom_join(const Tool *tool, const Files *files) {
    PromLayout layout;
    Output output;
    bool given = false;
    uint32_t origin = 0;
    if (options_value(&tool->arguments, "output") == NULL ||
        options_value(&tool->arguments, "fill") != NULL ||
        options_value(&tool->arguments, "range") != NULL) {
        return tool_usage_error(
            tool, "--join needs -o OUT, and takes --origin in place of --range and --fill");
    }
    if (!prom_read_layout(tool, 0, &layout) ||
        !output_choose(&output, tool, "raw", files->paths[0]) ||
        !output_address_option(&given, &origin, tool, "origin", ARCHITECTURE_UNKNOWN)) {
        return EXIT_USAGE;
    }
    uint64_t repeated = 0;
    prom_taken_bits(&layout, &repeated);
    if (repeated != 0) {
        return tool_usage_error(tool, "two of the lanes have the same bit");
    }
    if (files->count % layout.lane_count != 0) {
        return tool_usage_error(tool, "each row of chips has %zu files, and there are %zu",
                                layout.lane_count, files->count);
    }
    Object *image =
        image_new(tool->arena, files->paths[0], ARCHITECTURE_UNKNOWN,
                  layout.little_endian ? (layout.word_bits + 7) / 8 * 8 : layout.word_bits);
    Buffer table = buffer_make(tool->arena);
    for (size_t i = 0; i < files->count; i++) {
        const Lane lane = layout.lanes[i % layout.lane_count];
        const Object *chip = read_chip(tool, files->paths[i], files->format, lane, &layout.size);
        const uint64_t address = origin + (uint64_t)(i / layout.lane_count) * layout.size;
        if (chip == NULL) {
            return EXIT_FAILED;
        }
        if ((address + layout.size) * object_word_size(image) > OBJECT_ADDRESS_LIMIT) {
            diag_error(tool->diag, place_of_file(files->paths[i]), "an image has at most 16 MB");
            return EXIT_FAILED;
        }
        for (uint32_t j = 0; j < layout.size; j++) {
            const uint64_t others = object_word(image, image_section(image), (uint32_t)address + j);
            object_store_word(
                image, image_section(image), (uint32_t)address + j,
                others |
                    prom_order_bytes(
                        &layout, prom_from_chip(lane, object_word(chip, image_section(chip), j))));
        }
        prom_describe_chip(&table, files->paths[i], (uint32_t)address, lane, chip);
    }
    object_trim_section(image, image_section(image));
    return output_write(&output, tool, image) &&
                   (path_is_standard(output.path) || tool_write(tool, "-", buffer_span(&table)))
               ? EXIT_DONE
               : EXIT_FAILED;
}
