/* How deep in its macros a machine is shown. At a macro's first instruction it stands on the call,
 * until the user steps in, which runs nothing; or unless a breakpoint in the body has stopped it.
 */
#ifndef ISERE_WORKBENCH_DAP_NESTING_H
#define ISERE_WORKBENCH_DAP_NESTING_H

#include "sim/monitor/sources.h"
#include "workbench/dap/session.h"

typedef struct Nesting {
    SourceChain chain; /* in the session's scratch arena */
    size_t shown;      /* the frames before this are hidden */
} Nesting;

Nesting nesting_at(Session *session, const Target *target, uint32_t address);

/* At the machine's next instruction. */
Nesting nesting_of(Session *session, const Target *target);

/* Whether the frame is there, and lies in a macro's body. */
static inline bool nesting_is_macro(const Nesting *nesting, size_t frame) {
    return frame < nesting->chain.count && nesting->chain.items[frame].macro != NULL;
}

/* Shows that frame for as long as the machine is in its expansion. */
void nesting_enter(Session *session, const Target *target, const Nesting *nesting, size_t frame);

/* The same for the innermost frame that has this line. */
void nesting_enter_line(Session *session, const Target *target, uint32_t line);

/* At each stop: each machine has entered just the frame that is now shown. */
void nesting_review(Session *session);

#endif
