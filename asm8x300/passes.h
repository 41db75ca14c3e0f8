/* A whole assembly: passes over the source until its symbols settle, and the final one. */
#ifndef ISERE_ASM8X300_PASSES_H
#define ISERE_ASM8X300_PASSES_H

#include "lib/isa/gage.h"
#include "lib/tool/assembler.h"

/* `target` is the description's name if it is built in, and else NULL. NULL if there was no final
 * pass; the object is good only if no error was reported. */
Object *x300_passes_run(const AssemblyJob *job, const Gage *gage, const char *target);

#endif
