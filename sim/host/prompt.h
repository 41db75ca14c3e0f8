/* The interactive monitor: commands from standard input, with line editing on a terminal. */
#ifndef ISERE_SIM_HOST_PROMPT_H
#define ISERE_SIM_HOST_PROMPT_H

#include "sim/host/operator.h"
#include "sim/monitor/room_file.h"

/* Until `quit`, or the end of the input. From a pipe, the first command that fails ends it too. */
void prompt_converse(Operator *op, const RoomFile *room);

#endif
