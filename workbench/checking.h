/* `isere check`: a check of a recording, at the terminal. */
#ifndef ISERE_WORKBENCH_CHECKING_H
#define ISERE_WORKBENCH_CHECKING_H

#include "lib/tool/tool.h"

/* clang-format off */
#define CHECKING_OPTIONS \
    {0, "map", "FILE", "for check: read LINE=SIGNAL entries from FILE, one on each line"}, \
    {'o', "output", "FILE", "for check: draw an SVG timing diagram of the first error"}, \
    {0, "from", "TIME", "for check: leave what comes before TIME out of the diagram"}, \
    {0, "timescale", "TIME", "for check: take TIME, such as 10ns, as the file's time step"}, \
    {0, "resolution", "TIME", "for check: the time between two samples of a logic analyser"}, \
    {0, "units", "COUNT", "for check: the number of control units on the cable (default 8)"}, \
    {0, "ignore", "RULES", "for check: skip the rules with these numbers, as in 8,11"}
/* clang-format on */

/* The operands are the recording and LINE=SIGNAL. */
ExitStatus checking_run(const Tool *tool, const Paths *operands);

#endif
