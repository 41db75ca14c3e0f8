/* All the commands, and the way from a line to the function that carries it out. Those that change
 * the room are in sim/monitor/changes.h. */
#ifndef ISERE_SIM_DEBUG_COMMANDS_H
#define ISERE_SIM_DEBUG_COMMANDS_H

#include "sim/debug/desk.h"

/* Whether the line starts with the name of one. */
bool commands_know(const Line *line);

bool commands_is_step(const Line *line);

/* Whether the line is empty, or names a command and has a number of words that suits it. */
bool commands_check(const Desk *desk, const Line *line);

/* The same, in silence, for one that is to be carried out at the end of a run. */
bool commands_may_come_after(const Desk *desk, const Line *line);

/* False if it reported an error. It may leave an order for a run on the desk. */
bool commands_execute(Desk *desk, const Line *line);

/* Whether its failure is the fault of a value on the command line, and not of a file. */
bool commands_blame_usage(const Line *line);

/* NULL past the last, or if there is none of that name. */
const Syntax *commands_syntax(size_t index);
const Syntax *commands_named(Span name);

#endif
