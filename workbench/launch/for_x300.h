/* What the 8X300's pieces become in a room. */
#ifndef ISERE_WORKBENCH_LAUNCH_FOR_X300_H
#define ISERE_WORKBENCH_LAUNCH_FOR_X300_H

#include "workbench/launch/plan.h"

/* Whether their objects need the UCB: they drive its board, or are a device for INTCAN. */
bool for_x300_is_firmware(const Plan *plan);

/* Supplies program=, and model= for a source that is assembled for the 8X305. */
bool for_x300_load(Plan *plan);

/* Supplies firmware=. A device is linked with INTCAN. */
bool for_x300_burn(Plan *plan);

#endif
