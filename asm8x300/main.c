/* asm8x300: the command line of the GAGE assembler and disassembler. */
#include "asm8x300/asm8x300.h"
#include "lib/tool/assembler.h"
#include "lib/tool/output.h"

/* Records have their own addresses, and so need no zeros for what is reserved. */
static bool writes_records(const Tool *tool) {
    Output output;
    const Format *format = output_choose(&output, tool, "elf", tool->arguments.operands.items[0])
                               ? output_format(&output, ARCHITECTURE_UNKNOWN)
                               : NULL;
    return format == format_named("ihex") || format == format_named("whex") ||
           format == format_named("srec");
}

static bool assemble(const Tool *tool, const void *given, Product *product) {
    Asm8x300Options options = *(const Asm8x300Options *)given;
    options.sparse = writes_records(tool);
    return asm8x300_assemble(tool->job, tool->arguments.operands.items[0], &options, product);
}

static ExitStatus disassemble(const Tool *tool, const char *machine) {
    const char *extension = options_value(&tool->arguments, "extension");
    const char *path = options_value(&tool->arguments, "output");
    if (tool->arguments.operands.count != 1) {
        return tool_usage_error(tool, "name one image to disassemble");
    }
    Asm8x300Image image = {.path = tool->arguments.operands.items[0],
                           .entries = options_values(&tool->arguments, tool->arena, "entry"),
                           .vectors = options_values(&tool->arguments, tool->arena, "vectors"),
                           .linear = options_value(&tool->arguments, "linear") != NULL};
    if (image.linear && image.entries.count + image.vectors.count > 0) {
        return tool_usage_error(tool, "--linear follows no flow, so it takes no entry or vectors");
    }
    if (!output_format_option(&image.format, tool, "format") ||
        !output_address_option(&image.has_origin, &image.origin, tool, "origin",
                               ARCHITECTURE_UNKNOWN)) {
        return EXIT_USAGE;
    }
    Asm8x300Target target;
    if (!asm8x300_read_target(tool->job, machine, &target)) {
        return EXIT_FAILED;
    }
    const Gage *gage = target.gage;
    uint64_t bits = 0;
    if (extension != NULL && !span_to_number(span_of(extension), 10, gage->extension_bits, &bits)) {
        return tool_usage_error(tool, "this target takes an extension of up to %u bits, not '%s'",
                                gage->extension_bits, extension);
    }
    image.extension_bits = (uint32_t)bits;
    Buffer text = buffer_make(tool->arena);
    return asm8x300_disassemble(tool->job, &target, &image, &text) &&

                   tool_write(tool, path == NULL ? "-" : path, buffer_span(&text))
               ? EXIT_DONE
               : EXIT_FAILED;
}

static ExitStatus run(Tool *tool) {
    static const Assembler assembler = {.usual_format = "elf", .assemble = assemble};
    static const char *const one_way[2][5] = {{"origin", "extension", "entry", "vectors", "linear"},
                                              {"listing", "include", "define", "MD", "MF"}};
    const bool backwards = options_value(&tool->arguments, "disassemble") != NULL;
    for (size_t i = 0; i < COUNT_OF(one_way[0]) && one_way[backwards][i] != NULL; i++) {
        if (options_value(&tool->arguments, one_way[backwards][i]) != NULL) {
            return tool_usage_error(tool, "--%s %s --disassemble", one_way[backwards][i],
                                    backwards ? "does not go with" : "needs");
        }
    }
    const Asm8x300Options options = {
        .listing = options_value(&tool->arguments, "listing") != NULL,
        .target = options_value(&tool->arguments, "machine"),
        .folders = options_values(&tool->arguments, tool->arena, "include"),
        .definitions = options_values(&tool->arguments, tool->arena, "define"),
    };
    if (!asm8x300_knows_target(tool->job, options.target)) {
        return tool_point_to_help(tool);
    }
    return backwards ? disassemble(tool, options.target)
                     : assembler_run(tool, &assembler, &options);
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'o', "output", "OUT", "write the object, or the disassembly, to OUT"},
        {'f', "format", "FORMAT",
         "the object's format: elf (the default), raw, srec, ihex, whex, memh or mif"},
        {'l', "listing", "LISTING", "write a listing with a cross-reference"},
        {'m', "machine", "TARGET",
         "ucb, 8x300, 8x305, 6502, 6800, z80, or a description FILE.gage"},
        {'I', "include", "FOLDER", "look there too for included files"},
        {'D', "define", "NAME[=VALUE]", "define a symbol"},
        {0, "MD", NULL, "write the files that it needs, for make, to OUT with .d"},
        {0, "MF", "FILE", "write them to FILE instead"},
        ASSEMBLER_PREFIX_MAP_OPTION,
        {'d', "disassemble", NULL, "turn an object or an image into source"},
        {0, "origin", "ADDRESS", "where a raw image starts, in hexadecimal"},
        {0, "extension", "BITS", "how many bits an image has above each word"},
        {0, "entry", "ADDRESS", "where some code starts, to follow the flow from; or a symbol"},
        {0, "vectors", "FROM[-TO]", "where the addresses of such code lie"},
        {0, "linear", NULL, "follow no flow, and show all that can be an instruction as one"},
        {0},
    };
    static const ToolDefinition definition = {
        .name = "asm8x300",
        .usage =
            {"[OPTION]... FILE",
             "Assembles or disassembles a program for the processor that a GAGE description "
             "gives.\n"
             "Without -m, that is the one of a CPU statement that opens the source, or else ucb.\n",
             options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
