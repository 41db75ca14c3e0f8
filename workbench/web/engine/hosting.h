/* The room's Host. What a unit writes takes its file's place as soon as it can be shown, since
 * the page's files are only copies of the user's own. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_HOSTING_H
#define ISERE_WORKBENCH_WEB_ENGINE_HOSTING_H

#include "workbench/web/engine/stage.h"

/* Fills in the room's host and its spectator. */
void hosting_start(Stage *stage);

#endif
