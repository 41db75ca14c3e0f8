/* What becomes of a room's output files when it is saved, restored or taken back. */
#ifndef ISERE_SIM_MONITOR_SUCCESSION_H
#define ISERE_SIM_MONITOR_SUCCESSION_H

#include "sim/monitor/outputs.h"

/* Appends all that a listing holds, for a saved room; of a stream, nothing. It reports a failure.
 */
bool succession_append_contents(const OutputFile *file, Buffer *contents);

/* The reverse, for a site that has been built from a snapshot. Fails, in silence, if they are too
 * short for one that was no stream. */
bool succession_refill(OutputFile *file, Span contents, bool was_stream);

/* The site of `earlier` takes the place of a later one of the same room, and takes over its drafts.
 */
void succession_go_back(Outputs *earlier, Outputs *later);

/* The site has been restored: tells the user which files the next run will write. */
void succession_announce(Outputs *outputs);

#endif
