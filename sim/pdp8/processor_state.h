/* The table of a PDP-8's processor, memory and bus. */
#ifndef ISERE_SIM_PDP8_PROCESSOR_STATE_H
#define ISERE_SIM_PDP8_PROCESSOR_STATE_H

#include "sim/core/state.h"

extern const StateTable processor_state;

#endif
