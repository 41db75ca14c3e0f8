/* The table of a System/360's processor and storage. Its channels' state is within it. */
#ifndef ISERE_SIM_S360_CPU_STATE_H
#define ISERE_SIM_S360_CPU_STATE_H

#include "sim/core/state.h"

extern const StateTable cpu_state;

#endif
