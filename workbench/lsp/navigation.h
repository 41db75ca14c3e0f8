/* From a name to its definition and its uses, in this program and in the others that share it. */
#ifndef ISERE_WORKBENCH_LSP_NAVIGATION_H
#define ISERE_WORKBENCH_LSP_NAVIGATION_H

#include "workbench/lsp/analysis.h"

typedef VECTOR(Stretch) Stretches;

/* The mention at the query's cursor, or NULL. */
const IndexMention *navigation_mention(Query *query, const Analysis *analysis, Stretch *stretch);

/* The name that is mentioned at any of the stretches, which are sorted; or NULL. */
const IndexName *navigation_name_at(Query *query, const Analysis *analysis,
                                    const Stretches *stretches);

/* The name by which the linker joins another program to this one's, or NULL. */
const IndexName *navigation_linked_name(const Analysis *other, const IndexName *name);

/* Puts them in order, and drops the repeats. */
void navigation_sort(Stretches *stretches);

/* The requests. */
json_t *navigation_definition(Query *query);
json_t *navigation_references(Query *query);
json_t *navigation_highlights(Query *query);

#endif
