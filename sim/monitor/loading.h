/* The commands that put a program into a machine, or only make its names known. */
#ifndef ISERE_SIM_MONITOR_LOADING_H
#define ISERE_SIM_MONITOR_LOADING_H
#include "sim/monitor/call.h"

bool loading_load(Call *call);
bool loading_symbols(Call *call);

#endif
