/* From a command line of `isere run`, `isere debug` or `isere-sim` to a room that is built, and has
 * not run. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_OPENING_H
#define ISERE_WORKBENCH_WEB_ENGINE_OPENING_H

#include "workbench/web/engine/stage.h"

/* It closes the last. */
Handler opening_open;

/* Has the room's files written. Without a request, the last error is still to be shown. */
Handler opening_close;

/* The listings, objects, decks and PROM files of such a command line. The room is left alone. */
Handler opening_products;

#endif
