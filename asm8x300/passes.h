/* A whole assembly: passes over the source until its symbols settle, and the final one. */
#ifndef ISERE_ASM8X300_PASSES_H
#define ISERE_ASM8X300_PASSES_H

#include "asm8x300/asm8x300.h"
#include "lib/asm/assembly_job.h"

/* NULL if there was no final pass; the object is good only if no error was reported. */
Object *x300_passes_run(const AssemblyJob *job, const Asm8x300Options *options,
                        const Asm8x300Target *target);

#endif
