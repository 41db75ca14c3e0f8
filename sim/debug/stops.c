#include "sim/debug/stops.h"

#include "sim/debug/inspect.h"
#include "sim/monitor/passage.h"
#include "sim/monitor/radix.h"

void stops_append_watch(Buffer *text, const Machine *machine, const Watch *watch) {
    if (watch->name != NULL) {
        buffer_append_text(text, watch->name);
    } else {
        radix_append_address(text, machine, watch->cell.index);
    }
}

static void note_halt(Desk *desk, const Target *target, HaltCause cause, uint32_t id) {
    desk->focus = target->index;
    desk->stops->halt = (Halt){cause, target->index, id, NULL};
}

static void tell_change(Desk *desk, const Machine *machine, const Watch *watch, uint64_t value) {
    buffer_printf(&desk->text, "%s: ", machine->name);
    stops_append_watch(&desk->text, machine, watch);
    buffer_append_text(&desk->text, " has changed from ");
    radix_append_number(&desk->text, machine, watch->value, watch->cell.bits);
    buffer_append_text(&desk->text, " to ");
    radix_append_number(&desk->text, machine, value, watch->cell.bits);
    desk_tell(desk);
}

bool stops_check_watches(Desk *desk, const Target *target) {
    const MachineStops *stops = stops_of(desk, target);
    const Machine *machine = target->machine;
    bool any = false;
    for (size_t i = 0; i < stops->watches.count; i++) {
        Watch *watch = &stops->watches.items[i];
        const uint64_t value = cells_read(machine, watch->cell);
        if (value != watch->value && trigger_holds(watch->trigger, machine) &&
            trigger_hit(watch->trigger, desk, machine)) {
            tell_change(desk, machine, watch, value);
            note_halt(desk, target, HALT_WATCH, watch->trigger->id);
            any = true;
        }
        watch->value = value;
    }
    return any;
}

bool stops_is_at(const Breakpoint *breakpoint, const Machine *machine) {
    const uint32_t address = machine->type->location(machine);
    return address >= breakpoint->from && address <= breakpoint->to &&
           !machine_is_amid_instruction(machine) &&
           (breakpoint->wording == NULL || cells_holds(machine, &breakpoint->condition)) &&
           trigger_holds(breakpoint->trigger, machine);
}

bool stops_is_at_hit(const Desk *desk, const Target *target) {
    const MachineStops *stops = stops_of(desk, target);
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        const Breakpoint *breakpoint = &stops->breakpoints.items[i];
        if (stops_is_at(breakpoint, target->machine) &&
            trigger_stopped_at(breakpoint->trigger, target->machine->now)) {
            return true;
        }
    }
    return false;
}

bool stops_blames(const Desk *desk, const Target *target) {
    const Stops *stops = desk->stops;
    return stops->blames && stops->halt.machine == target->index &&
           stops->left_at == target->machine->type->location(target->machine);
}

uint32_t stops_location(const Desk *desk, const Target *target) {
    return stops_blames(desk, target) ? desk->stops->blamed
                                      : target->machine->type->location(target->machine);
}

/* Each counts its hit and writes its log, even if the room has stopped there `already`. */
static bool meet_breakpoints(Desk *desk, const Target *target, bool already) {
    const MachineStops *stops = stops_of(desk, target);
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        const Breakpoint *breakpoint = &stops->breakpoints.items[i];
        if (stops_is_at(breakpoint, target->machine) &&
            trigger_hit(breakpoint->trigger, desk, target->machine) && !already) {
            if (!desk->terse) {
                buffer_printf(&desk->text, "%s has reached a breakpoint", target->machine->name);
                desk_tell(desk);
            }
            note_halt(desk, target, HALT_BREAKPOINT, breakpoint->trigger->id);
            already = true;
        }
    }
    return already;
}

static bool is_observed(const Desk *desk, const Target *target) {
    return stops_of(desk, target)->goal.kind == GOAL_STEPS ||
           target->machine->room->traced[TRACE_INSTRUCTIONS];
}

void stops_mark(const MachineStops *stops, Machine *machine) {
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        traps_mark_instructions(machine, stops->breakpoints.items[i].from,
                                stops->breakpoints.items[i].to);
    }
    for (size_t i = 0; i < stops->watches.count; i++) {
        const Cell cell = stops->watches.items[i].cell;
        if (cell.words == 0) {
            traps_mark_register(machine, cell.index, cell.bits);
        } else {
            traps_mark_words(machine, cell.index, cell.words);
        }
    }
}

static void set_traps(const Desk *desk, Target *target) {
    MachineStops *stops = stops_of(desk, target);
    traps_clear(target->machine);
    if (!is_observed(desk, target)) {
        goal_mark(&stops->goal, target);
        stops_mark(stops, target->machine);
    }
    passage_arm(target);
}

static bool is_at_goal(Desk *desk, Target *target) {
    const bool reached = goal_is_reached(&stops_of(desk, target)->goal, target);
    if (reached) {
        note_halt(desk, target, HALT_GOAL, 0);
    } else if (stops_of(desk, target)->goal.stale) {
        set_traps(desk, target);
    }
    return reached;
}

static bool spring(void *owner, Target *target) {
    Desk *desk = owner;
    const bool reached = is_at_goal(desk, target);
    return meet_breakpoints(desk, target, stops_check_watches(desk, target) || reached);
}

static void trace_instruction(Desk *desk, const Target *target, uint32_t address) {
    inspect_append_instruction(&desk->text, target, address);
    room_trace(target->machine->room, target->machine->name, "%s", buffer_text(&desk->text));
    desk->text.size = 0;
}

static void observe(void *owner, Target *target) {
    Desk *desk = owner;
    Machine *machine = target->machine;
    Room *room = machine->room;
    Goal *goal = &stops_of(desk, target)->goal;
    room->paused |= stops_check_watches(desk, target);
    if (!machine->type->at_instruction(machine) || machine_is_amid_instruction(machine)) {
        return;
    }
    const uint32_t address = machine->type->location(machine);
    if (goal->kind == GOAL_STEPS && goal->steps == 0 && !room->paused) {
        note_halt(desk, target, HALT_GOAL, 0);
        room->paused = true;
    }
    if (machine->traps.passed != machine->now) {
        machine->traps.passed = machine->now;
        room->paused |= is_at_goal(desk, target);
        room->paused = meet_breakpoints(desk, target, room->paused);
    }
    if (!room->paused) {
        goal->steps -= goal->kind == GOAL_STEPS;
        if (room->traced[TRACE_INSTRUCTIONS]) {
            trace_instruction(desk, target, address);
        }
    }
}

static bool watches_signal(const Desk *desk, const Target *target) {
    const MachineStops *stops = stops_of(desk, target);
    for (size_t i = 0; i < stops->watches.count; i++) {
        if (cells_is_signal(target->machine, stops->watches.items[i].cell)) {
            return true;
        }
    }
    return false;
}

/* A line may change while the machine waits or stands, and so meets no trap. */
static bool meet_event(void *owner, uint64_t count) {
    Desk *desk = owner;
    const Site *site = desk->monitor.site;
    bool changed = false;
    (void)count;
    for (size_t i = 0; i < site->targets.count; i++) {
        changed |= (desk->stops->on_lines >> i & 1) != 0 &&
                   stops_check_watches(desk, site->targets.items[i]);
    }
    return changed;
}

static uint32_t with_bit(uint32_t mask, size_t index, bool set) {
    return (mask & ~(1U << index)) | (uint32_t)set << index;
}

/* Firmware that waits in its loop is woken only if there is something to be seen there. */
void stops_review(Desk *desk, Target *target) {
    Monitor *monitor = &desk->monitor;
    Machine *machine = target->machine;
    const bool observed = is_observed(desk, target);
    monitor->observed = with_bit(monitor->observed, target->index, observed);
    monitor->stepped =
        with_bit(monitor->stepped, target->index, stops_of(desk, target)->goal.kind == GOAL_STEPS);
    desk->stops->on_lines =
        with_bit(desk->stops->on_lines, target->index, watches_signal(desk, target));
    monitor->site->inspector.event = desk->stops->on_lines == 0 ? NULL : meet_event;
    set_traps(desk, target);
    if (machine->state == MACHINE_WAITING && machine->type->loop_springs_trap != NULL &&
        (observed || (machine->traps.armed && machine->type->loop_springs_trap(machine)))) {
        monitor_start_machine(monitor, target, false);
    }
}

static void adopt(Desk *desk, Target *target, bool inherits) {
    MachineStops *stops = stops_of(desk, target);
    Machine *machine = target->machine;
    if (!inherits || stops->type != machine->type || stops->storage_size != machine->storage_size) {
        *stops = (MachineStops){.type = machine->type, .storage_size = machine->storage_size};
    }
    for (size_t i = 0; i < stops->watches.count; i++) {
        stops->watches.items[i].value = cells_read(machine, stops->watches.items[i].cell);
        trigger_go_back(stops->watches.items[i].trigger, machine);
    }
    for (size_t i = 0; i < stops->breakpoints.count; i++) {
        trigger_go_back(stops->breakpoints.items[i].trigger, machine);
    }
    machine->traps.passed = machine->now > 0 ? machine->now : TIME_NEVER;
    stops_review(desk, target);
}

void stops_follow_site(Desk *desk) {
    Stops *stops = desk->stops;
    Site *site = desk->monitor.site;
    const size_t before = stops->set;
    if (stops->site != desk->monitor.sites) {
        stops->site = desk->monitor.sites;
        stops->set = 0;
        stops->on_lines = 0;
        stops->blames = false;
        site->inspector = (Inspector){.owner = desk, .observe = observe, .spring = spring};
        desk->focus = desk->focus < site->targets.count ? desk->focus : 0;
    }
    for (; stops->set < site->targets.count; stops->set++) {
        adopt(desk, site->targets.items[stops->set], stops->set < before);
    }
}

void stops_prepare_run(const Desk *desk) {
    const Site *site = desk->monitor.site;
    for (size_t i = 0; i < site->targets.count; i++) {
        Traps *traps = &site->targets.items[i]->machine->traps;
        traps->alerted = traps->on_stores;
    }
}
