/* The commands that change a room. They need nothing but its site, so that a replay can carry them
 * out again. */
#ifndef ISERE_SIM_MONITOR_CHANGES_H
#define ISERE_SIM_MONITOR_CHANGES_H

#include "sim/monitor/call.h"

/* NULL past the last. */
const Syntax *changes_syntax(size_t index);

/* NULL if the line is none of them. */
const Syntax *changes_find(const Line *line);

/* The call has been prepared with one of these. False if it reported an error. */
bool changes_carry_out(Call *call);

/* Tries a command that adds a machine, a unit, an FU or a task on a twin of the site, so that a
 * mistake in it adds nothing. False if it has reported one. Any other command passes. */
bool changes_rehearse(const Call *call);

/* For a command that is played again, with the files that it has read. One that fails had failed
 * then too. False if there is no such command. */
bool changes_repeat(Site *site, Span words, Contents files);

/* Gives a new site the structure that the fitting gave another. False if it is none. */
bool changes_refit(Site *site, const Fitting *fitting);

#endif
