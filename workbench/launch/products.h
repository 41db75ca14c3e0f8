/* The files that a launch keeps for its caller, if the options say so. Each is named after a piece.
 * Nothing is reported: what a format cannot hold is left out. */
#ifndef ISERE_WORKBENCH_LAUNCH_PRODUCTS_H
#define ISERE_WORKBENCH_LAUNCH_PRODUCTS_H

#include "workbench/launch/plan.h"

void products_add(const Plan *plan, const Piece *piece, const char *extension,
                  const char *description, Span contents);

/* A source's listing and its modules. It must come before they are linked, and may replace them. */
void products_add_assembly(const Plan *plan, const Piece *piece, Product *product);

/* A linked program, which is among the plan's files, and the same for each PROM chip. */
void products_add_firmware(const Plan *plan, const Piece *piece, const char *path);

#endif
