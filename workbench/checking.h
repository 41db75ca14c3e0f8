/* `isere check`: a check of a recording, at the terminal. */
#ifndef ISERE_WORKBENCH_CHECKING_H
#define ISERE_WORKBENCH_CHECKING_H

#include "lib/tool/tool.h"

/* clang-format off */
#define CHECKING_OPTIONS \
    {0, "map", "FILE", "for check: a file with a LINE=SIGNAL on each line"}, \
    {'o', "output", "OUT", "for check: draw the changes around the first error, as SVG"}, \
    {0, "from", "TIME", "for check: draw nothing before this time"}, \
    {0, "timescale", "TIME", "for check: the recording's time step, in place of its own"}, \
    {0, "resolution", "TIME", "for check: the time between samples, if the file lacks it"}, \
    {0, "units", "COUNT", "for check: how many units select-out passes through (default 8)"}, \
    {0, "ignore", "RULES", "for check: skip the rules with these numbers, as in 8,11"}
/* clang-format on */

/* The operands are the recording and LINE=SIGNAL. */
ExitStatus checking_run(const Tool *tool, const Paths *operands);

#endif
