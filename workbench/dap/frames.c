#include "workbench/dap/frames.h"

#include "sim/debug/stack.h"
#include "workbench/dap/handles.h"
#include "workbench/dap/nesting.h"
#include "workbench/dap/viewing.h"

bool frames_threads(Session *session, const json_t *arguments, json_t *body) {
    json_t *threads = json_array();
    (void)arguments;
    for (size_t i = 0; session_has_room(session) && i < session_site(session)->targets.count; i++) {
        const Machine *machine = session_site(session)->targets.items[i]->machine;
        json_array_append_new(threads, json_pack("{sI so}", "id", handles_of_thread(i), "name",
                                                 session_text(session, machine->name)));
    }
    json_object_set_new(body, "threads", threads);
    return true;
}

/* `source` may be NULL. */
static void add_frame(Session *session, json_t *frames, const Target *target, uint32_t address,
                      json_t *name, const SourceFrame *source) {
    const bool shown = source != NULL && source->at_hand;
    json_t *frame =
        json_pack("{sI so sI sI so}", "id", handles_of_frame(target, json_array_size(frames)),
                  "name", name, "line", shown ? session_line(session, source->place.number) : 0,
                  "column", (json_int_t)(shown ? session->first_column : 0),
                  "instructionPointerReference", handles_of_word(target, address));
    if (shown) {
        json_object_set_new(frame, "source", session_source(session, source->path));
    } else {
        json_object_set_new(frame, "presentationHint", json_string("subtle"));
    }
    viewing_note_frame(session, target, json_array_size(frames), address);
    json_array_append_new(frames, frame);
}

/* Each macro that made the instruction has a frame of its own, within the subroutine's. */
static void add_frames(Session *session, json_t *frames, const Target *target, const Frame *frame) {
    Arena *scratch = &session->scratch;
    const Nesting nesting = nesting_at(session, target, frame->address);
    const SourceChain chain = nesting.chain;
    const char *name = frame->cause == NULL
                           ? frame->routine
                           : arena_printf(scratch, "%s (%s)", frame->routine, frame->cause);
    size_t i = nesting.shown;
    for (; nesting_is_macro(&nesting, i); i++) {
        add_frame(session, frames, target, frame->address,
                  member_make_latin1(
                      scratch, span_of(arena_printf(scratch, "%s (macro)", chain.items[i].macro))),
                  &chain.items[i]);
    }
    add_frame(session, frames, target, frame->address, session_text(session, name),
              i < chain.count ? &chain.items[i] : NULL);
}

bool frames_stack_trace(Session *session, const json_t *arguments, json_t *body) {
    const Target *target = handles_thread(session, arguments);
    Stack stack;
    if (target == NULL) {
        return false;
    }
    session_begin_asking(session);
    const bool found = stack_find(session_desk(session), target, 0, &session->scratch, &stack);
    if (!session_end_asking(session) || !found) {
        return false;
    }
    json_t *all = json_array();
    for (size_t i = 0; i < stack.frames.count && json_array_size(all) < FRAME_LIMIT; i++) {
        add_frames(session, all, target, &stack.frames.items[i]);
    }
    const int64_t total = (int64_t)MINIMUM(json_array_size(all), FRAME_LIMIT);
    int64_t first = 0;
    int64_t levels = total;
    member_integer(arguments, "startFrame", 0, INT32_MAX, &first);
    member_integer(arguments, "levels", 1, INT32_MAX, &levels);
    json_t *frames = json_array();
    for (int64_t i = first; i < MINIMUM(first + levels, total); i++) {
        json_array_append(frames, json_array_get(all, (size_t)i));
    }
    json_decref(all);
    json_object_update_new(
        body, json_pack("{so sI}", "stackFrames", frames, "totalFrames", (json_int_t)total));
    return true;
}
