/* The command that gives a unit files to read, a file to write, or a tape or a disk. */
#ifndef ISERE_SIM_MONITOR_ATTACHING_H
#define ISERE_SIM_MONITOR_ATTACHING_H

#include "sim/monitor/call.h"

bool attaching_attach(Call *call);

#endif
