#include "workbench/run.h"

static ExitStatus start(const Tool *tool, const Paths *operands, bool debugging) {
    Launch launch;
    const ExitStatus status =
        preparing_launch(tool, operands, debugging ? PREPARE_TO_DEBUG : PREPARE_TO_RUN, &launch);
    if (status != EXIT_DONE) {
        return status;
    }
    return simulation_run(tool, &(Simulation){.room = &launch.room,
                                              .prologue = launch.prologue,
                                              .focus = launch.focus,
                                              .interactive = debugging});
}

ExitStatus run_program(const Tool *tool, const Paths *operands) {
    return start(tool, operands, false);
}

ExitStatus run_under_monitor(const Tool *tool, const Paths *operands) {
    return start(tool, operands, true);
}
