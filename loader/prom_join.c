/* isere-load prom --join: from the chips' dumps back to an image. */
#include "lib/object/image.h"
#include "loader/prom.h"

/* A dump is raw storage unless its name or --from says otherwise. NULL after an error. */
static const Object *read_chip(const Job *job, const char *path, const Format *format,
                               PromLane lane, uint32_t *size) {
    ObjectList objects = {0};
    format = format != NULL ? format : format_for_extension(path, ARCHITECTURE_UNKNOWN);
    if (!format_read_file(&objects, job, path, format != NULL ? format : format_named("raw"),
                          ARCHITECTURE_UNKNOWN)) {
        return NULL;
    }
    const uint32_t bits = (prom_lane_bits(lane) + 7) / 8 * 8;
    const Object *chip = image_regroup(image_as_bytes(image_flatten(objects.items[0])),
                                       ARCHITECTURE_UNKNOWN, bits, job->diag);
    const Section *section = chip == NULL ? NULL : image_section(chip);
    Run run = {0};
    if (chip == NULL) {
        return NULL;
    }
    if (format == NULL && section->size > 11 &&
        section->bytes.data[section->bytes.size - 1] == '\n' &&
        (section->bytes.data[0] == ':' || section->bytes.data[0] == 'S')) {
        diag_warning(job->diag, place_of_file(path),
                     "this is read as raw bytes; if it is text, give --from ihex or srec");
    }
    *size = *size == 0 ? section->size : *size;
    if (!object_next_run(section, &run, UINT32_MAX) || run.count != *size ||
        section->size != *size) {
        diag_error(job->diag, place_of_file(path), "a chip has %u words, and this has %u%s", *size,
                   run.count, run.count < section->size ? " before a gap" : "");
        return NULL;
    }
    return chip;
}

bool task_join(const Task *task) {
    const Job *job = task->job;
    const Paths *files = &task->modules->paths;
    const uint32_t origin = task->options->has_origin ? task->options->origin : 0;
    PromLayout layout;
    if (!prom_lay_out(task, 0, &layout)) {
        return false;
    }
    uint64_t repeated = 0;
    prom_taken_bits(&layout, &repeated);
    if (repeated != 0) {
        return task_refuse(task, "two of the lanes have the same bit");
    }
    if (files->count % layout.lane_count != 0) {
        return task_refuse(task, "each row of chips has %zu files, and there are %zu",
                           layout.lane_count, files->count);
    }
    Object *image =
        image_new(job->arena, files->items[0], ARCHITECTURE_UNKNOWN,
                  layout.little_endian ? (layout.word_bits + 7) / 8 * 8 : layout.word_bits);
    for (size_t i = 0; i < files->count; i++) {
        const PromLane lane = layout.lanes[i % layout.lane_count];
        const Object *chip =
            read_chip(job, files->items[i], task->modules->format, lane, &layout.size);
        const uint64_t address = origin + (uint64_t)(i / layout.lane_count) * layout.size;
        if (chip == NULL) {
            return false;
        }
        if ((address + layout.size) * object_word_size(image) > OBJECT_ADDRESS_LIMIT) {
            return diag_fail(job->diag, place_of_file(files->items[i]),
                             "an image has at most 16 MB");
        }
        for (uint32_t j = 0; j < layout.size; j++) {
            const uint64_t others = object_word(image, image_section(image), (uint32_t)address + j);
            object_store_word(
                image, image_section(image), (uint32_t)address + j,
                others |
                    prom_order_bytes(
                        &layout, prom_from_chip(lane, object_word(chip, image_section(chip), j))));
        }
        prom_describe_chip(&task->product->report, files->items[i], (uint32_t)address, lane, chip);
    }
    object_trim_section(image, image_section(image));
    VECTOR_PUSH(job->arena, &task->product->placed, image);
    return true;
}
