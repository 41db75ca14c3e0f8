/* RIM tapes. A self-starting one begins with RIM frames, which bring in a loader and then put a
 * jump to it into the RIM loader itself. That loader reads the BIN frames behind them. */
#ifndef ISERE_FORMAT_RIM_H
#define ISERE_FORMAT_RIM_H

#include "lib/text/input.h"

typedef struct SelfStart {
    size_t leader; /* the frame to put under the reader, past any title and blank tape */

    /* The readers that the tape's own loader has an instruction for. */
    bool teletype;
    bool high_speed;
} SelfStart;

/* `start` may be NULL. */
bool rim_starts_itself(const Input *input, SelfStart *start);

/* Of a paper tape: whether it is RIM, and not BIN. */
bool rim_recognise(const Input *input);

#endif
