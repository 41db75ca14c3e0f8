/* `isere dap`: the debug adapter, on standard input and output. */
#ifndef ISERE_WORKBENCH_ADAPTING_H
#define ISERE_WORKBENCH_ADAPTING_H

#include "lib/tool/tool.h"

ExitStatus adapting_run(const Tool *tool, const Paths *operands);

#endif
