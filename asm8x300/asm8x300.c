#include "asm8x300/asm8x300.h"

#include "asm8x300/description.h"
#include "asm8x300/disassemble.h"
#include "asm8x300/passes.h"
#include "asm8x300/target.h"
#include "lib/object/image.h"
#include "lib/object/link.h"

static bool assemble(const AssemblyJob *job, const void *given, Product *product) {
    const Asm8x300Options *options = given;
    Asm8x300Target target;
    if (!target_read(&job->common, options->target, &job->sources[0], &target)) {
        return false;
    }
    for (size_t i = 0; target.name == NULL && i < target.gage->files.count; i++) {
        VECTOR_PUSH(job->common.arena, job->included, target.gage->files.items[i]);
    }
    product->is_image = gage_has(target.gage, GAGE_IMAGE);
    return assembly_job_deliver(job, product, x300_passes_run(job, options, &target));
}

bool asm8x300_assemble(const Job *job, const char *path, const Asm8x300Options *options,
                       Product *product) {
    static const Language language = {.program = "asm8x300", .assemble = assemble};
    return assembly_job_run(job, &language, &(Order){&path, 1, options->listing, options}, product);
}

bool asm8x300_knows_target(const Job *job, const char *name) {
    return target_is_known(job, name);
}

bool asm8x300_read_target(const Job *job, const char *name, Asm8x300Target *target) {
    return target_read(job, name, NULL, target);
}

void asm8x300_check_description(const Job *job, const char *path, Index *index) {
    GagePlaces places = {0};
    gage_read(job, path, job_data_path(job, "targets"), index == NULL ? NULL : &places);
    if (index != NULL) {
        description_index(index, &places);
    }
}

/* Words that have room for an extension keep it, unless its bits are given. */
static Object *as_words(const Job *job, const Gage *gage, Object *image, uint32_t bits) {
    if (image->word_bits > MAXIMUM(bits, 8) && bits == gage_stored_bits(gage, 0) &&
        image->word_bits <= gage_stored_bits(gage, gage->extension_bits)) {
        return image;
    }
    const bool reversed = gage_has(gage, GAGE_LITTLE_ENDIAN) && image->word_order == WORD_ORDER_BIG;
    return image_regroup(reversed ? image_reverse_bytes(image) : image, gage->architecture, bits,
                         job->diag);
}

/* A linked program of the target's words, or NULL after an error. */
static const Object *read_image(const Job *job, const Gage *gage, const Asm8x300Image *file) {
    const size_t earlier_errors = job->diag->errors;
    const LinkOptions options = {.has_origin = file->has_origin, .origin = file->origin};
    const char *path = file->path;
    const uint32_t bits =
        gage_stored_bits(gage, MINIMUM(file->extension_bits, gage->extension_bits));
    ObjectList objects = {0};
    const bool raw = file->format == NULL && gage_has(gage, GAGE_IMAGE) && format_is_command(path);
    if (!format_read_file(&objects, job, path, raw ? format_named("raw") : file->format,
                          gage->architecture)) {
        return NULL;
    }
    if (image_is_anonymous(objects.items[0])) {
        objects.items[0] = as_words(job, gage, objects.items[0], bits);
    }
    const Object *linked =
        objects.items[0] == NULL ? NULL : link_objects(&objects, &options, job->diag);
    const Object *image = linked == NULL ? NULL : image_flatten(linked);
    const Section *section = image == NULL ? NULL : image_section(image);
    if (image == NULL) {
        return NULL;
    }
    if (image->word_bits < gage_stored_bits(gage, 0) ||
        image->word_bits > gage_stored_bits(gage, gage->extension_bits)) {
        diag_error(job->diag, place_of_file(path),
                   "its words have %u bits, and the target's %u; name another with -m",
                   image->word_bits, gage->word_bits);
    } else if (!object_has_contents(image)) {
        diag_error(job->diag, place_of_file(path), "there is nothing in it");
    } else if (gage->storage_words != 0 && section->address + section->size > gage->storage_words) {
        diag_error(job->diag, place_of_file(path),
                   "it reaches %04X, and the target's storage ends at %04X",
                   section->address + section->size - 1, gage->storage_words - 1);
    }
    return job->diag->errors == earlier_errors ? linked : NULL;
}

bool asm8x300_disassemble(const Job *job, const Asm8x300Target *target, const Asm8x300Image *image,
                          Buffer *text) {
    const Object *program = read_image(job, target->gage, image);
    return program != NULL && disassemble_program(job, target, program, image, text);
}
