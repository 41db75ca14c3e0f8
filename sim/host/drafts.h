/* The host's side of the files that units write: a stream, or a file with its FILE.partial. */
#ifndef ISERE_SIM_HOST_DRAFTS_H
#define ISERE_SIM_HOST_DRAFTS_H

#include "lib/tool/tool.h"
#include "sim/host/terminal.h"
#include "sim/monitor/host.h"

/* For a Drafts. Each lives in an arena of its own. */
Draft *drafts_open(const Tool *tool, Terminal *terminal, const char *path, DraftKind kind,
                   bool doubted, bool *stream);
void drafts_put(Draft *draft, uint64_t offset, Span bytes);
bool drafts_settle(Draft *draft, uint64_t size, DraftStage stage, bool *safe);
bool drafts_read(Draft *draft, size_t size, Buffer *contents);
void drafts_close(Draft *draft);

/* For a Host, whose owner it does not need. */
bool drafts_same_file(void *owner, const char *first, const char *second);

#endif
