/* isere-sim: finds the room's script, and runs it and then the user's commands. */
#include <string.h>

#include "lib/format/format.h"
#include "lib/tool/file.h"
#include "sim/monitor/commands.h"
#include "sim/monitor/prompt.h"
#include "sim/monitor/saved.h"

enum {
    INCLUDE_LIMIT = 8,
};

static const char *built_in_path(const Tool *tool, const char *name) {
    return tool_data_path(tool, arena_printf(tool->arena, "systems/%s/%s.room", name, name));
}

static const char *built_in_names(const Tool *tool) {
    Buffer names = buffer_make(tool->arena);
    Paths folders = {0};
    file_list(tool->arena, tool_data_path(tool, "systems"), &folders);
    for (size_t i = 0; i < folders.count; i++) {
        const char *name = path_base_name(folders.items[i]);
        if (file_exists(built_in_path(tool, name))) {
            buffer_printf(&names, "%s%s", names.size == 0 ? "" : ", ", name);
        }
    }
    return buffer_text(&names);
}

/* A saved room leaves the script empty. */
static bool read_script(const Tool *tool, const char *room, Input *input, Source *script) {
    const bool bare = strpbrk(room, "/.") == NULL && !path_is_standard(room);
    const char *path =
        bare && file_exists(built_in_path(tool, room)) ? built_in_path(tool, room) : room;
    if (bare && !file_exists(path)) {
        return diag_fail(tool->diag, place_of_file(room),
                         "there is no such file, and the built-in rooms are %s",
                         built_in_names(tool));
    }
    if (!input_read(input, tool->arena, tool->diag, tool->files, path)) {
        return false;
    }
    if (saved_recognise(input)) {
        return true;
    }
    const Format *format = format_recognise(input);
    if (format != NULL) {
        return diag_fail(tool->diag, place_of_file(room),
                         "this is %s, not a room script; the built-in rooms are %s",
                         format->description, built_in_names(tool));
    }
    const bool good = source_decode(script, tool->arena, tool->diag, tool->code_page, input);
    source_drop_sequence_numbers(script, tool->arena);
    return good;
}

static bool parse_script(Monitor *monitor, const Source *script, uint32_t depth, Script *lines);

static void include(Monitor *monitor, const Line *line, uint32_t depth, Script *lines) {
    Source script;
    if (depth == INCLUDE_LIMIT) {
        diag_error(monitor->diag, line->place, "scripts are included more than %d deep",
                   INCLUDE_LIMIT);
    } else if (!line->skipped && monitor->diag->errors == 0 &&
               source_read_in_page(&script, monitor->tool->arena, monitor->diag,
                                   monitor->tool->files, monitor->room.code_page,
                                   line->words.items[1].text)) {
        source_drop_sequence_numbers(&script, monitor->tool->arena);
        parse_script(monitor, &script, depth + 1, lines);
    }
}

/* Nothing is carried out until every line is known to be a command. */
static bool parse_script(Monitor *monitor, const Source *script, uint32_t depth, Script *lines) {
    for (size_t i = 0; i < script->lines.count; i++) {
        Line line;
        if (script_parse(&line, source_place(script, i), false, &monitor->parameters.by_name,
                         monitor->diag) &&
            commands_check(monitor, &line)) {
            const Span command = span_of(line.words.count > 0 ? line.words.items[0].text : "");
            if (span_equals_any_case(command, "include")) {
                include(monitor, &line, depth, lines);
            } else if (depth > 0 && span_equals_any_case(command, "parameter")) {
                diag_error(monitor->diag, line.place, "parameters belong in the room's own script");
            } else {
                VECTOR_PUSH(monitor->tool->arena, lines, line);
            }
        }
    }
    return monitor->diag->errors == 0;
}

static bool parse_options(Monitor *monitor, bool interactive, Script *lines) {
    const Arguments *arguments = &monitor->tool->arguments;
    size_t number = 0;
    Line line;
    for (size_t i = 0; i < arguments->options.count; i++) {
        const GivenOption *given = &arguments->options.items[i];
        if (given->option->letter == 'e' &&
            prompt_parse(monitor, "-e", ++number, span_of(given->value), &line) &&
            commands_check(monitor, &line)) {
            VECTOR_PUSH(monitor->tool->arena, lines, line);
        }
    }
    if (number == 0 && !interactive && prompt_parse(monitor, NULL, 0, span_of("run"), &line)) {
        VECTOR_PUSH(monitor->tool->arena, lines, line);
    }
    return monitor->diag->errors == 0;
}

static ExitStatus run_room(Monitor *monitor, const Input *input, const Source *script) {
    const bool interactive = options_value(&monitor->tool->arguments, "interactive") != NULL;
    Script lines = {0};
    if (!parse_script(monitor, script, 0, &lines)) {
        return EXIT_FAILED;
    }
    if (!parse_options(monitor, interactive, &lines)) {
        return EXIT_USAGE;
    }
    if (saved_recognise(input) && !saved_open(monitor, input)) {
        return EXIT_FAILED;
    }
    monitor->typist.disabled = interactive && !monitor->host.terminal;
    for (size_t i = 0; i < lines.count && !monitor->quitting && !monitor->interrupted; i++) {
        if (!commands_execute(monitor, &lines.items[i]) && !monitor->interrupted) {
            monitor->failed = true;
            return commands_blame_usage(&lines.items[i]) ? EXIT_USAGE : EXIT_FAILED;
        }
    }
    if (monitor->interrupted) {
        buffer_append_text(&monitor->text,
                           "This is the monitor: 'run' goes on, 'quit' leaves, 'help' tells more.");
        monitor_tell(monitor);
    }
    if (interactive || monitor->interrupted) {
        prompt_converse(monitor);
    }
    return EXIT_DONE;
}

static ExitStatus run(Tool *tool) {
    if (options_value(&tool->arguments, "data") != NULL) {
        const char *folder = path_directory(tool->arena, tool_data_path(tool, "systems"));
        return tool_write(tool, "-", span_of(arena_printf(tool->arena, "%s\n", folder)))
                   ? EXIT_DONE
                   : EXIT_FAILED;
    }
    if (tool->arguments.operands.count == 0) {
        return tool_usage_error(tool, "name a room: a script, or one of %s", built_in_names(tool));
    }
    const char *room = tool->arguments.operands.items[0];
    Input input = {0};
    Source script = {0};
    Parameters parameters;
    if (!read_script(tool, room, &input, &script) ||
        !parameters_declare(&parameters, tool, &script, path_directory(tool->arena, input.path))) {
        return EXIT_FAILED;
    }
    tool->keywords = input.path != room;
    if (options_value(&tool->arguments, "help") != NULL) {
        Buffer help = buffer_make(tool->arena);
        parameters_describe(&parameters, room, &script, &help);
        return tool_write(tool, "-", buffer_span(&help)) ? EXIT_DONE : EXIT_FAILED;
    }
    if (!parameters_assign(&parameters, tool)) {
        return EXIT_USAGE;
    }
    Monitor *monitor = ARENA_NEW(tool->arena, Monitor);
    monitor_start(monitor, tool, parameters);
    const ExitStatus status = run_room(monitor, &input, &script);
    monitor_finish(monitor);
    return status;
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'e', "execute", "COMMAND", "carry out COMMAND after the script, in place of 'run'"},
        {'i', "interactive", NULL, "then read commands from standard input"},
        {0, "realtime", NULL, "run no faster than the real machines"},
        {0, "data", NULL, "name the folder of the rooms, the examples and the manual"},
        {0},
    };
    static const ToolDefinition definition = {
        .name = "isere-sim",
        .usage =
            {"ROOM [NAME=VALUE]... [OPTION]...",
             "Runs a room of machines on one clock. ROOM is a script, a saved room, or one of:\n\n"
             "  ipl     a System/360 that loads a deck of cards\n"
             "  disk    the same from a disk\n"
             "  tape    or from a tape\n"
             "  pdp8    a PDP-8\n"
             "  8x300   a Signetics 8X300\n"
             "  tran    a 360 that sends OCTAL decks to a PDP-8\n"
             "  tran1   the same, to renew the PDP-8's receiver\n"
             "  pda     the same two machines, with programs of your own\n"
             "  ucb     a 360 with 8X300 firmware as a control unit on its channel\n"
             "  ctc     the same board as a looped channel-to-channel adapter\n"
             "  telcom  a 360 that serves remote stations over TCP\n"
             "  solar   a SOLAR 16's input and output, coupled to a 360\n\n"
             "'isere-sim ROOM --help' lists a room's parameters, and the command 'help' the "
             "commands.\n",
             options},
        .run = run,
        .answers_help = true,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
