/* The symbols of the programs that are loaded, and their modules. A module is what one source has
 * made. MODULE.NAME picks one of several symbols of a name, by a section's name or the source's.
 * Nothing here reports. */
#ifndef ISERE_SIM_MONITOR_SCOPE_H
#define ISERE_SIM_MONITOR_SCOPE_H

#include "sim/monitor/target.h"

typedef struct Meaning {
    const Object *program;
    const ObjectSymbol *symbol; /* NULL for a section's own name */
    int32_t home;               /* a section of its module; or OBJECT_NO_SECTION, if not known */
    uint32_t value;
    bool qualified; /* it was asked for with its module */
} Meaning;

typedef VECTOR(Meaning) Meanings;

/* In any case. What was loaded last comes first, and within that the modules in their order. */
Meanings scope_find_all(Arena *arena, const Target *target, Span name);

/* The first of those, which is what a name stands for. */
bool scope_find(const Target *target, Span name, Meaning *found);

/* Whether its module holds that address. */
bool scope_holds(const Target *target, const Meaning *meaning, uint32_t address);

/* MODULE.NAME, in Latin-1; or NULL if no such name leads to it. */
const char *scope_full_name(Arena *arena, const Target *target, const Meaning *meaning);

/* Whether it comes with Isère, as the run-time library does. */
bool scope_is_supplied(Arena *arena, const Target *target, const Object *program);

#endif
