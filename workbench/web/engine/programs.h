/* The assemblers, the linker and the loader, whole, with their command lines. The build gives each
 * one's `main` a name of its own. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_PROGRAMS_H
#define ISERE_WORKBENCH_WEB_ENGINE_PROGRAMS_H

#include "workbench/web/engine/stage.h"

/* So that they find their data in /usr/share/isere. */
#define PROGRAMS_FOLDER "/usr/bin/"

int asm360_main(int argc, char **argv);
int asmpdp8_main(int argc, char **argv);
int asm8x300_main(int argc, char **argv);
int linker_main(int argc, char **argv);
int loader_main(int argc, char **argv);

/* It gives the exit status, or null if there is no such program. */
Handler programs_run;

#endif
