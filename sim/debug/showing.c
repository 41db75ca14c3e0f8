#include "sim/debug/showing.h"

#include <inttypes.h>

#include "sim/debug/formula.h"
#include "sim/debug/inspect.h"
#include "sim/debug/naming.h"
#include "sim/debug/stack.h"
#include "sim/debug/stops.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"

enum {
    USUAL_FRAMES = 20,
};

/* Its words are given too, unless they are what is shown, or are many. */
static void append_particulars(Buffer *text, const Machine *machine, const Value *value) {
    const bool is_raw = value->type >= VALUE_BITS && value->type <= VALUE_BINARY;
    const bool is_stored = value->has_cell && value->cell.words > 0;
    const bool says_all =
        value->type == VALUE_ADDRESS || value->count > 1 ||
        ((value->type == VALUE_CHARACTERS || value->type == VALUE_SIXBIT) && value->cell.words > 8);
    if (!is_raw && !says_all) {
        buffer_append_text(text, " (");
        values_append_raw(text, machine, value);
        buffer_append_byte(text, ')');
    }
    if (is_stored) {
        buffer_append_text(text, " at ");
        radix_append_address(text, machine, value->cell.index);
    }
}

bool showing_print(Desk *desk, Call *call) {
    const Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    if (call->words.count == 1) {
        const uint32_t address = stops_location(desk, target);
        inspect_append_instruction(&desk->text, target, address);
        inspect_append_source(&desk->text, target, address, true);
        desk_answer(desk);
        return true;
    }
    const char *text = desk_join_words(call, 1, call->words.count);
    Value value;
    const char *meant = naming_told(call, target, target->machine->type->location(target->machine),
                                    &(Word){NULL, text, call->words.items[1].place});
    const char *problem = formula_evaluate(call->arena, target, span_of(meant), &value);
    if (problem != NULL) {
        return diag_fail(call->diag, call->words.items[1].place, "%s", problem);
    }
    buffer_printf(&desk->text, "%s = ", text);
    values_append(&desk->text, target, &value);
    append_particulars(&desk->text, target->machine, &value);
    desk_answer(desk);
    return true;
}

static void show_frame(Desk *desk, const Target *target, size_t number, const Frame *frame) {
    Buffer *text = &desk->text;
    buffer_printf(text, "#%-2zu ", number);
    radix_append_address(text, target->machine, frame->address);
    if (frame->is_named) {
        buffer_printf(text, " in %s", frame->routine);
    }
    sources_append_place(text, target, frame->address);
    if (frame->cause != NULL) {
        buffer_printf(text, ", entered by %s", frame->cause);
    }
    sources_append_text(text, target, frame->address);
    desk_answer(desk);
}

static void show_stack(Desk *desk, const Target *target, const Stack *stack, uint64_t most) {
    for (size_t i = 0; i < MINIMUM(stack->frames.count, most); i++) {
        show_frame(desk, target, i, &stack->frames.items[i]);
    }
    if (stack->frames.count > most) {
        buffer_printf(&desk->text, "and %" PRIu64 " more, which 'where all' shows",
                      stack->frames.count - most);
    } else if (stack->too_deep) {
        buffer_append_text(&desk->text, "the stack is cut short in its middle, as it is too deep");
    } else if (stack->cut_short) {
        buffer_printf(&desk->text, "the stack may be cut short: it has the calls since %s, and %s",
                      time_text(stack->since).text,
                      stack->can_grow ? "'where all' looks further back"
                                      : "the room's earlier past is not kept");
    } else {
        return;
    }
    desk_answer(desk);
}

bool showing_where(Desk *desk, Call *call) {
    const bool all = desk_take_word(call, "all");
    uint64_t count = 0;
    const Target *target = desk_target_and_count(desk, call, CALL_LIMIT, &count);
    Arena scratch = arena_make(call->arena->exhausted);
    Stack stack;
    const size_t calls = all ? SIZE_MAX : (size_t)MAXIMUM(count, 1) - 1;
    const bool found = target != NULL && stack_find(desk, target, calls, &scratch, &stack);
    if (found) {
        show_stack(desk, target, &stack, count > 0 ? count : all ? UINT64_MAX : USUAL_FRAMES);
    }
    arena_release(&scratch);
    return found;
}
