/* Finds the machine of a command that names none. */
#ifndef ISERE_SIM_DEBUG_INFERENCE_H
#define ISERE_SIM_DEBUG_INFERENCE_H

#include "sim/debug/desk.h"

/* The line with the machine's name in it, in the site's arena; or the same line, if it has that, or
 * if its command takes none or sees to it itself. */
const Line *inference_complete(const Desk *desk, const Syntax *syntax, const Line *line);

/* The same for a line that is checked before the room has its machines: it only makes up the number
 * of its words. */
const Line *inference_pad(const Desk *desk, const Syntax *syntax, const Line *line);

#endif
