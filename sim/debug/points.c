#include "sim/debug/points.h"

#include "sim/debug/naming.h"
#include "sim/monitor/sources.h"

Trigger *points_make_trigger(const Desk *desk, const Target *target, const Terms *terms,
                             const char **problem) {
    Arena *arena = desk->monitor.job->arena;
    Trigger *trigger = ARENA_NEW(arena, Trigger);
    const char *found = trigger_read(trigger, arena, target, terms);
    if (found != NULL) {
        *problem = found;
        return NULL;
    }
    trigger->id = ++desk->stops->last_id;
    return trigger;
}

static Trigger *trigger_at(const Desk *desk, const Target *target, uint32_t address,
                           const Terms *terms, const char **problem) {
    const Terms meant = naming_terms(desk->monitor.job->arena, target, address, terms);
    return points_make_trigger(desk, target, &meant, problem);
}

Point points_break_at(Desk *desk, Target *target, uint32_t from, uint32_t to, const Terms *terms) {
    Point point = {.address = from, .line = sources_place(target, from).number};
    if (from > to || to >= target->machine->storage_size) {
        point.why = "this lies past the end of storage";
        return point;
    }
    Trigger *trigger = trigger_at(desk, target, from, terms, &point.why);
    if (trigger != NULL) {
        VECTOR_PUSH(desk->monitor.job->arena, &stops_of(desk, target)->breakpoints,
                    (Breakpoint){.from = from, .to = to, .trigger = trigger});
        stops_review(desk, target);
        point.id = trigger->id;
        point.verified = true;
    }
    return point;
}

void points_add(Desk *desk, Target *target, Breakpoint breakpoint, const LineSearch *search) {
    for (size_t i = 0; i < MAXIMUM(search->addresses.count, 1); i++) {
        if (search->addresses.count > 0) {
            breakpoint.from = breakpoint.to = search->addresses.items[i];
        }
        VECTOR_PUSH(desk->monitor.job->arena, &stops_of(desk, target)->breakpoints, breakpoint);
    }
    stops_review(desk, target);
}

Point points_break_at_line(Desk *desk, Target *target, const char *file, uint32_t line,
                           const Terms *terms) {
    Arena *arena = desk->monitor.job->arena;
    Arena scratch = arena_make(arena->exhausted);
    const LineSearch search = sources_search(&scratch, target, span_of(file), line);
    Point point = {.moved = search.verdict == VERDICT_MOVED, .why = search.remark};
    Trigger *trigger = search.addresses.count == 0
                           ? NULL
                           : trigger_at(desk, target, search.addresses.items[0], terms, &point.why);
    if (trigger != NULL) {
        const char *remark = NULL;
        point.id = trigger->id;
        point.address = search.addresses.items[0];
        point.line = search.line;
        const bool astray =
            sources_residence(&scratch, target, point.address, &remark) == RESIDENCE_ELSEWHERE;
        point.verified = !astray && search.verdict != VERDICT_DATA;
        point.why = astray ? remark : point.why;
        points_add(desk, target, (Breakpoint){.trigger = trigger, .astray = astray}, &search);
    }
    point.why = point.why == NULL ? NULL : arena_printf(arena, "%s", point.why);
    arena_release(&scratch);
    return point;
}

Point points_watch(Desk *desk, Target *target, Cell cell, const char *name, const Terms *terms) {
    Arena *arena = desk->monitor.job->arena;
    const Machine *machine = target->machine;
    MachineStops *stops = stops_of(desk, target);
    const uint32_t most = values_usual_words(machine);
    Point point = {.address = cell.index};
    if (stops->watches.count + MAXIMUM((cell.words + most - 1) / most, 1) > WATCH_LIMIT) {
        point.why = arena_printf(arena, "at most %d addresses can be watched", WATCH_LIMIT);
        return point;
    }
    Trigger *trigger =
        trigger_at(desk, target, cell.words > 0 ? cell.index : machine->type->location(machine),
                   terms, &point.why);
    if (trigger == NULL) {
        return point;
    }
    name = cell.words == 0 ? arena_printf(arena, "%s", name) : NULL;
    for (uint32_t done = 0; done < MAXIMUM(cell.words, 1); done += most) {
        const Cell part = cell.words == 0 ? cell
                                          : cells_of_storage(machine, cell.index + done,
                                                             MINIMUM(most, cell.words - done));
        VECTOR_PUSH(arena, &stops->watches,
                    (Watch){part, cells_read(machine, part), name, trigger});
    }
    stops_review(desk, target);
    return (Point){trigger->id, true, .address = cell.index};
}

static void remove_from(MachineStops *stops, uint32_t id) {
    size_t kept = 0;
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        stops->breakpoints.items[kept] = stops->breakpoints.items[i];
        kept += stops->breakpoints.items[i].trigger->id != id;
    }
    stops->breakpoints.count = kept;
    kept = 0;
    for (size_t i = 0; i < stops->watches.count; i++) {
        stops->watches.items[kept] = stops->watches.items[i];
        kept += stops->watches.items[i].trigger->id != id;
    }
    stops->watches.count = kept;
}

static const Trigger *find_in(const MachineStops *stops, uint32_t id) {
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        if (stops->breakpoints.items[i].trigger->id == id) {
            return stops->breakpoints.items[i].trigger;
        }
    }
    for (size_t i = 0; i < stops->watches.count; i++) {
        if (stops->watches.items[i].trigger->id == id) {
            return stops->watches.items[i].trigger;
        }
    }
    return NULL;
}

bool points_remove(Desk *desk, uint32_t id) {
    const Site *site = desk->monitor.site;
    for (size_t i = 0; i < site->targets.count; i++) {
        if (find_in(&desk->stops->machines[i], id) != NULL) {
            remove_from(&desk->stops->machines[i], id);
            stops_review(desk, site->targets.items[i]);
            return true;
        }
    }
    return false;
}

const Trigger *points_find(const Desk *desk, uint32_t id) {
    const Trigger *found = NULL;
    for (size_t i = 0; i < desk->monitor.site->targets.count && found == NULL; i++) {
        found = find_in(&desk->stops->machines[i], id);
    }
    return found;
}
