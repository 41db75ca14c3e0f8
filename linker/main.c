/* isere-link: joins modules into one program. */

#include "lib/object/link.h"
#include "lib/tool/output.h"
#include "linker/library.h"

static const Option options[] = {
    {'o', "output", "OUT", "where to write; a.elf, or a. and the format's extension"},
    {'f', "format", "FORMAT", "elf, obj, raw, srec, ihex, oct, oct80, bin or rim"},
    {0, "origin", "ADDRESS", "of the first relocatable section, in the machine's radix"},
    {0, "entry", "SYMBOL", "the entry point, in place of the first that a module names"},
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
    if (map_path != NULL && output_clashes(&output, tool, "map", map_path)) {
        return EXIT_USAGE;
    }
    ObjectList modules = {0};
    for (size_t i = 0; i < arguments->operands.count; i++) {
        format_read_file(&modules, tool->job, arguments->operands.items[i], NULL,
                         ARCHITECTURE_UNKNOWN);
    }
    Paths members = {0};
    if (tool->diag->errors > 0 || !library_resolve(tool, &modules, &members) ||
        !tool_spares(tool, &members, output.path) || !tool_spares(tool, &members, map_path)) {
        return EXIT_FAILED;
    }

    Buffer map = buffer_make(tool->arena);
    LinkOptions link = {.entry = options_value(arguments, "entry"),
                        .map = map_path == NULL ? NULL : &map};
    if (!output_address_option(&link.has_origin, &link.origin, tool, "origin",
                               modules.items[0]->architecture)) {
        return EXIT_USAGE;
    }
    Object *program = link_objects(&modules, &link, tool->diag);
    if (program != NULL && output_write(&output, tool, program) && map_path != NULL) {
        tool_write(tool, map_path, buffer_span(&map));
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
