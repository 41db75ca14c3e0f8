#include "lib/tool/tool.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "lib/text/charset.h"
#include "lib/tool/host_files.h"
#include "lib/tool/shortage.h"

typedef struct Frame {
    Tool tool;
    Arena arena;
    Diagnostics diag;
    Job job;
    FileTable files;
    Buffer message;
    Touched touched;
} Frame;

static int read_and_note(void *owner, const char *path, Buffer *contents) {
    Frame *frame = owner;
    const int error = file_table_read(&host_files, path, contents);
    if (error == 0 && !frame->touched.sealed) {
        const char *copy = arena_printf(frame->tool.arena, "%s", path);
        VECTOR_PUSH(frame->tool.arena, &frame->touched.read, copy);
    }
    return error;
}

void tool_format_message(const Tool *tool, Buffer *out, const Diagnostic *diagnostic) {
    diag_format(out, diagnostic, tool->definition->name, tool->coloured);
}

static void print_message(void *context, const Diagnostic *diagnostic) {
    Frame *frame = context;
    frame->message.size = 0;
    tool_format_message(&frame->tool, &frame->message, diagnostic);
    file_write_descriptor(STDERR_FILENO, buffer_span(&frame->message));
}

static void out_of_memory(void) {
    shortage_report();
    _exit(EXIT_FAILED);
}

ExitStatus tool_point_to_help(const Tool *tool) {
    diag_note(tool->diag, (Place){0}, "see '%s --help'", tool->definition->name);
    return EXIT_USAGE;
}

ExitStatus tool_usage_error(const Tool *tool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(tool->diag, SEVERITY_ERROR, (Place){0}, format, arguments);
    va_end(arguments);
    return tool_point_to_help(tool);
}

/* Searches as the shell did, for systems that have no /proc. */
static const char *search_path(const Tool *tool) {
    const char *folders = strchr(tool->invoked_as, '/') == NULL ? getenv("PATH") : NULL;
    while (folders != NULL && *folders != '\0') {
        const size_t length = strcspn(folders, ":");
        const char *path =
            arena_printf(tool->arena, "%.*s/%s", (int)length, folders, tool->invoked_as);
        if (access(path, X_OK) == 0) {
            return path;
        }
        folders += length + (folders[length] == ':');
    }
    return tool->invoked_as;
}

static const char *data_folder(const Tool *tool) {
    char resolved[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", resolved, sizeof resolved - 1);
    resolved[MAXIMUM(length, 0)] = '\0';
    const bool found = length > 0 || realpath(search_path(tool), resolved) != NULL;
    const char *programs = path_directory(tool->arena, found ? resolved : tool->invoked_as);
    return arena_printf(tool->arena, "%s/share/isere", path_directory(tool->arena, programs));
}

static const char *working_folder(const Tool *tool) {
    char path[PATH_MAX];
    return getcwd(path, sizeof path) == NULL ? NULL : arena_copy(tool->arena, path, strlen(path));
}

/* SOURCE_DATE_EPOCH fixes it, for a reproducible build. */
static Date today(void) {
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    uint64_t seconds = 0;
    const bool fixed = epoch != NULL && span_to_number(span_of(epoch), 10, UINT32_MAX, &seconds);
    const time_t when = fixed ? (time_t)seconds : time(NULL);
    struct tm date = {0};
    (fixed ? gmtime_r : localtime_r)(&when, &date);
    return (Date){(uint16_t)(date.tm_year + 1900), (uint8_t)(date.tm_mon + 1),
                  (uint8_t)date.tm_mday, (uint8_t)date.tm_hour, (uint8_t)date.tm_min};
}

ExitStatus tool_take_words(Tool *tool, const char *const *words) {
    Frame *frame = (Frame *)tool;
    if (!options_parse(&tool->arguments, tool->arena, tool->diag, &tool->definition->usage,
                       words)) {
        return tool_point_to_help(tool);
    }
    const char *page = options_value(&tool->arguments, "codepage");
    uint64_t number = EBCDIC_USUAL_PAGE;
    if ((page != NULL && !span_to_number(span_of(page), 10, UINT16_MAX, &number)) ||
        ebcdic_page(number) == NULL) {
        return tool_usage_error(tool, "--codepage takes 037, 500, 1047 or 297, not '%s'", page);
    }
    tool->code_page = ebcdic_page(number);
    const char *encoding = options_value(&tool->arguments, "encoding");
    if (encoding != NULL && (frame->files.charset = charset_named(encoding)) == CHARSET_UNKNOWN) {
        return tool_usage_error(tool, "--encoding takes " CHARSET_NAMES ", not '%s'", encoding);
    }
    frame->job = (Job){tool->arena,     tool->diag, tool->files,         data_folder(tool),
                       tool->code_page, today(),    working_folder(tool)};
    return EXIT_DONE;
}

static ExitStatus dispatch(Tool *tool, const char *const *words) {
    const ToolDefinition *definition = tool->definition;
    if (tool_take_words(tool, words) != EXIT_DONE) {
        return EXIT_USAGE;
    }
    Buffer answer = buffer_make(tool->arena);
    if (options_value(&tool->arguments, "version") != NULL) {
        buffer_printf(&answer, "%s (Isère) %s\n", definition->name, ISERE_VERSION);
    } else if (options_value(&tool->arguments, "help") != NULL &&
               !(definition->answers_help && tool->arguments.operands.count > 0)) {
        options_describe(&answer, definition->name, &definition->usage);
    } else {
        return definition->run(tool);
    }
    tool_write(tool, "-", buffer_span(&answer));
    return EXIT_DONE;
}

bool tool_has_screen(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) != 0 && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

Tool *tool_open(const ToolDefinition *definition, const char *invoked_as) {
    Arena first = arena_make(out_of_memory);
    first.principal = true;
    Frame *frame = ARENA_NEW(&first, Frame);
    *frame = (Frame){.arena = first, .files = host_files, .message = buffer_make(&frame->arena)};
    frame->files.owner = frame;
    frame->files.read = read_and_note;
    frame->diag = diag_make(&frame->arena, print_message, frame);
    const char *no_colour = getenv("NO_COLOR");
    frame->tool = (Tool){
        .definition = definition,
        .invoked_as = invoked_as,
        .arena = &frame->arena,
        .diag = &frame->diag,
        .files = &frame->files,
        .touched = &frame->touched,
        .job = &frame->job,
        .coloured = tool_has_screen() && (no_colour == NULL || no_colour[0] == '\0'),
    };
    return &frame->tool;
}

void tool_close(Tool *tool) {
    Arena last = *tool->arena;
    arena_release(&last);
}

int tool_main(const ToolDefinition *definition, char *const *argv) {
    /* A closed pipe or a file size limit then shows as a failed write, with a message. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Tool *tool = tool_open(definition, argv[0]);
    const ExitStatus status =
        argv[0] == NULL ? EXIT_USAGE : dispatch(tool, (const char *const *)argv + 1);
    const bool failed = status == EXIT_DONE && tool->diag->errors > 0;
    tool_close(tool);
    return (int)(failed ? EXIT_FAILED : status);
}

static bool spares(const Tool *tool, const Paths *inputs, const char *output) {
    for (size_t i = 0; i < inputs->count; i++) {
        if (file_lands_on(output, inputs->items[i])) {
            return diag_fail(tool->diag, place_of_file(output),
                             "the output would replace this input; name another file");
        }
    }
    return true;
}

bool tool_may_write(const Tool *tool, const char *path) {
    const Paths *written = &tool->touched->written;
    const size_t count = tool->arguments.operands.count - tool->keywords;
    for (size_t i = 0; i < written->count; i++) {
        if (file_same(path, written->items[i])) {
            return diag_fail(tool->diag, place_of_file(path),
                             "another output has gone to this file; name another");
        }
    }
    return (count == 0 ||
            spares(tool, &(Paths){tool->arguments.operands.items + tool->keywords, count, count},
                   path)) &&
           spares(tool, &tool->touched->read, path);
}

bool tool_write(const Tool *tool, const char *path, Span contents) {
    const Place place = {.file = path_is_standard(path) ? "<stdout>" : path};
    if (!tool_may_write(tool, path)) {
        return false;
    }
    const int error = file_write(tool->arena, path, contents);
    if (!tool->touched->sealed && !path_is_standard(path)) {
        const char *copy = arena_printf(tool->arena, "%s", path);
        VECTOR_PUSH(tool->arena, &tool->touched->written, copy);
    }
    return error == 0 || diag_fail(tool->diag, place, "cannot write the file: %s", strerror(error));
}

void tool_seal_inputs(const Tool *tool) {
    tool->touched->sealed = true;
}
