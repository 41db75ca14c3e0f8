/* `isere web`: opens the page in the user's browser, or prints its path. */
#ifndef ISERE_WORKBENCH_BROWSING_H
#define ISERE_WORKBENCH_BROWSING_H

#include "lib/tool/tool.h"

ExitStatus browsing_run(const Tool *tool, const Paths *operands);

#endif
