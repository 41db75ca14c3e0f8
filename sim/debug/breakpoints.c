#include "sim/debug/breakpoints.h"

#include "sim/debug/line_stops.h"
#include "sim/debug/points.h"
#include "sim/debug/terms.h"
#include "sim/debug/widths.h"
#include "sim/monitor/radix.h"
#include "sim/monitor/sources.h"

static bool says_off(const Call *call) {
    return span_equals_any_case(span_of(VECTOR_LAST(&call->words).text), "off");
}

static void list_breakpoints(Desk *desk, const Target *target) {
    Buffer *text = &desk->text;
    for (size_t i = 0; i < stops_of(desk, target)->breakpoints.count; i++) {
        const Breakpoint *breakpoint = &stops_of(desk, target)->breakpoints.items[i];
        radix_append_address(text, target->machine, breakpoint->from);
        if (breakpoint->to != breakpoint->from) {
            buffer_append_byte(text, '-');
            radix_append_address(text, target->machine, breakpoint->to);
        }
        sources_append_place(text, target, breakpoint->from);
        buffer_append_text(text, breakpoint->wording == NULL ? "" : breakpoint->wording);
        terms_append(text, breakpoint->trigger);
        desk_answer(desk);
    }
}

/* Takes the condition's four words off the call, if it has them. */
static bool read_breakpoint(const Desk *desk, Call *call, const Target *target,
                            Breakpoint *breakpoint) {
    if (call->words.count > 5) {
        const Word *words = call->words.items + call->words.count - 4;
        if (!span_equals_any_case(span_of(words[0].text), "if")) {
            return call_misused(call);
        }
        if (!cells_read_condition(target, words + 1, &breakpoint->condition)) {
            return false;
        }
        breakpoint->wording = arena_printf(desk->monitor.job->arena, " if %s %s %s", words[1].text,
                                           words[2].text, words[3].text);
        call->words.count -= 4;
    }
    return call->words.count <= 3 || call_misused(call);
}

static void remove_breakpoints(MachineStops *stops, uint32_t from, uint32_t to) {
    size_t kept = 0;
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        const Breakpoint breakpoint = stops->breakpoints.items[i];
        stops->breakpoints.items[kept] = breakpoint;
        kept += breakpoint.to < from || breakpoint.from > to;
    }
    stops->breakpoints.count = kept;
}

bool breakpoints_break(Desk *desk, Call *call) {
    Target *target = call_target(call, 0);
    const bool off = call->words.count > 1 && says_off(call);
    Breakpoint breakpoint = {0};
    StopPlace place = {.to = UINT32_MAX};
    call->words.count -= off;
    if (target == NULL ||
        (call->words.count > 1 && ((breakpoint.trigger = terms_take(desk, call, target)) == NULL ||
                                   !read_breakpoint(desk, call, target, &breakpoint) ||
                                   !line_stops_read(call->arena, call, target, off, &place)))) {
        return false;
    }
    if (place.nowhere) {
        return true;
    }
    if (off) {
        remove_breakpoints(stops_of(desk, target), place.from, place.to);
        for (size_t i = 0; i < place.search.addresses.count; i++) {
            const uint32_t address = place.search.addresses.items[i];
            remove_breakpoints(stops_of(desk, target), address, address);
        }
    } else if (call->words.count == 1) {
        list_breakpoints(desk, target);
    } else {
        breakpoint.from = place.from;
        breakpoint.to = place.to;
        breakpoint.astray = place.astray;
        points_add(desk, target, breakpoint, &place.search);
    }
    stops_review(desk, target);
    return true;
}

static bool has_room(const Desk *desk, const Call *call, const Target *target, uint32_t count) {
    return stops_of(desk, target)->watches.count + count <= WATCH_LIMIT ||
           diag_fail(call->diag, call->line->place, "at most %d addresses can be watched",
                     WATCH_LIMIT);
}

static void add_watch(const Desk *desk, const Target *target, Cell cell, const char *name) {
    VECTOR_PUSH(desk->monitor.job->arena, &stops_of(desk, target)->watches,
                (Watch){cell, cells_read(target->machine, cell), name, NULL});
}

static bool watch_one(const Desk *desk, const Call *call, const Target *target) {
    const Word *where = &call->words.items[1];
    Cell cell;
    if (!widths_find_cell(desk, target, where, &cell) ||
        !has_room(desk, call, target, MAXIMUM((cell.words + WIDEST_CELL - 1) / WIDEST_CELL, 1))) {
        return false;
    }
    if (cell.words == 0) {
        add_watch(desk, target, cell, arena_printf(desk->monitor.job->arena, "%s", where->text));
    }
    for (uint32_t done = 0; done < cell.words; done += WIDEST_CELL) {
        add_watch(desk, target,
                  cells_of_storage(target->machine, cell.index + done,
                                   MINIMUM(cell.words - done, WIDEST_CELL)),
                  NULL);
    }
    return true;
}

static bool watch_range(const Desk *desk, const Call *call, const Target *target) {
    Members members;
    if (cells_find_members(target->machine, &call->words.items[1], &members)) {
        const bool good = cells_end_members(target, &call->words.items[2], &members) &&
                          has_room(desk, call, target, members.count);
        for (uint32_t i = 0; good && i < members.count; i++) {
            add_watch(desk, target, cells_of_member(&members, i),
                      cells_member_name(desk->monitor.job->arena, members.row, members.first + i));
        }
        return good;
    }
    uint32_t from = 0;
    uint32_t to = 0;
    const bool good =
        call_range(call, target, &from, &to) && has_room(desk, call, target, to - from + 1);
    for (; good && from <= to; from++) {
        add_watch(desk, target, cells_of_storage(target->machine, from, 1), NULL);
    }
    return good;
}

static bool watch_with_terms(const Desk *desk, Call *call, const Target *target) {
    MachineStops *stops = stops_of(desk, target);
    const size_t first = stops->watches.count;
    Trigger *trigger = terms_take(desk, call, target);
    const bool good =
        trigger != NULL &&
        (call->words.count > 3
             ? call_misused(call)
             : (call->words.count == 2 ? watch_one : watch_range)(desk, call, target));
    for (size_t i = first; i < stops->watches.count; i++) {
        stops->watches.items[i].trigger = trigger;
    }
    return good;
}

bool breakpoints_watch(Desk *desk, Call *call) {
    Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    if (call->words.count == 1) {
        for (size_t i = 0; i < stops_of(desk, target)->watches.count; i++) {
            const Watch *watch = &stops_of(desk, target)->watches.items[i];
            stops_append_watch(&desk->text, target->machine, watch);
            if (watch->name == NULL) {
                sources_append_place(&desk->text, target, watch->cell.index);
            }
            terms_append(&desk->text, watch->trigger);
            desk_answer(desk);
        }
    } else if (says_off(call)) {
        stops_of(desk, target)->watches.count = 0;
    } else if (!watch_with_terms(desk, call, target)) {
        return false;
    }
    stops_review(desk, target);
    return true;
}

const char *breakpoints_trace_name(TraceKind kind) {
    static const char *const kinds[TRACE_KIND_COUNT] = {
        [TRACE_INSTRUCTIONS] = "instructions",
        [TRACE_INTERRUPTIONS] = "interruptions",
        [TRACE_CHANNEL] = "channel",
        [TRACE_PDA] = "pda",
        [TRACE_TAGS] = "tags",
        [TRACE_PORTS] = "ports",
        [TRACE_DRIVES] = "drives",
        [TRACE_DISPLAY] = "display",
    };
    return kinds[kind];
}

static bool set_trace(const Call *call, const Word *word, bool on) {
    Buffer list = buffer_make(call->arena);
    for (size_t kind = 0; kind < TRACE_KIND_COUNT; kind++) {
        if (span_equals_any_case(span_of(word->text), breakpoints_trace_name((TraceKind)kind))) {
            call->site->room.traced[kind] = on;
            return true;
        }
        buffer_printf(&list, " %s", breakpoints_trace_name((TraceKind)kind));
    }
    return diag_fail(call->diag, word->place, "the kinds of trace are:%s", buffer_text(&list));
}

bool breakpoints_trace(Desk *desk, Call *call) {
    const bool off = says_off(call);
    bool good = true;
    for (size_t kind = 0; off && call->words.count == 1 && kind < TRACE_KIND_COUNT; kind++) {
        call->site->room.traced[kind] = false;
    }
    for (size_t i = 0; good && i < call->words.count - off; i++) {
        good = set_trace(call, &call->words.items[i], !off);
    }
    for (size_t i = 0; i < call->site->targets.count; i++) {
        stops_review(desk, call->site->targets.items[i]);
    }
    return good;
}
