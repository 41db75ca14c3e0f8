/* The commands that run one machine a measured way, and the rest of the room with it. */
#ifndef ISERE_SIM_DEBUG_STEPPING_H
#define ISERE_SIM_DEBUG_STEPPING_H
#include "sim/debug/desk.h"

typedef enum Stride {
    STRIDE_INSTRUCTION,
    STRIDE_OVER,      /* or the whole subroutine that it calls */
    STRIDE_LINE,      /* on a machine that has no source, these are like the first two */
    STRIDE_LINE_OVER, /* with all that it calls */
} Stride;

/* These leave an order for a run on the desk; one that fails has reported why. */
bool stepping_order(Desk *desk, Target *target, Stride stride, uint64_t count);
bool stepping_order_finish(Desk *desk, Target *target);

/* STRIDE_LINE_OVER on a machine with source, as seen from within the expansion that a SourceFrame
 * of its present instruction has as `call`. From an outer one, it leaves the macro. */
void stepping_order_within(Desk *desk, Target *target, uint32_t call);

void stepping_order_until(Desk *desk, Target *target, uint32_t from, uint32_t to);
void stepping_order_continue(Desk *desk);

bool stepping_finish(Desk *desk, Call *call);
bool stepping_step(Desk *desk, Call *call);
bool stepping_next(Desk *desk, Call *call);
bool stepping_until(Desk *desk, Call *call);
bool stepping_go(Desk *desk, Call *call);
bool stepping_cycles(Desk *desk, Call *call);

#endif
