/* The changes of a cell in the room's past. */
#ifndef ISERE_SIM_DEBUG_LAST_WRITE_H
#define ISERE_SIM_DEBUG_LAST_WRITE_H

#include "sim/debug/desk.h"
#include "sim/monitor/cells.h"

/* Takes the room to just before the last one in that span that had shown by `latest`. */
bool last_write_undo_in(Desk *desk, const Target *target, Cell cell, const char *name, size_t span,
                        Time latest);

/* `back MACHINE write WHERE`: takes the room to just before the last. */
bool last_write_go_back(Desk *desk, const Call *call);

/* `history MACHINE write WHERE`: shows so many of its last changes. */
bool last_write_list(Desk *desk, const Call *call, uint64_t wanted);

#endif
