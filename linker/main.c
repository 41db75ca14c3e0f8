/* isere-link: joins modules into one program. */

#include "lib/tool/output.h"
#include "linker/linker.h"

static const Option options[] = {
    {'o', "output", "OUT", "where to write; a.elf, or a. and the format's extension"},
    {'f', "format", "FORMAT", "elf, obj, raw, srec, ihex, whex, memh, mif, oct, oct80, bin or rim"},
    {0, "origin", "ADDRESS", "where the first relocatable section goes, in the machine's radix"},
    {0, "entry", "SYMBOL", "the entry point, in place of the first that a module names"},
    {0, "unresolved", NULL, "keep the externals that no module defines, for a later link"},
    {0, "map", "FILE", "write a map, with a cross-reference"},
    {'L', "library", "PATH", "a file or a folder of modules, to take those that are needed from"},
    {0},
};

static ExitStatus run(Tool *tool) {
    const Arguments *arguments = &tool->arguments;
    Output output;
    if (arguments->operands.count == 0) {
        return tool_usage_error(tool, "name the objects to link");
    }
    if (!output_choose(&output, tool, "elf", "a")) {
        return EXIT_USAGE;
    }
    const char *map_path = options_value(arguments, "map");
    const NamedOutput outputs[] = {{"object", output.path}, {"map", map_path}};
    if (output_clashes(tool, outputs, COUNT_OF(outputs))) {
        return EXIT_USAGE;
    }
    /* They are read here, as their machine decides how --origin is written. */
    Modules modules = {0};
    if (!format_read_modules(&modules.objects, tool->job, &(Modules){.paths = arguments->operands},
                             ARCHITECTURE_UNKNOWN)) {
        return EXIT_FAILED;
    }
    LinkerOptions link = {
        .entry = options_value(arguments, "entry"),
        .libraries = options_values(arguments, tool->arena, "library"),
        .leave_unresolved = options_value(arguments, "unresolved") != NULL,
        .map = map_path != NULL,
    };
    if (!output_address_option(&link.has_origin, &link.origin, tool, "origin",
                               modules.objects.items[0]->architecture)) {
        return EXIT_USAGE;
    }
    LinkerProduct product;
    if (linker_link(tool->job, &modules, &link, &product) &&
        (map_path == NULL || tool_may_write(tool, map_path)) &&
        output_write(&output, tool, product.program) && map_path != NULL) {
        tool_write(tool, map_path, product.map);
    }
    return EXIT_DONE;
}

int main(int argc, char **argv) {
    static const ToolDefinition definition = {
        .name = "isere-link",
        .usage =
            {"[OPTION]... OBJECT...",
             "Places the sections of ELF files and object decks one after another, and resolves\n"
             "their externals. The format is ELF unless -f or OUT's extension names another.\n",
             options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
