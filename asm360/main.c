/* asm360: the System/360 assembler's command line. */
#include <string.h>

#include "asm360/asm360.h"
#include "lib/tool/assembler.h"
#include "lib/tool/output.h"

/* An object deck has no place for what serves the debugger. */
static bool assemble(const Tool *tool, const void *given, Product *product) {
    const char *source = tool->arguments.operands.items[0];
    Asm360Options options = *(const Asm360Options *)given;
    Output output;
    options.stripped = output_choose(&output, tool, "obj", source) &&
                       output_format(&output, ARCHITECTURE_S360) == output.usual;
    return asm360_assemble(tool->job, source, &options, product);
}

static ExitStatus run(Tool *tool) {
    static const Assembler assembler = {.usual_format = "obj", .assemble = assemble};
    const Paths given = options_values(&tool->arguments, tool->arena, "define");
    Asm360Options options = {
        .listing = options_value(&tool->arguments, "listing") != NULL,
        .libraries = options_values(&tool->arguments, tool->arena, "include"),
        .system_parameter = options_value(&tool->arguments, "sysparm"),
        .runtime = options_value(&tool->arguments, "runtime") != NULL,
    };
    const char *machine = options_value(&tool->arguments, "machine");
    options.only_360 = machine != NULL && strcmp(machine, "360") == 0;
    if (machine != NULL && !options.only_360 && strcmp(machine, "370") != 0) {
        return tool_usage_error(tool, "--machine takes 360 or 370, not '%s'", machine);
    }
    for (size_t i = 0; i < given.count; i++) {
        Asm360Definition definition;
        if (!asm360_parse_definition(tool->arena, given.items[i], &definition)) {
            return tool_usage_error(
                tool, "-D takes a symbol, '=' and a decimal number or X'..', not '%s'",
                given.items[i]);
        }
        VECTOR_PUSH(tool->arena, &options.definitions, definition);
    }
    return assembler_run(tool, &assembler, &options);
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'o', "output", "OUT", "write the object to OUT"},
        {'f', "format", "FORMAT", "obj (the default), elf, raw, srec, ihex, whex, memh or mif"},
        {'l', "listing", "LISTING", "write a listing with a cross-reference"},
        {'I', "include", "LIBRARY", "a folder of macros and members, or an IEBUPDTE stream"},
        {'D', "define", "NAME=VALUE", "define an absolute symbol"},
        {0, "machine", "MACHINE", "whose instructions to take: 360 or 370 (the default)"},
        {0, "sysparm", "TEXT", "the value of &SYSPARM"},
        {0, "runtime", NULL, "know the run-time library's macros, such as WTO and XPRNT"},
        {0, "MD", NULL, "write the files that it needs, for make, to OUT with .d"},
        {0, "MF", "FILE", "write them to FILE instead"},
        ASSEMBLER_PREFIX_MAP_OPTION,
        {0},
    };
    static const ToolDefinition definition = {
        .name = "asm360",
        .usage = {"[OPTION]... SOURCE",
                  "Assembles a System/360 program in the language of IBM's Assembler XF.\n",
                  options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
