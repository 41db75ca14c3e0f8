/* What the PDP-8's pieces become in a room. Its machine is named pdp. Their programs are laid one
 * over another, as tapes are, and start= is the last entry point among them, or 200. */
#ifndef ISERE_WORKBENCH_LAUNCH_FOR_PDP8_H
#define ISERE_WORKBENCH_LAUNCH_FOR_PDP8_H

#include "workbench/launch/plan.h"

/* Supplies that parameter with the program. */
bool for_pdp8_load(Plan *plan, const char *parameter);

/* Supplies deck= with an OCTAL deck for TRAN, whose symbols go into the prologue. */
bool for_pdp8_send(Plan *plan);

#endif
