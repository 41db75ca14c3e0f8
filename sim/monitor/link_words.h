/* The word at a PDP-8 subroutine's label, in which JMS leaves the return address. No other machine
 * has one. */
#ifndef ISERE_SIM_MONITOR_LINK_WORDS_H
#define ISERE_SIM_MONITOR_LINK_WORDS_H

#include "sim/monitor/target.h"

/* Whether a program has one there, by its lines and by the instructions on that page. */
bool link_words_is_at(const Target *target, uint32_t address);

/* Whether the subroutine that starts at `entry` pushes its link or puts one back, as it must if it
 * is to call itself. */
bool link_words_is_stacked(const Machine *machine, uint32_t entry);

/* Whether that is so, and another word than its link holds the way back from this call of it. */
bool link_words_is_saved(const Machine *machine, const Flow *call);

#endif
