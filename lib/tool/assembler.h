/* What the three assemblers' commands share: -o, -f and -l, reading the sources, and writing the
 * objects. The listing is written after errors too. */
#ifndef ISERE_TOOL_ASSEMBLER_H
#define ISERE_TOOL_ASSEMBLER_H

#include "lib/asm/listing.h"
#include "lib/object/object.h"
#include "lib/text/source.h"
#include "lib/tool/file.h"
#include "lib/tool/tool.h"

typedef struct AssemblyJob {
    const Tool *tool; /* its arena, diagnostics and options */
    const Source *sources;
    size_t source_count;
    Listing *listing; /* NULL unless one is wanted */
    Paths *included;  /* receives the other files that it reads */
} AssemblyJob;

typedef struct Product {
    ObjectList objects;
    bool despite_errors; /* else they are written only if none was reported */
} Product;

typedef struct Assembler {
    const char *usual_format;
    bool keeps_sequence_numbers; /* its language has columns for them */
    bool several_sources;
    /* False if it could not even start; the listing is then not written. */
    bool (*assemble)(const AssemblyJob *job, Product *product);
} Assembler;

/* Adds the object to the product, or fails if it is NULL. */
bool assembler_deliver(const AssemblyJob *job, Product *product, Object *object);

/* The tool's table of options must have "output", "format" and "listing", and may have "MD" and
 * "MF". */
ExitStatus assembler_run(const Tool *tool, const Assembler *assembler);

#endif
