/* The page's engine: all that its worker calls. It is compiled only to WebAssembly, where the
 * host's files are some in memory, which the page keeps equal to its own.
 *
 * The requests and their answers are JSON, and are declared in ../protocol.ts. No call waits. */
#ifndef ISERE_WORKBENCH_WEB_ENGINE_ENGINE_H
#define ISERE_WORKBENCH_WEB_ENGINE_ENGINE_H

#include <stdint.h>

/* The answer is good until the next call. */
const char *engine_answer(const char *request);

/* Lets the room run for about a frame of the screen. Returns the milliseconds that may pass before
 * the next call; or -1 if there is nothing to do until a request has come. */
int32_t engine_advance(void);

/* Counts the slices that have been run, so that the worker can tell when there is more to see. */
uint32_t engine_slices(void);

#endif
