#include "workbench/launch/products.h"

#include "lib/base/path.h"
#include "loader/loader.h"

static const char *const usual_formats[ARCHITECTURE_COUNT][3] = {
    [ARCHITECTURE_S360] = {"obj"},
    [ARCHITECTURE_PDP8] = {"oct", "bin"},
    [ARCHITECTURE_8X300] = {"elf"},
};

static const char *name_of(const Plan *plan, const Piece *piece, const char *extension) {
    return path_with_extension(plan->job->arena, path_base_name(piece->input.path), extension);
}

static void add(const Plan *plan, LaunchProduct product) {
    if (plan->options->keeps_products) {
        VECTOR_PUSH(plan->job->arena, &plan->launch->products, product);
    }
}

static Job silent_job(const Plan *plan) {
    Job job = *plan->job;
    job.diag = ARENA_NEW(job.arena, Diagnostics);
    *job.diag = diag_make(job.arena, NULL, NULL);
    return job;
}

void products_add(const Plan *plan, const Piece *piece, const char *extension,
                  const char *description, Span contents) {
    add(plan, (LaunchProduct){name_of(plan, piece, extension), description, contents});
}

/* Returns the file, which is empty if the format cannot hold them. */
static Span add_modules(const Plan *plan, const Piece *piece, const ObjectList *modules,
                        const Format *format) {
    const Job job = silent_job(plan);
    Buffer file = buffer_make(job.arena);
    bool good = modules->count == 1 || (modules->count > 1 && format->several);
    for (size_t i = 0; good && i < modules->count; i++) {
        good = format_write(format, modules->items[i], &job, &file);
    }
    if (good) {
        products_add(plan, piece, format->extensions[0], format->description, buffer_span(&file));
    }
    return span_slice(buffer_span(&file), 0, good ? SIZE_MAX : 0);
}

/* An object deck keeps less than a module in memory, and what is made of it is to be what the
 * separate programs make. */
static void read_back(const Plan *plan, const Piece *piece, Span deck, ObjectList *modules) {
    const Job job = silent_job(plan);
    ObjectList read = {0};
    const Input input = {piece->input.path, (const uint8_t *)deck.text, deck.length,
                         CHARSET_UNKNOWN};
    if (format_read(
            &(Reading){job.arena, job.diag, job.code_page, input, &read, NULL, SECTION_AUTO},
            format_named("obj"), ARCHITECTURE_S360)) {
        *modules = read;
    }
}

void products_add_assembly(const Plan *plan, const Piece *piece, Product *product) {
    if (!plan->options->keeps_products) {
        return;
    }
    if (product->listing.length > 0) {
        products_add(plan, piece, "lst", "the listing", product->listing);
    }
    for (const char *const *name = usual_formats[piece->architecture]; *name != NULL; name++) {
        const Span file = add_modules(plan, piece, &product->objects, format_named(*name));
        if (piece->architecture == ARCHITECTURE_S360 && file.length > 0) {
            read_back(plan, piece, file, &product->objects);
        }
    }
}

void products_add_firmware(const Plan *plan, const Piece *piece, const char *path) {
    if (!plan->options->keeps_products) {
        return;
    }
    const Job job = silent_job(plan);
    const LoaderOptions options = {.task = LOADER_SPLIT,
                                   .format = format_named("ihex"),
                                   .output = name_of(plan, piece, "hex")};
    Buffer program = buffer_make(job.arena);
    LoaderProduct chips;
    file_table_read(job.files, path, &program);
    products_add(plan, piece, "linked.elf", "the linked firmware", buffer_span(&program));
    if (loader_make(&job, &(Modules){.paths = {&path, 1, 1}}, &options, &chips)) {
        for (size_t i = 0; i < chips.files.count; i++) {
            const LoaderFile *chip = &chips.files.items[i];
            add(plan, (LaunchProduct){chip->path, "a PROM chip, as Intel HEX", chip->contents});
        }
    }
}
