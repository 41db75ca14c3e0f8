/* isere-sim: finds the room's script, and runs it and then the user's commands. */
#include "sim/host/simulation.h"

static ExitStatus answer(const Tool *tool, Span text) {
    return tool_write(tool, "-", text) ? EXIT_DONE : EXIT_FAILED;
}

static ExitStatus run(Tool *tool) {
    const Paths operands = {tool->arguments.operands.items, tool->arguments.operands.count, 0};
    RoomFile room;
    if (options_value(&tool->arguments, "data") != NULL) {
        return answer(tool, span_of(arena_printf(tool->arena, "%s\n", tool->job->data_folder)));
    }
    if (operands.count == 0) {
        return tool_usage_error(tool, "name a room: a script, or one of %s",
                                room_file_built_in_names(tool->job));
    }
    if (!room_file_read(&room, tool->job, operands.items[0])) {
        return EXIT_FAILED;
    }
    tool->keywords = room.built_in;
    if (options_value(&tool->arguments, "help") != NULL) {
        Buffer help = buffer_make(tool->arena);
        buffer_printf(&help, "usage: isere-sim %s [NAME=VALUE]... [-e COMMAND]... [-i]\n",
                      operands.items[0]);
        parameters_describe(&room.parameters, &room.script, &help);
        return answer(tool, buffer_span(&help));
    }
    if (!parameters_assign(&room.parameters, tool->job,
                           &(Paths){operands.items + 1, operands.count - 1, 0})) {
        diag_note(tool->diag, (Place){0}, "see 'isere-sim %s --help'", operands.items[0]);
        return EXIT_USAGE;
    }
    return simulation_run(tool, &(Simulation){.room = &room});
}

int main(int argc, char **argv) {
    static const Option options[] = {
        SIMULATION_OPTIONS,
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
             "  os8     a PDP-8 that boots a disk or a DECtape\n"
             "  imag    Grenoble's PDP-8: DECtapes, display, converter, and the PDA\n"
             "  8x300   a Signetics 8X300\n"
             "  tran    a 360 that sends OCTAL decks to a PDP-8\n"
             "  tran1   the same, to renew the PDP-8's receiver\n"
             "  pda     the same two machines, with programs of your own\n"
             "  ucb     a 360 with 8X300 firmware as a control unit on its channel\n"
             "  ctc     the same board as a looped channel-to-channel adapter\n"
             "  moniteur\n"
             "          the room ucb, with a console program that runs whole exchanges\n"
             "  telcom  a 360 that serves remote stations over TCP\n"
             "  remote  the same host, with a second 360 as its station\n"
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
