/* The page's questions about files, names and cards. None changes or reports anything. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_INSPECTING_H
#define ISERE_WORKBENCH_WEB_ENGINE_INSPECTING_H

#include "workbench/web/engine/stage.h"

/* The command line that is meant for the files in "words". */
Handler inspecting_suggest;

/* A file as text: its own in whatever encoding, or else what `isere-load dump` shows of it. */
Handler inspecting_describe;

Handler inspecting_complete;

/* The address that a number, a symbol or a sum stands for. */
Handler inspecting_locate;

/* One of a reader's, as SVG. */
Handler inspecting_card;

#endif
