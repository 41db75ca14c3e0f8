/* The requests that begin and end a session, and its program. */
#ifndef ISERE_WORKBENCH_DAP_LIFE_H
#define ISERE_WORKBENCH_DAP_LIFE_H

#include "workbench/dap/session.h"

Handler life_initialize;
Handler life_launch;
Handler life_configuration_done;
Handler life_restart;
Handler life_terminate;
Handler life_disconnect;

#endif
