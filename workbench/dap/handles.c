#include "workbench/dap/handles.h"

#include <inttypes.h>

enum {
    MACHINE_SHIFT = 32,
};

static Target *target_at(Session *session, uint64_t index, const char *name) {
    const Site *site = session_site(session);
    if (index >= site->targets.count) {
        session_refuse(session, "'%s' names none of the room's machines", name);
        return NULL;
    }
    return site->targets.items[index];
}

Target *handles_thread(Session *session, const json_t *arguments) {
    int64_t thread = 0;
    member_integer(arguments, "threadId", 1, INT32_MAX, &thread);
    return target_at(session, (uint64_t)thread - 1, "threadId");
}

Target *handles_frame(Session *session, const json_t *arguments) {
    int64_t frame = 0;
    const json_t *given = member_find(arguments, "frameId");
    if (given == NULL || json_is_null(given)) {
        return target_at(session, session_desk(session)->focus, "frameId");
    }
    member_integer(arguments, "frameId", 0, INT32_MAX, &frame);
    return target_at(session, (uint64_t)frame / FRAME_LIMIT - 1, "frameId");
}

json_t *handles_of_byte(const Target *target, uint64_t offset) {
    return json_sprintf("0x%06" PRIX64, ((uint64_t)target->index << MACHINE_SHIFT) + offset);
}

Target *handles_byte(Session *session, const json_t *arguments, const char *name, int64_t *offset) {
    const Span text = span_of(member_text(arguments, name, ""));
    const bool hexadecimal = span_equals_any_case(span_slice(text, 0, 2), "0x");
    uint64_t address = 0;
    *offset = 0;
    if (!span_to_number(span_slice(text, hexadecimal ? 2 : 0, SIZE_MAX), hexadecimal ? 16 : 10,
                        INT64_MAX, &address)) {
        session_refuse(session, "'%s' must be an address, such as 0x1000", name);
        return NULL;
    }
    if (member_find(arguments, "offset") != NULL &&
        !member_integer(arguments, "offset", INT32_MIN, INT32_MAX, offset)) {
        session_refuse(session, "'offset' must be a whole number of 32 bits");
        return NULL;
    }
    *offset += (int64_t)(address & UINT32_MAX);
    return target_at(session, address >> MACHINE_SHIFT, name);
}
