/* Tells the editor why the room has stopped, and takes its wishes for the end of a run. */
#ifndef ISERE_WORKBENCH_DAP_STOPPING_H
#define ISERE_WORKBENCH_DAP_STOPPING_H

#include "workbench/dap/session.h"

json_t *stopping_describe_filters(void);
Handler stopping_set_filters;
Handler stopping_describe_failure;

/* Whether the room stands at the failure of one of that machine's instructions. */
bool stopping_blames(const Session *session, const Target *target);

/* The room stands from now on, and that machine is to be shown. The text may be NULL. */
void stopping_announce(Session *session, size_t machine, const char *reason, const char *text);

/* The same, if the debugger has stopped it for a breakpoint or a watch. */
bool stopping_announce_hit(Session *session);

#endif
