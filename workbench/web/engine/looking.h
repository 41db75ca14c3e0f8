/* The room as the page shows it, with all that has been printed and said since the last look. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_LOOKING_H
#define ISERE_WORKBENCH_WEB_ENGINE_LOOKING_H

#include "workbench/web/engine/stage.h"

Handler looking_look;

#endif
