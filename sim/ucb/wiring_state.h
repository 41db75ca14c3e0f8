/* The table of a UCB. Its PROM's and PIAR's state is within it. */
#ifndef ISERE_SIM_UCB_WIRING_STATE_H
#define ISERE_SIM_UCB_WIRING_STATE_H

#include "sim/core/state.h"

extern const StateTable wiring_state;

#endif
