#include "sim/debug/line_stops.h"

#include "sim/debug/datum.h"
#include "sim/debug/stops.h"
#include "sim/monitor/link_words.h"
#include "sim/monitor/names.h"

LineVerdict line_stops_at_label(Arena *arena, const Target *target, Span name, uint32_t *address,
                                const char **remark) {
    const char *text = arena_copy(arena, name.text, name.length);
    Datum label;
    *remark = NULL;
    if (!datum_find(target, name, &label) || !label.is_address) {
        return VERDICT_FOUND;
    }
    if (link_words_is_at(target, *address)) {
        ++*address;
        *remark = arena_printf(arena, "%s holds the return address, so the breakpoint is on %s+1",
                               text, text);
        return VERDICT_MOVED;
    }
    if (sources_use(target, *address) != USE_DATA) {
        return VERDICT_FOUND;
    }
    *remark = arena_printf(arena,
                           "%s is data, so the run stops there only if that is executed; 'watch' "
                           "stops it when data changes",
                           text);
    return VERDICT_DATA;
}

/* For an address outside the program that would do as the number of a line in the present file. */
static const char *suggest_line(Arena *arena, const Target *target, const char *text,
                                uint32_t address) {
    const char *file = sources_place(target, target->machine->type->location(target->machine)).file;
    uint64_t line = 0;
    if (file == NULL || sources_use(target, address) != USE_UNKNOWN || text[0] == '0' ||
        !span_to_number(span_of(text), 10, UINT32_MAX, &line) ||
        sources_search(arena, target, span_of(file), (uint32_t)line).addresses.count == 0) {
        return NULL;
    }
    return arena_printf(arena,
                        "this is an address, at which no program lies; for the line, write %s:%s",
                        file, text);
}

static bool read_addresses(Arena *arena, const Call *call, const Target *target, StopPlace *place) {
    const char *text = call->words.items[1].text;
    const char **remark = &place->search.remark;
    if (!call_range(call, target, &place->from, &place->to)) {
        return false;
    }
    if (call->words.count == 2) {
        line_stops_at_label(arena, target, span_of(text), &place->from, remark);
        place->to = place->from;
        *remark = *remark != NULL ? *remark : suggest_line(arena, target, text, place->from);
    }
    return true;
}

static bool read_line(Arena *arena, const Target *target, const Word *word, LineSearch search,
                      StopPlace *place) {
    place->search = search;
    if (search.verdict == VERDICT_PAST_END || search.verdict == VERDICT_NO_FILE) {
        return diag_fail(target->job->diag, word->place, "%s", search.remark);
    }
    place->nowhere = search.addresses.count == 0;
    if (place->nowhere) {
        place->search.remark = arena_printf(arena, "this will never be reached: %s", search.remark);
    } else {
        place->from = place->to = search.addresses.items[0];
    }
    return true;
}

bool line_stops_read(Arena *arena, const Call *call, const Target *target, bool quiet,
                     StopPlace *place) {
    const Word *word = &call->words.items[1];
    Span file;
    uint32_t line = 0;
    *place = (StopPlace){0};
    if (!(call->words.count == 2 && names_is_line(word->text, &file, &line)
              ? read_line(arena, target, word, sources_search(arena, target, file, line), place)
              : read_addresses(arena, call, target, place))) {
        return false;
    }
    const char *remark = place->search.remark;
    if (!quiet && remark != NULL) {
        diag_warning(call->diag, word->place, "%s", remark);
    }
    place->astray = !quiet && !place->nowhere && place->from == place->to &&
                    sources_residence(arena, target, place->from, &remark) == RESIDENCE_ELSEWHERE;
    if (place->astray) {
        diag_warning(call->diag, word->place, "this will not be reached: %s", remark);
    }
    return true;
}

static bool warn_if_astray(Arena *arena, const Target *target, uint32_t address, bool ended) {
    const char *remark = NULL;
    const Residence residence = sources_residence(arena, target, address, &remark);
    if (residence == RESIDENCE_PRESENT || (residence == RESIDENCE_ABSENT && !ended)) {
        return false;
    }
    diag_warning(target->job->diag, sources_quote(target, address),
                 "the breakpoint was not reached: %s", remark);
    return true;
}

void line_stops_review(Desk *desk, bool ended) {
    const Site *site = desk->monitor.site;
    Arena scratch = arena_make(desk->monitor.job->arena->exhausted);
    for (size_t i = 0; i < site->targets.count; i++) {
        const Target *target = site->targets.items[i];
        const MachineStops *stops = stops_of(desk, target);
        const Trigger *seen = NULL;
        for (size_t j = 0; j < stops->breakpoints.count; j++) {
            Breakpoint *breakpoint = &stops->breakpoints.items[j];
            if (breakpoint->trigger != seen && breakpoint->trigger->hits == 0 &&
                breakpoint->from == breakpoint->to && !breakpoint->astray) {
                breakpoint->astray = warn_if_astray(&scratch, target, breakpoint->from, ended);
            }
            seen = breakpoint->trigger;
        }
        if (stops->goal.kind == GOAL_ADDRESS && stops->goal.from == stops->goal.to && ended) {
            warn_if_astray(&scratch, target, stops->goal.from, ended);
        }
    }
    arena_release(&scratch);
}
