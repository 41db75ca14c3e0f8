/* The options of the commands that write an object: -o, -f and addresses. A function that fails
 * on an option has reported wrong usage. */
#ifndef ISERE_TOOL_OUTPUT_H
#define ISERE_TOOL_OUTPUT_H

#include "lib/format/format.h"
#include "lib/tool/tool.h"

typedef struct Output {
    const char *path;
    const Format *chosen; /* NULL if the path's extension is to decide */
    const Format *usual;
} Output;

/* The path is -o, else the input with the format's extension; standard output if the input is
 * standard input. */
bool output_choose(Output *output, const Tool *tool, const char *usual, const char *input);

/* -f, else the one that the path's extension names, else the usual one. */
const Format *output_format(const Output *output, Architecture architecture);

/* Writes the object, linking it first if the format holds only absolute storage. */
bool output_write(const Output *output, const Tool *tool, Object *object);

/* Writes one or more objects of one machine, one after another, if the format holds that many. */
bool output_write_all(const Output *output, const Tool *tool, const ObjectList *objects);

typedef struct NamedOutput {
    const char *what; /* such as "listing" */
    const char *path; /* NULL if it is not wanted */
} NamedOutput;

/* Whether two of them would go to one file, which is wrong usage. */
bool output_clashes(const Tool *tool, const NamedOutput *outputs, size_t count);

/* The format that an option names; NULL if the option is absent. */
bool output_format_option(const Format **format, const Tool *tool, const char *option);

/* The address that an option gives, in the machine's radix. */
bool output_address_option(bool *given, uint32_t *address, const Tool *tool, const char *option,
                           Architecture architecture);

#endif
