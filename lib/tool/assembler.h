/* What the three assemblers' commands share: -o, -f and -l, and writing the product. The listing is
 * written after errors too. */
#ifndef ISERE_TOOL_ASSEMBLER_H
#define ISERE_TOOL_ASSEMBLER_H

#include "lib/asm/product.h"
#include "lib/tool/tool.h"

typedef struct Assembler {
    const char *usual_format;
    bool several_sources;
    /* Calls the assembler's entry on the tool's operands. */
    bool (*assemble)(const Tool *tool, const void *options, Product *product);
} Assembler;

#define ASSEMBLER_PREFIX_MAP_OPTION                                                                \
    { 0, "debug-prefix-map", "OLD=NEW", "in an ELF file, write NEW for OLD at the start of a path" }

/* The tool's table of options must have "output", "format", "listing" and that one, and may have
 * "MD" and "MF". */
ExitStatus assembler_run(const Tool *tool, const Assembler *assembler, const void *options);

/* For an assembly that has failed. Cards do not tell their code page, and a wrong one may be the
 * cause of the errors. */
void assembler_suggest_code_page(const Tool *tool, const Product *product);

#endif
