/* What the tab key can make of a word that is being typed. */
#ifndef ISERE_SIM_DEBUG_COMPLETION_H
#define ISERE_SIM_DEBUG_COMPLETION_H
#include "sim/monitor/site.h"

/* Appends the candidates for the line's last word, each once. They live in `arena`. */
void completion_find(const Site *site, Arena *arena, Span line, Span *word, Paths *candidates);

#endif
