/* isere-load prom --join: from the chips' dumps back to an image. */
#include "lib/format/formats.h"
#include "lib/object/image.h"
#include "lib/text/decoding.h"
#include "loader/prom.h"

/* A listing has mostly hexadecimal digits, whatever marks, addresses and remarks go with them. */
static bool is_hexadecimal_text(const Reading *start) {
    const Encoding encoding = encoding_detect(&start->input, start->code_page);
    Buffer text = buffer_make(start->arena);
    size_t digits = 0;
    size_t others = 0;
    bool parted = false;
    if (encoding != ENCODING_BYTES && encoding != ENCODING_UTF16) {
        return false;
    }
    decoding_append(&text, &start->input, encoding, start->code_page, ACCENTS_COMPOSED);
    for (size_t i = 0; i < text.size; i++) {
        digits += ascii_digit_value(text.data[i]) < 16;
        others += ascii_digit_value(text.data[i]) >= 16 && text.data[i] > ' ';
        parted |= text.data[i] == '\n';
    }
    return digits > others || (digits > 0 && parted);
}

/* A dump is raw storage unless its name or --from says otherwise. Several formats go by ".hex". */
static const Object *read_dump(const Job *job, const char *path, const Format *given) {
    ObjectList objects = {0};
    Reading reading = {
        .arena = job->arena, .diag = job->diag, .code_page = job->code_page, .objects = &objects};
    if (!input_read(&reading.input, job->arena, job->diag, job->files, path)) {
        return NULL;
    }
    const Format *named = format_for_extension(path, ARCHITECTURE_UNKNOWN);
    const Format *seen = named == &ihex_format ? format_recognise(&reading.input) : NULL;
    const Format *format = given != NULL   ? given
                           : seen != NULL  ? seen
                           : named != NULL ? named
                                           : &raw_format;
    if (given == NULL && format == &raw_format &&
        format_try_start(&reading.input, is_hexadecimal_text)) {
        diag_warning(
            job->diag, place_of_file(path),
            "this looks like hexadecimal text, and is read as raw bytes; give --from memh, "
            "ihex, srec or mif, or else --from raw");
    }
    return format_read(&reading, format, ARCHITECTURE_UNKNOWN) && objects.count > 0
               ? image_flatten(objects.items[0])
               : NULL;
}

/* NULL after an error. */
static const Object *read_chip(const Job *job, const char *path, const Format *format,
                               PromLane lane, uint32_t *size) {
    const Object *dump = read_dump(job, path, format);
    if (dump == NULL) {
        return NULL;
    }
    const uint32_t bits = (prom_lane_bits(lane) + 7) / 8 * 8;
    if (dump->word_order == WORD_ORDER_BIG && object_word_size(dump) > bits / 8) {
        diag_error(
            job->diag, place_of_file(path),
            "its words have %u bits, and its chip's %u; --width or --lanes gives a chip more",
            dump->word_bits, prom_lane_bits(lane));
        return NULL;
    }
    const Object *chip =
        image_regroup(dump->word_order == WORD_ORDER_BIG ? dump : image_as_bytes(dump),
                      ARCHITECTURE_UNKNOWN, bits, job->diag);
    const Section *section = chip == NULL ? NULL : image_section(chip);
    Run run = {0};
    if (chip == NULL) {
        return NULL;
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
        return task_refuse(task, "each row of chips has %zu files, and the command names %zu",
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
    image->word_order = layout.little_endian ? WORD_ORDER_LITTLE : WORD_ORDER_UNSAID;
    object_trim_section(image, image_section(image));
    VECTOR_PUSH(job->arena, &task->product->placed, image);
    return true;
}
