/* The numbers and texts by which the editor knows threads, frames and storage. Each is worked out
 * from what it names, so none is kept, and none goes stale. A function that fails has refused.
 *
 * The protocol's storage is bytes. A word takes as few as hold it, the high one first, and each
 * machine has its own 4 GB of addresses. */
#ifndef ISERE_WORKBENCH_DAP_HANDLES_H
#define ISERE_WORKBENCH_DAP_HANDLES_H

#include "workbench/dap/session.h"

static inline json_int_t handles_of_thread(size_t machine) {
    return (json_int_t)machine + 1;
}

static inline json_int_t handles_of_frame(const Target *target, size_t depth) {
    return handles_of_thread(target->index) * FRAME_LIMIT + (json_int_t)depth;
}

/* By the arguments' threadId. */
Target *handles_thread(Session *session, const json_t *arguments);

/* By their frameId. Without one, it is the machine that last stopped. */
Target *handles_frame(Session *session, const json_t *arguments);

static inline uint32_t handles_word_size(const Target *target) {
    return (target->machine->type->word_bits + 7) / 8;
}

json_t *handles_of_byte(const Target *target, uint64_t offset);

static inline json_t *handles_of_word(const Target *target, uint32_t address) {
    return handles_of_byte(target, (uint64_t)address * handles_word_size(target));
}

/* By the reference of that name, and the arguments' offset. The byte may lie outside storage. */
Target *handles_byte(Session *session, const json_t *arguments, const char *name, int64_t *offset);

#endif
