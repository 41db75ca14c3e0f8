/* isere: the whole suite behind one command. */
#include <string.h>

#include "workbench/adapting.h"
#include "workbench/browsing.h"
#include "workbench/checking.h"
#include "workbench/editing.h"
#include "workbench/run.h"

typedef struct Command {
    const char *name;
    ExitStatus (*run)(const Tool *tool, const Paths *operands);
    bool checks; /* so it takes CHECKING_OPTIONS, and no others */
} Command;

static const Command commands[] = {
    {"run", run_program, false}, {"debug", run_under_monitor, false}, {"check", checking_run, true},
    {"lsp", editing_run, false}, {"dap", adapting_run, false},        {"web", browsing_run, false},
};

static const char *command_names(Arena *arena) {
    Buffer names = buffer_make(arena);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        buffer_printf(&names, "%s%s", i == 0 ? "" : ", ", commands[i].name);
    }
    return buffer_text(&names);
}

static bool is_one_of(const Option *option, const Option *options, size_t count) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= strcmp(option->name, options[i].name) == 0;
    }
    return found;
}

static ExitStatus run_command(const Tool *tool, const Command *command) {
    static const Option for_check[] = {CHECKING_OPTIONS};
    static const Option for_all[] = {{.name = "codepage"}, {.name = "encoding"}};
    const Paths *operands = &tool->arguments.operands;
    for (size_t i = 0; i < tool->arguments.options.count; i++) {
        const Option *option = tool->arguments.options.items[i].option;
        if (!is_one_of(option, for_all, COUNT_OF(for_all)) &&
            is_one_of(option, for_check, COUNT_OF(for_check)) != command->checks) {
            return tool_usage_error(tool, "%s does not take --%s", command->name, option->name);
        }
    }
    return command->run(tool, &(Paths){operands->items + 1, operands->count - 1, 0});
}

static ExitStatus run(Tool *tool) {
    const Paths *operands = &tool->arguments.operands;
    if (operands->count == 0) {
        return tool_usage_error(tool, "name one of the commands: %s", command_names(tool->arena));
    }
    tool->keywords = 1;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(operands->items[0], commands[i].name) == 0) {
            return run_command(tool, &commands[i]);
        }
    }
    return tool_usage_error(tool, "there is no command '%s'; the commands are: %s",
                            operands->items[0], command_names(tool->arena));
}

int main(int argc, char **argv) {
    static const Option options[] = {
        RUN_OPTIONS,
        CHECKING_OPTIONS,
        {0},
    };
    static const ToolDefinition definition = {
        .name = "isere",
        .usage =
            {"COMMAND FILE... [NAME=VALUE]... [OPTION]...",
             "  run     assemble, link and load the files in memory, and run the program\n"
             "  debug   the same, but stop at its entry point, in the monitor\n"
             "  check   check a VCD recording of a bus-and-tag interface for protocol errors\n"
             "  lsp     be an editor's language server, on standard input and output\n"
             "  dap     be an editor's debug adapter, on standard input and output\n"
             "  web     open the page that has all this in a browser, and print its path\n\n"
             "For run and debug, a FILE is a source, a job, an object, a deck, a tape or a disk,\n"
             "and NAME=VALUE is a parameter of the simulator's room, such as memory=1M.\n"
             "A path under examples/ or systems/ that is not there is looked for among the "
             "installed files,\n"
             "so 'isere run examples/s360/primes.s' works in any folder.\n\n"
             "For check, FILE is the recording, and NAME=VALUE says which of its signals is a\n"
             "line of the interface, as in select_out=D0.\n",
             options},
        .run = run,
    };
    (void)argc;
    return tool_main(&definition, argv);
}
