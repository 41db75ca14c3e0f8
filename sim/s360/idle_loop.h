/* Short loops that change nothing, such as a TM and a BC that await an interruption.
 *
 * Nothing else acts before the processor's deadline. So if the registers, the PSW and storage come
 * round to what they were, they will do so again and again until then, and whole rounds can be
 * skipped. The machine still runs, and ends in the very state and at the very time that it would
 * have. A loop is first found by a search now and then; from then on its branch asks for one. */
#ifndef ISERE_SIM_S360_IDLE_LOOP_H
#define ISERE_SIM_S360_IDLE_LOOP_H

#include "sim/s360/cpu.h"

/* Runs some instructions, and skips what it can if they are such a loop. `asker` is the branch that
 * has just led here, or NULL. */
void idle_loop_skip(Cpu *cpu, Decoded *asker);

/* To be called if an instruction has left through psw_raise. */
void idle_loop_end_search(Cpu *cpu);

#endif
