/* The processor's loop. */
#ifndef ISERE_SIM_S360_EXECUTE_H
#define ISERE_SIM_S360_EXECUTE_H

#include "sim/s360/cpu.h"

void execute_run(Machine *machine);

/* To be called when all storage may have changed, or the traps have. */
void execute_start_afresh(Cpu *cpu);

#endif
