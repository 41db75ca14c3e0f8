/* A whole assembly in PAL8 or PAL-D: two passes over the sources, taken as one. */
#ifndef ISERE_ASMPDP8_PAL_PASSES_H
#define ISERE_ASMPDP8_PAL_PASSES_H

#include "asmpdp8/assembly.h"

/* The object is good only if no error was reported. */
Object *pal_passes_run(const AssemblyJob *job, const Asmpdp8Options *rules);

#endif
