/* The frame of a command: its arena, its diagnostics on standard error, its arguments and its
 * output files. It is for front ends: the library never prints, exits or opens a file. */
#ifndef ISERE_TOOL_TOOL_H
#define ISERE_TOOL_TOOL_H

#include "lib/text/job.h"
#include "lib/tool/file.h"
#include "lib/tool/options.h"

#define ISERE_VERSION "0.1.0"

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_FAILED = 1, /* the input or the run */
    EXIT_USAGE = 2,
} ExitStatus;

typedef struct Tool Tool;

/* The files that a command has touched, on none of which an output may land. */
typedef struct Touched {
    Paths read;
    Paths written;
    bool sealed; /* no more are added */
} Touched;

typedef struct ToolDefinition {
    const char *name;
    Usage usage;
    /* Any error that it reports turns EXIT_DONE into EXIT_FAILED. */
    ExitStatus (*run)(Tool *tool);
    bool answers_help; /* `run` is called for --help too, when there are operands */
} ToolDefinition;

struct Tool {
    const ToolDefinition *definition;
    const char *invoked_as;
    Arena *arena;
    Diagnostics *diag;
    const FileTable *files; /* the host's */
    const CodePage *code_page;
    const Job *job; /* those four, with the data folder and the date, for the library */
    bool coloured;  /* its messages are */
    Touched *touched;
    Arguments arguments;
    size_t keywords; /* the first operands, which name no file */
};

/* The whole of a command's main. */
int tool_main(const ToolDefinition *definition, char *const *argv);

/* Its parts, for a program that is handed further command lines. Each has an arena of its own, and
 * its job when it has taken the words. These end with NULL, and lack the program's name. */
Tool *tool_open(const ToolDefinition *definition, const char *invoked_as);
ExitStatus tool_take_words(Tool *tool, const char *const *words);
void tool_close(Tool *tool);

/* Whether standard error is a terminal that can do more than print. */
bool tool_has_screen(void);

/* Appends the message as it goes to standard error. */
void tool_format_message(const Tool *tool, Buffer *out, const Diagnostic *diagnostic);

/* Reports wrong usage, and returns EXIT_USAGE. */
ExitStatus tool_usage_error(const Tool *tool, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same, once the library has reported it. */
ExitStatus tool_point_to_help(const Tool *tool);

/* Refuses an output that would land on an operand, or on a file that has been read or written. */
bool tool_may_write(const Tool *tool, const char *path);

/* Writes a whole file safely, if it may, or reports why not. */
bool tool_write(const Tool *tool, const char *path, Span contents);

/* For a program whose user goes on to name files at will: only those read so far stay protected. */
void tool_seal_inputs(const Tool *tool);

#endif
