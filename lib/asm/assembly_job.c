#include "lib/asm/assembly_job.h"

#include "lib/format/format.h"

/* An object given for a source would only give a screen of errors, so it is told apart first. */
static bool decode_source(const Job *job, const Input *input, Source *source) {
    const Format *format = format_recognise(input);
    if (format != NULL) {
        return diag_fail(job->diag, place_of_file(input->path), "this is %s, not source text",
                         format->description);
    }
    return source_decode(source, job->arena, job->diag, job->code_page, input);
}

static bool read_source(const Job *job, const char *path, Source *source) {
    Buffer bytes = buffer_make(job->arena);
    Input input;
    const bool good = input_read_into(&input, &bytes, job->diag, job->files, path) &&
                      decode_source(job, &input, source);
    arena_give_back(job->arena, bytes.data, bytes.capacity);
    return good;
}

bool assembly_job_deliver(const AssemblyJob *job, Product *product, Object *object) {
    if (object != NULL) {
        VECTOR_PUSH(job->common.arena, &product->objects, object);
    }
    return object != NULL;
}

bool assembly_job_run(const Job *job, const Language *language, const Order *order,
                      Product *product) {
    Diagnostics *diag = job->diag;
    const size_t earlier_errors = diag->errors;
    *product = (Product){.listing = span_of("")};
    if (order->count == 0) {
        return diag_fail(diag, (Place){0}, "name a source file");
    }
    Source *sources = ARENA_ARRAY(job->arena, Source, order->count);
    for (size_t i = 0; i < order->count; i++) {
        if (read_source(job, order->paths[i], &sources[i]) && !language->keeps_sequence_numbers) {
            source_drop_sequence_numbers(&sources[i], job->arena);
        }
    }
    if (diag->errors > earlier_errors) {
        return false;
    }
    product->sources = sources;
    product->source_count = order->count;

    Listing listing = listing_make(job->arena, language->program);
    if (order->listing) {
        listing_expect(&listing, sources, order->count);
    }
    const AssemblyJob assembly = {*job, sources, order->count, order->listing ? &listing : NULL,
                                  &product->included};
    diag->transcript = order->listing ? &listing.messages : NULL;
    product->started = language->assemble(&assembly, order->options, product);
    diag->transcript = NULL;
    if (product->started && order->listing) {
        listing_messages(&listing);
        product->listing = buffer_span(&listing.text);
    }
    for (size_t i = 0; i < product->objects.count && job->folder != NULL; i++) {
        for (size_t j = 0; j < product->objects.items[i]->files.count; j++) {
            product->objects.items[i]->files.items[j].folder = job->folder;
        }
    }
    if (diag->errors > earlier_errors && !product->despite_errors) {
        product->objects.count = 0;
    }
    return diag->errors == earlier_errors;
}
