/* asmpdp8: the PDP-8 assembler's command line. */
#include <unistd.h>

#include "asmpdp8/asmpdp8.h"
#include "lib/tool/assembler.h"

/* From DIALECT_PAL8 on. */
static const char *const dialects[] = {"pal8", "pald", "asspdp", "macro8", NULL};
static const char *const link_rules[] = {
    [LINKS_ALLOWED] = "allow", [LINKS_WARNED] = "warn", [LINKS_REFUSED] = "error", NULL};

static bool is_given(const Tool *tool, const char *option) {
    return options_value(&tool->arguments, option) != NULL;
}

/* `first`, plus the index of the option's value among the choices. It stays as it is if the option
 * is absent. */
static bool choose(const Tool *tool, const char *option, const char *const *choices, uint32_t first,
                   uint32_t *index) {
    const char *value = options_value(&tool->arguments, option);
    Buffer names = buffer_make(tool->arena);
    for (uint32_t i = 0; value != NULL && choices[i] != NULL; i++) {
        if (span_equals_any_case(span_of(value), choices[i])) {
            *index = first + i;
            return true;
        }
        buffer_printf(&names, "%s%s",
                      i == 0                   ? ""
                      : choices[i + 1] == NULL ? " or "
                                               : ", ",
                      choices[i]);
    }
    if (value != NULL) {
        tool_usage_error(tool, "--%s takes %s, not '%s'", option, buffer_text(&names), value);
    }
    return value == NULL;
}

static void show_pages(void *owner, Span table) {
    (void)owner;
    file_write_descriptor(STDERR_FILENO, table);
}

static bool assemble(const Tool *tool, const void *options, Product *product) {
    const Paths *paths = &tool->arguments.operands;
    return asmpdp8_assemble(tool->job, paths->items, paths->count, options, product);
}

static ExitStatus run(Tool *tool) {
    static const Assembler assembler = {
        .usual_format = "oct", .several_sources = true, .assemble = assemble};
    uint32_t dialect = DIALECT_OF_SOURCE;
    uint32_t links = is_given(tool, "no-links") ? LINKS_REFUSED : LINKS_ALLOWED;
    if (!choose(tool, "dialect", dialects, DIALECT_PAL8, &dialect) ||
        !choose(tool, "links", link_rules, LINKS_ALLOWED, &links)) {
        return EXIT_USAGE;
    }
    const Asmpdp8Options options = {
        .listing = is_given(tool, "listing"),
        .dialect = (Dialect)dialect,
        .links = (LinkRule)links,
        .byte_shift = is_given(tool, "byte-shift"),
        .bare_text = is_given(tool, "bare-text"),
        .wipe_pools = is_given(tool, "wipe-pools"),
        .show_pages = is_given(tool, "pages") ? show_pages : NULL,
    };
    return assembler_run(tool, &assembler, &options);
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'o', "output", "OUT", "write the program to OUT"},
        {'f', "format", "FORMAT", "oct (the default), oct80, bin, rim or elf"},
        {'l', "listing", "LISTING", "write a listing with a cross-reference"},
        {0, "dialect", "DIALECT", "pal8, pald, macro8 or asspdp"},
        {0, "pages", NULL, "show how full each page is"},
        {0, "links", "RULE", "for references off the page: allow, warn or error"},
        {'E', "no-links", NULL, "the same as --links error (PAL8's /E)"},
        {'B', "byte-shift", NULL, "A!B is A, six bits to the left, plus B (/B)"},
        {'F', "bare-text", NULL, "no zero word after a TEXT of even length (/F)"},
        {'W', "wipe-pools", NULL, "forget a page's literals on leaving it (/W)"},
        ASSEMBLER_PREFIX_MAP_OPTION,
        {0},
    };
    static const ToolDefinition definition = {
        .name = "asmpdp8",
        .usage = {"[OPTION]... SOURCE...",
                  "Assembles PDP-8 programs. Several sources are read as one. The dialect is "
                  "Grenoble's ASSPDP\nif the first opens with .OPTIONS or .TITRE, and else DEC's "
                  "PAL8.\n",
                  options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
