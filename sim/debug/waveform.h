/* The command that finds what an interface's lines have done, and names their sequences for a
 * diagram. */
#ifndef ISERE_SIM_DEBUG_WAVEFORM_H
#define ISERE_SIM_DEBUG_WAVEFORM_H
#include "sim/debug/desk.h"

bool waveform_picture(Desk *desk, Call *call);

#endif
