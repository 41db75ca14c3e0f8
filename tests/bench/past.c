/* Measures what a room's checkpoints cost, and how soon the commands that use them answer. */
#include <inttypes.h>
#include <stdio.h>
#include <sys/resource.h>

#include "lib/tool/tool.h"
#include "sim/host/wall.h"
#include "sim/monitor/room_file.h"
#include "tests/unit/bare_host.h"

static Time read_clock(void *owner) {
    (void)owner;
    return wall_time();
}

static bool build(BareHost *bare, const Arguments *arguments) {
    const Paths settings = {arguments->operands.items + 1, arguments->operands.count - 1, 0};
    RoomFile room;
    Script lines = {0};
    bool good = room_file_read(&room, &bare->job, arguments->operands.items[0]) &&
                parameters_assign(&room.parameters, &bare->job, &settings) &&
                room_file_parse(&room, debugger_check, bare->debugger, &lines);
    for (size_t i = 0; good && i < lines.count; i++) {
        good = debugger_execute(bare->debugger, &lines.items[i]).outcome == OUTCOME_DONE;
    }
    return good;
}

/* A line for each command: its time, the part of that in which the room ran, and the peak so far.
 */
static ExitStatus run(Tool *tool) {
    const Arguments *arguments = &tool->arguments;
    BareHost *bare = bare_host_make(tool->job);
    if (options_value(arguments, "frozen") == NULL) {
        bare->host.clock = read_clock;
    }
    bool good = arguments->operands.count > 0 && build(bare, arguments);
    for (size_t i = 0; good && i < arguments->options.count; i++) {
        const GivenOption *given = &arguments->options.items[i];
        if (given->option->letter == 'e') {
            const Time work = debugger_monitor(bare->debugger)->past->work;
            const Time start = wall_time();
            struct rusage usage;
            good = bare_host_execute(bare, given->value);
            const Time taken = wall_time() - start;
            getrusage(RUSAGE_SELF, &usage);
            printf("%" PRIu64 " %" PRIu64 " %ld\n", taken,
                   debugger_monitor(bare->debugger)->past->work - work, usage.ru_maxrss);
        }
    }
    return good ? EXIT_DONE : EXIT_FAILED;
}

int main(int argc, char **argv) {
    static const Option options[] = {
        {'e', "execute", "COMMAND", "measure it"},
        {0, "frozen", NULL, "stop the host's clock, so that no checkpoint falls due"},
        {0},
    };
    static const ToolDefinition definition = {
        .name = "past", .usage = {"ROOM [NAME=VALUE]... [OPTION]...", "", options}, .run = run};
    (void)argc;
    return tool_main(&definition, argv);
}
