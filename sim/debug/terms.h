/* The words with which `break` and `watch` end: when EXPRESSION, hits N and log TEXT. */
#ifndef ISERE_SIM_DEBUG_TERMS_H
#define ISERE_SIM_DEBUG_TERMS_H

#include "sim/debug/trigger.h"

/* Takes them off the call, if it has any. NULL after an error. */
Trigger *terms_take(const Desk *desk, Call *call, const Target *target);

/* As they were written, with the count of hits; or nothing. */
void terms_append(Buffer *text, const Trigger *trigger);

#endif
