/* The names of addresses, from a program's symbols. */
#ifndef ISERE_SIM_DEBUG_LANDMARKS_H
#define ISERE_SIM_DEBUG_LANDMARKS_H

#include "sim/monitor/target.h"

/* Appends such as LOOP+4, if a symbol lies before the address in its section. */
bool landmarks_append(Buffer *text, const Target *target, uint32_t address);

/* For a subroutine's entry; and for the section that holds an address. Else it is a number. */
const char *landmarks_name_routine(Arena *arena, const Target *target, uint32_t entry);
const char *landmarks_name_module(Arena *arena, const Target *target, uint32_t address);

#endif
