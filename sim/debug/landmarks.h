/* The names of addresses, from a program's symbols. */
#ifndef ISERE_SIM_DEBUG_LANDMARKS_H
#define ISERE_SIM_DEBUG_LANDMARKS_H

#include "sim/monitor/target.h"

/* Appends such as LOOP+4, if a symbol lies before the address in its section, and for data
 * reaches it. */
bool landmarks_append(Buffer *text, const Target *target, uint32_t address);

/* By its first instruction; or, if that has no name, as the module in which it has come to be `at`.
 */
const char *landmarks_name_routine(Arena *arena, const Target *target, uint32_t entry, uint32_t at);

/* Appends the name of the section that holds the address; failing that, the address's own. */
bool landmarks_append_module(Buffer *text, const Target *target, uint32_t address);

#endif
