/* The tables of a spool and its units. */
#ifndef ISERE_SIM_UNITS_SPOOL_STATE_H
#define ISERE_SIM_UNITS_SPOOL_STATE_H

#include "sim/core/state.h"

extern const StateTable spool_state_of_program;
extern const StateTable spool_state_of_reader;
extern const StateTable spool_state_of_output; /* a punch or a printer */

#endif
