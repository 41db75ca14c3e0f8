/* Libraries of modules, from which the linker takes only what the program needs. */
#ifndef ISERE_LINKER_LIBRARY_H
#define ISERE_LINKER_LIBRARY_H

#include "lib/object/object.h"
#include "lib/text/job.h"

/* Reads the libraries. For each external that no module defines, adds
 * the first of their modules that does. A weak external brings none in. `files` receives those of
 * all members. */
bool library_resolve(const Job *job, const Paths *libraries, ObjectList *modules, Paths *files);

#endif
