/* What the three assemblers' entries share: reading the sources, and gathering the product. */
#ifndef ISERE_ASM_ASSEMBLY_JOB_H
#define ISERE_ASM_ASSEMBLY_JOB_H

#include "lib/asm/listing.h"
#include "lib/asm/product.h"

typedef struct AssemblyJob {
    Job common;
    const Source *sources;
    size_t source_count;
    Listing *listing; /* NULL unless one is wanted */
    Paths *included;  /* receives the other files that it reads */
} AssemblyJob;

typedef struct Language {
    const char *program;         /* for the listing's heading */
    bool keeps_sequence_numbers; /* it has columns for them */
    /* False if it could not even start. */
    bool (*assemble)(const AssemblyJob *job, const void *options, Product *product);
} Language;

typedef struct Order {
    const char *const *paths;
    size_t count;
    bool listing;
    const void *options; /* the language's own */
} Order;

/* Adds the object, or fails if it is NULL. */
bool assembly_job_deliver(const AssemblyJob *job, Product *product, Object *object);

/* Fails if it has reported errors. */
bool assembly_job_run(const Job *job, const Language *language, const Order *order,
                      Product *product);

#endif
