/* What a symbol stands for: a number, code, or data of some type. */
#ifndef ISERE_SIM_DEBUG_DATUM_H
#define ISERE_SIM_DEBUG_DATUM_H

#include "sim/debug/value_type.h"
#include "sim/monitor/scope.h"

typedef struct Datum {
    uint32_t value;
    bool is_address; /* and not a plain number */
    bool is_code;
    ValueType type; /* of what is stored there */
    uint32_t words;
    uint32_t count;  /* of such values, in a table */
    uint32_t extent; /* the words that its statement has made or named */
    bool is_sized;   /* it is data whose length is known, */
    bool is_cut;     /* and more than a value can have */
    bool is_mark;    /* an EQU has made it, so it owns no data */
} Datum;

/* As scope_find. */
bool datum_find(const Target *target, Span name, Datum *label);

Datum datum_of(const Target *target, const Object *program, const ObjectSymbol *symbol);

/* Whether a source has the name in a DSECT, of which no file keeps the symbols. Only the field's
 * type and length are given. */
bool datum_find_dummy(const Target *target, Span name, Datum *field);

#endif
