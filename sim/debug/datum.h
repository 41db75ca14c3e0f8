/* What a symbol stands for: a number, code, or data of some type. */
#ifndef ISERE_SIM_DEBUG_DATUM_H
#define ISERE_SIM_DEBUG_DATUM_H

#include "sim/debug/values.h"

typedef struct Datum {
    uint32_t value;
    bool is_address; /* and not a plain number */
    bool is_code;
    ValueType type; /* of what is stored there */
    uint32_t words;
} Datum;

/* In any case. What was loaded last counts. */
bool datum_find(const Target *target, Span name, Datum *label);

#endif
