/* What the user means by a name that several modules have, or a register too. A script's commands
 * keep the plain rules of names.h, and are warned where those may mislead. */
#ifndef ISERE_SIM_DEBUG_NAMING_H
#define ISERE_SIM_DEBUG_NAMING_H

#include "sim/debug/desk.h"
#include "sim/debug/trigger.h"

/* An expression as it is meant at that address: a name that needs its module is given it. With
 * `labels_first`, so is a label that a register would hide. It reports nothing. */
const char *naming_expression(Arena *arena, const Target *target, uint32_t address, Span text,
                              bool labels_first);
Terms naming_terms(Arena *arena, const Target *target, uint32_t address, const Terms *terms);

/* The same, with a remark on each such name. */
const char *naming_told(const Call *call, const Target *target, uint32_t address,
                        const Word *expression);

/* A command's line, which names its machine, with its places as they are meant. */
const Line *naming_line(const Desk *desk, const Call *call);

/* Where a command's word leads; if nowhere, where the machine stands. It reports nothing. */
uint32_t naming_address(const Target *target, const Word *place);

#endif
