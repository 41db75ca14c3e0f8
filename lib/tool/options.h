/* Command lines, parsed from a table that also gives --help. Options and operands may be mixed;
 * "--" ends the options; a value may be attached (-oFILE, --output=FILE). */
#ifndef ISERE_TOOL_OPTIONS_H
#define ISERE_TOOL_OPTIONS_H

#include "lib/base/file_table.h"
#include "lib/text/diag.h"

typedef struct Option {
    char letter; /* or 0 */
    const char *name;
    const char *value_name; /* NULL for a switch */
    const char *help;
} Option;

typedef struct Usage {
    const char *synopsis;    /* what follows the program's name */
    const char *description; /* whole lines */
    const Option *options;   /* ended by a row with no name; --help and --version are implied */
} Usage;

typedef struct GivenOption {
    const Option *option;
    const char *value; /* "" for a switch */
} GivenOption;

typedef struct Arguments {
    VECTOR(GivenOption) options; /* in the order given */
    Paths operands;
} Arguments;

/* `words` ends with NULL and does not hold the program's name. Reports what it refuses. */
bool options_parse(Arguments *arguments, Arena *arena, Diagnostics *diag, const Usage *usage,
                   const char *const *words);

/* The last value given for the option with this long name, or NULL. */
const char *options_value(const Arguments *arguments, const char *name);

/* All of them, in the order given. */
Paths options_values(const Arguments *arguments, Arena *arena, const char *name);

void options_describe(Buffer *help, const char *program, const Usage *usage);

#endif
