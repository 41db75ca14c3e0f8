/* What the 360's pieces become in a room. Its machine is named host. */
#ifndef ISERE_WORKBENCH_LAUNCH_FOR_S360_H
#define ISERE_WORKBENCH_LAUNCH_FOR_S360_H

#include "workbench/launch/plan.h"

/* Supplies deck=, tape= and disk=, as far as there are pieces for them. The modules make one
 * self-loading deck, whose symbols go into the prologue. */
bool for_s360_ipl(Plan *plan);

/* Supplies host=, with the modules linked. */
bool for_s360_load(Plan *plan);

#endif
