/* For the prologue of a scanner that reads from memory. flex's skeleton would tie it to the
 * standard streams, and print and exit on faults that these scanners cannot have. */
#ifndef ISERE_TEXT_FLEX_H
#define ISERE_TEXT_FLEX_H

#include <stdio.h>
#include <stdlib.h>

#undef stdin
#undef stdout
#undef fprintf
#define stdin NULL
#define stdout NULL
#define fprintf(stream, format, message) ((void)(message))
#define exit(status) abort()

#endif
