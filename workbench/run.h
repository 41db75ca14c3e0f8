/* `isere run` and `isere debug`: a launch, at the terminal. */
#ifndef ISERE_WORKBENCH_RUN_H
#define ISERE_WORKBENCH_RUN_H

#include "workbench/preparing.h"

/* The operands are files and NAME=VALUE parameters. */
ExitStatus run_program(const Tool *tool, const Paths *operands);
ExitStatus run_under_monitor(const Tool *tool, const Paths *operands);

#endif
