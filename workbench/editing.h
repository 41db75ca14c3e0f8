/* isere lsp: the language server, on standard input and output. */
#ifndef ISERE_WORKBENCH_EDITING_H
#define ISERE_WORKBENCH_EDITING_H

#include "lib/tool/tool.h"

ExitStatus editing_run(const Tool *tool, const Paths *operands);

#endif
