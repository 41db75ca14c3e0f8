/* The tables of a System/360's channels. Each subchannel is a part of its own. */
#ifndef ISERE_SIM_S360_CHANNEL_STATE_H
#define ISERE_SIM_S360_CHANNEL_STATE_H

#include "sim/core/state.h"

extern const StateTable channel_state_of_set;
extern const StateTable channel_state_of_subchannel;

#endif
