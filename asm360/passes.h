/* A whole assembly: the two passes over the statements, and what comes between and after them. */
#ifndef ISERE_ASM360_PASSES_H
#define ISERE_ASM360_PASSES_H

#include "asm360/assembly.h"
#include "lib/asm/assembly_job.h"

/* The object is good only if no error was reported. */
Object *passes_run(const AssemblyJob *job, const Asm360Options *options);

#endif
