/* isere-load: turns objects into what a machine loads, and shows what a file holds. */

#include <string.h>

#include "loader/commands/commands.h"

static const Option options[] = {
    {'o', "output", "OUT", "where to write"},
    {'f', "format", "FORMAT",
     "the output's format: obj, elf, oct, oct80, bin, rim, raw, srec, ihex, whex, memh, mif, aws, "
     "tap, ckd"},
    {0, "from", "FORMAT", "the input's format, where its contents do not tell"},
    {0, "section", "N", "take that section of a paper tape, from 1, or all"},
    {0, "origin", "ADDRESS", "where a relocatable program or raw storage goes"},
    {0, "runtime", NULL, "put the run-time library under the program, for WTO, XPRNT..."},
    {0, "number", "N", "the number of the card to draw (default 1)"},
    {0, "type", "TYPE", "the disk's type: 2314, 2311, or for os8 rk05, rx01, tu56"},
    {0, "label", "NAME", "the disk's label, up to six characters (default ISERE)"},
    {0, "cylinders", "COUNT", "the disk's size in cylinders, in decimal (default 203)"},
    {0, "size", "WORDS", "a chip's size, such as 512 or 2K; by default one holds all addresses"},
    {0, "width", "BITS", "a chip's width (default 8)"},
    {0, "lanes", "LIST", "each chip's bits, as in 15-8,7-0; 0-7 is reversed, ~7-0 inverted"},
    {0, "word", "BITS", "the width of the image's words, or the width to convert them to"},
    {0, "range", "FROM-TO", "the words to put into chips, in hexadecimal"},
    {0, "little-endian", NULL, "the image's words have their lowest byte first"},
    {0, "invert", NULL, "invert every chip's bits"},
    {0, "fill", "VALUE", "what an unused word of a chip holds (default ones)"},
    {0, "join", NULL, "go from the chips' files to an image"},
    {0, "half", "HALF", "the half of an RK05 pack to work on: a, b"},
    {0, "text", NULL, "get or put OS/8's files as text, whatever they hold"},
    {0, "binary", NULL, "get or put them as bytes, three to each two words"},
    {0, "name", "NAME", "the file's name on the volume; NAME.SV makes a core image"},
    {0, "date", "DAY", "the date for OS/8's files, such as 1977-06-01 (default today)"},
    {0},
};

typedef struct Command {
    const char *name;
    ExitStatus (*run)(const Tool *tool, const Modules *files);
    size_t fewest_files;
    size_t most_files;
    const char *options;
} Command;

static const Command commands[] = {
    {"ipl", command_ipl, 1, SIZE_MAX, "output from origin runtime"},
    {"saloader", command_saloader, 0, SIZE_MAX, "output from"},
    {"disk", command_disk, 0, 0, "output type label cylinders"},
    {"extract", command_extract, 1, 1, "output"},
    {"convert", command_convert, 1, 1, "output format from section origin word little-endian"},
    {"prom", command_prom, 1, SIZE_MAX,
     "output format from section origin size width lanes word range little-endian invert fill "
     "join"},
    {"card", command_card, 1, 1, "output number"},
    {"map", command_map, 1, SIZE_MAX, "output from section origin"},
    {"dump", command_dump, 1, 1, "output from"},
    {"os8", command_os8, 0, SIZE_MAX, "output from type half text binary name date"},
};

#define COMMAND_NAMES "ipl, saloader, disk, extract, convert, prom, card, map, dump and os8"

static ExitStatus run_command(const Tool *tool, const Command *command) {
    const size_t count = tool->arguments.operands.count - 1;
    Modules files = {.paths = {tool->arguments.operands.items + 1, count, count}};
    if (count < command->fewest_files || count > command->most_files) {
        return tool_usage_error(tool, "%s takes %s", command->name,
                                count == 0                 ? "a file"
                                : command->most_files == 0 ? "its file after -o"
                                                           : "only one file");
    }
    if (!command_takes_options(tool, command->name, command->options)) {
        return EXIT_USAGE;
    }
    if (count == 0 && command->run != command_os8 &&
        options_value(&tool->arguments, "output") == NULL) {
        return tool_usage_error(tool, "%s needs -o OUT", command->name);
    }
    const char *section = options_value(&tool->arguments, "section");
    if (section != NULL && !format_section_named(section, &files.section)) {
        return tool_usage_error(tool, "--section takes " FORMAT_SECTION_NAMES);
    }
    return output_format_option(&files.format, tool, "from") ? command->run(tool, &files)
                                                             : EXIT_USAGE;
}

static ExitStatus run(Tool *tool) {
    if (tool->arguments.operands.count == 0) {
        return tool_usage_error(tool, "name one of the commands " COMMAND_NAMES);
    }
    const char *name = tool->arguments.operands.items[0];
    tool->keywords = 1;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i].name) == 0) {
            return run_command(tool, &commands[i]);
        }
    }
    return tool_usage_error(tool, "there is no command '%s'; the commands are " COMMAND_NAMES,
                            name);
}

int main(int argc, char **argv) {
    static const ToolDefinition definition = {
        .name = "isere-load",
        .usage =
            {"COMMAND [OPTION]... [FILE]...",
             "  ipl -o DECK OBJECT...             make a self-loading deck for the 360\n"
             "  saloader -o DECK SECTION...       punch SALOADER, and sections behind it\n"
             "  disk -o IMAGE                     make an empty, labelled disk\n"
             "  extract -o FOLDER TAPE            write each deck of a tape to a file\n"
             "  convert [-f FORMAT] -o OUT FILE   write a program or a volume in another format\n"
             "  prom [-o OUT] FILE                write a file for each PROM chip\n"
             "  prom --join -o OUT CHIP...        join the chips' dumps into an image\n"
             "  card [--number N] [-o OUT] DECK   draw a punched card, as SVG\n"
             "  map [-o OUT] OBJECT...            draw where a program lies in storage\n"
             "  dump FILE                         show any format, card by card\n"
             "  os8 list IMAGE [NAME]...          list the files of an OS/8 volume\n"
             "  os8 get [-o OUT] IMAGE NAME...    copy files from it\n"
             "  os8 put IMAGE FILE...             copy texts, programs and other files onto it\n"
             "  os8 remove IMAGE NAME...          delete files\n"
             "  os8 squish IMAGE                  close the gaps between them\n"
             "  os8 make IMAGE                    make an empty volume\n",
             options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
