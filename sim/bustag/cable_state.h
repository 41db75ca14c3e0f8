/* The table of an interface: the channel's sequence, the lines, the checker and the recorder. */
#ifndef ISERE_SIM_BUSTAG_CABLE_STATE_H
#define ISERE_SIM_BUSTAG_CABLE_STATE_H

#include "sim/core/state.h"

extern const StateTable cable_state;

#endif
