#include "sim/host/simulation.h"

#include "sim/debug/commands.h"
#include "sim/host/prompt.h"

static bool parse_options(const Operator *op, const RoomFile *room, bool interactive,
                          Script *lines) {
    const Arguments *arguments = &op->tool->arguments;
    size_t number = 0;
    Line line;
    for (size_t i = 0; i < arguments->options.count; i++) {
        const GivenOption *given = &arguments->options.items[i];
        if (given->option->letter == 'e' &&
            room_file_parse_command(room, "-e", ++number, span_of(given->value), &line) &&
            debugger_check(op->debugger, &line)) {
            VECTOR_PUSH(op->job.arena, lines, line);
        }
    }
    if (number == 0 && !interactive &&
        room_file_parse_command(room, NULL, 0, span_of("run"), &line)) {
        VECTOR_PUSH(op->job.arena, lines, line);
    }
    return op->job.diag->errors == 0;
}

/* Nothing is carried out until every line is known to be a command. */
static ExitStatus run_room(Operator *op, const Simulation *simulation) {
    const RoomFile *room = simulation->room;
    const bool interactive =
        simulation->interactive || options_value(&op->tool->arguments, "interactive") != NULL;
    Script lines = {0};
    if (!room_file_parse(room, debugger_check, op->debugger, &lines)) {
        return EXIT_FAILED;
    }
    const size_t script_length = lines.count;
    for (size_t i = 0; i < simulation->prologue.count; i++) {
        VECTOR_PUSH(op->job.arena, &lines, simulation->prologue.items[i]);
    }
    if (!parse_options(op, room, interactive, &lines)) {
        return EXIT_USAGE;
    }
    tool_seal_inputs(op->tool);
    if (room->saved && !operator_restore(op, &room->input)) {
        return EXIT_FAILED;
    }
    op->typist.disabled = interactive && !op->terminal.interactive;
    for (size_t i = 0; i < lines.count && !debugger_is_quitting(op->debugger) && !op->interrupted;
         i++) {
        if (i == script_length && simulation->focus != NULL) {
            debugger_focus(op->debugger, simulation->focus);
        }
        if (!operator_execute(op, &lines.items[i]) && !op->interrupted) {
            debugger_set_failed(op->debugger, true);
            return commands_blame_usage(&lines.items[i]) ? EXIT_USAGE : EXIT_FAILED;
        }
    }
    if (op->interrupted) {
        terminal_tell(
            &op->terminal,
            span_of("This is the monitor: 'run' goes on, 'quit' leaves, 'help' tells more.\n"));
    }
    if (interactive || op->interrupted) {
        prompt_converse(op, room);
    }
    return EXIT_DONE;
}

ExitStatus simulation_run(const Tool *tool, const Simulation *simulation) {
    Operator *op = operator_start(tool, simulation->room->job,
                                  options_value(&tool->arguments, "realtime") != NULL);
    const ExitStatus status = run_room(op, simulation);
    operator_finish(op);
    return status;
}
