#include "sim/debug/line_stops.h"

#include "sim/debug/stops.h"
#include "sim/monitor/names.h"

static bool search_line(Arena *arena, const Target *target, const Word *word, Span file,
                        uint32_t line, LineSearch *search) {
    *search = sources_search(arena, target, file, line);
    return search->addresses.count > 0 ||
           diag_fail(target->job->diag, word->place, "%s", search->remark);
}

bool line_stops_read(Arena *arena, const Call *call, const Target *target, bool quiet,
                     StopPlace *place) {
    const Word *word = &call->words.items[1];
    Span file;
    uint32_t line = 0;
    *place = (StopPlace){0};
    if (call->words.count > 2 || !names_is_line(word->text, &file, &line)) {
        if (!call_range(call, target, &place->from, &place->to)) {
            return false;
        }
    } else if (search_line(arena, target, word, file, line, &place->search)) {
        place->from = place->to = place->search.addresses.items[0];
    } else {
        return false;
    }
    const char *remark = place->search.remark;
    if (!quiet && remark != NULL) {
        diag_warning(call->diag, word->place, "%s", remark);
    }
    place->astray = !quiet && place->from == place->to &&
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
