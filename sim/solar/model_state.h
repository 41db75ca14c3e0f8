/* The tables of a SOLAR. Each task is a part of its own. Its requests are state, as what one comes
 * to depends on the memory of the moment: only `fu` and `task` make a SOLAR's structure. */
#ifndef ISERE_SIM_SOLAR_MODEL_STATE_H
#define ISERE_SIM_SOLAR_MODEL_STATE_H

#include "sim/core/state.h"

extern const StateTable model_state_of_solar;
extern const StateTable model_state_of_task;

/* The base of each unit's table. */
extern const StateTable model_state_of_physical;

#endif
