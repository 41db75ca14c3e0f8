/* A 360's label has a length, which the plain rules of cells.h do not know. A script keeps those
 * rules, and is warned where they mislead. */
#ifndef ISERE_SIM_DEBUG_WIDTHS_H
#define ISERE_SIM_DEBUG_WIDTHS_H

#include "sim/debug/desk.h"
#include "sim/monitor/cells.h"

enum {
    WIDEST_CELL = 8, /* bytes that make one number */
};

/* As cells_find; but a label stands for all of its data, up to LONGEST_VALUE. */
bool widths_find_cell(const Desk *desk, const Target *target, const Word *where, Cell *cell);

/* Warns if a command's values are not written as wide as the label beside them. */
void widths_check(const Call *call);

#endif
