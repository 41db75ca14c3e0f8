/* The processor's inner loop, which runs decoded instructions.
 *
 * The common ones have an action of their own, for their usual case. One that would meet an
 * exception, or store into code or a watched word, declines before it has changed anything, and is
 * then run by its plain function, like all the rarer ones. */
#ifndef ISERE_SIM_S360_QUICK_H
#define ISERE_SIM_S360_QUICK_H

#include "sim/s360/cpu.h"

typedef enum QuickEnd {
    QUICK_FREE,         /* at the deadline, or after a change of a watched register */
    QUICK_STUCK,        /* at a trap, or an instruction that may not be fetched */
    QUICK_AT_IDLE_LOOP, /* at the head of a loop that once changed nothing */
} QuickEnd;

/* From the PSW's address, before the deadline. At an idle loop, `branch` is set to its own. */
QuickEnd quick_run(Cpu *cpu, Decoded **branch);

#endif
