/* The channel's side of each sequence on the interface. */
#ifndef ISERE_SIM_BUSTAG_SEQUENCES_H
#define ISERE_SIM_BUSTAG_SEQUENCES_H

#include "sim/bustag/cable.h"

/* Ended by a row with no name. */
extern const NamedStep sequences_steps[];

void sequences_start(Cable *cable);

/* Initial selection, for cable->request. */
void sequences_select(Cable *cable);

/* The answer to request-in. */
void sequences_poll(Cable *cable);

/* Has the connected unit disconnected or reset, if that is wanted, as soon as the sequence allows.
 */
void sequences_interrupt(Cable *cable);

#endif
