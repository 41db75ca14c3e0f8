#include "sim/debug/goal.h"

#include "lib/isa/x300.h"
#include "sim/monitor/link_words.h"
#include "sim/x300/core.h"

void goal_reset(Goal *goal, Arena *arena, GoalKind kind) {
    *goal = (Goal){.kind = kind, .calls = goal->calls, .sieve = goal->sieve};
    sieve_clear(&goal->sieve, arena);
    goal->calls.arena = arena;
    calls_clear(&goal->calls);
}

static bool visit_lines(const Target *source, Machine *to_mark) {
    bool any = false;
    for (size_t i = 0; i < source->programs.count; i++) {
        const Object *program = source->programs.items[i];
        for (size_t j = 0; j < program->sections.count; j++) {
            const Section *section = program->sections.items[j];
            any |= section->lines.count > 0;
            for (size_t k = 0; to_mark != NULL && k < section->lines.count; k++) {
                const LineRecord *record = &section->lines.items[k];
                const uint32_t from = section->address + record->offset;
                if (record->kind != LINE_SPACE) {
                    traps_mark_instructions(to_mark, from, from + record->count - 1);
                }
            }
        }
    }
    return any;
}

bool goal_has_lines(const Target *target) {
    return visit_lines(target, NULL);
}

void goal_mark_lines(const Target *source, Machine *machine) {
    visit_lines(source, machine);
}

LineWalk goal_plan_walk(const Target *source, bool over) {
    const Machine *machine = source->machine;
    return (LineWalk){.over = over,
                      .start = sources_standpoint(source, machine->type->location(machine))};
}

static X300Fields fields_at(const Machine *machine, uint32_t address) {
    return x300_decode((uint16_t)machine->type->read(machine, address));
}

/* The 8X300's RTN leads to an XEC and its table of jumps, which all have one line, as a rule END.
 */
static bool is_return_table(const Target *source, uint32_t address) {
    const Machine *machine = source->machine;
    if (!machine->type->controls || address + 1 >= machine->storage_size) {
        return false;
    }
    uint32_t head = address;
    while (head > 0 && fields_at(machine, head).opcode == X300_JMP) {
        head--;
    }
    const X300Fields fields = fields_at(machine, head);
    return fields.opcode == X300_XEC && fields.source == X300_R11 &&
           sources_is_same_spot(sources_spot(source, head, NULL),
                                sources_spot(source, MAXIMUM(address, head + 1), NULL));
}

bool goal_walk(LineWalk *walk, const Target *source, uint32_t address) {
    const SourceSpot *from = walk->over ? &walk->start : NULL;
    const SourceSpot spot = sources_spot(source, address, from);
    if (spot.program == NULL || is_return_table(source, address)) {
        return false;
    }
    const bool begins = !sources_is_same_spot(spot, walk->spot) ||
                        (address <= walk->address &&
                         !sources_is_same_spot(spot, sources_spot(source, address - 1, from)));
    walk->spot = spot;
    walk->address = address;
    return begins;
}

void goal_set_out(Goal *goal, const Target *target) {
    const Machine *machine = target->machine;
    goal->walk = goal_plan_walk(target, goal->kind == GOAL_LINES_OVER);
    goal_walk(&goal->walk, target, machine->type->location(machine));
    goal->calls.arrived = machine->now + 1;
    if (machine->state == MACHINE_RUNNING && machine->type->at_instruction(machine)) {
        calls_depart(&goal->calls, machine);
    }
}

void goal_mark(Goal *goal, Target *target) {
    goal->stale = false;
    if (goal->kind == GOAL_ADDRESS) {
        traps_mark_instructions(target->machine, goal->from, goal->to);
        for (size_t i = 0; i < goal->other_count; i++) {
            traps_mark_instructions(target->machine, goal->others[i], goal->others[i]);
        }
    } else if (goal->kind == GOAL_LINES) {
        goal_mark_lines(target, target->machine);
    } else if (goal->kind > GOAL_ADDRESS && goal->sieving) {
        sieve_mark(&goal->sieve, target->machine);
        if (goal->kind == GOAL_CALL) {
            traps_mark_instructions(target->machine, goal->from, goal->to);
        }
    } else if (goal->kind > GOAL_ADDRESS) {
        traps_mark_everywhere(target->machine);
    }
}

/* A subroutine may also come back by a plain branch; but that may be a part of it, if it lies
 * around its call or just behind it. */
static bool has_come_back(Goal *goal, const Machine *machine, uint32_t address) {
    if (!goal->entered) {
        const Flow *call = goal->calls.open.count == 0 ? NULL : goal->calls.open.items;
        goal->entered = true;
        goal->to = address > goal->from && address <= goal->to ? address - 1 : goal->to;
        if (call != NULL && call->cause == NULL && address < goal->from &&
            (call->lodging == 0 || link_words_is_stacked(machine, call->target))) {
            goal->from = machine->storage_size;
        }
    }
    return calls_depth(&goal->calls) == 0 ||
           (calls_depth(&goal->calls) == 1 && address >= goal->from && address <= goal->to);
}

static bool is_at_address(const Goal *goal, uint32_t address) {
    bool there = address >= goal->from && address <= goal->to;
    for (size_t i = 0; i < goal->other_count && !there; i++) {
        there = address == goal->others[i];
    }
    return there;
}

bool goal_is_reached(Goal *goal, Target *target) {
    const Machine *machine = target->machine;
    const uint32_t address = machine->type->location(machine);
    if (goal->kind <= GOAL_ADDRESS) {
        return goal->kind == GOAL_ADDRESS && is_at_address(goal, address);
    }
    if (machine_is_amid_instruction(machine)) {
        return false;
    }
    if (goal->kind == GOAL_LINES) {
        return goal_walk(&goal->walk, target, address) && --goal->steps == 0;
    }
    calls_arrive(&goal->calls, machine);
    const uint64_t depth = calls_depth(&goal->calls);
    const bool reached =
        goal->kind == GOAL_CALL ? has_come_back(goal, machine, address)
        : goal->kind == GOAL_RETURN
            ? depth < goal->depth
            : depth == 0 && goal_walk(&goal->walk, target, address) && --goal->steps == 0;
    sieve_learn(&goal->sieve, machine, calls_depart(&goal->calls, machine));
    if (calls_depth(&goal->calls) < MAXIMUM(goal->depth, 1)) {
        goal->stale = goal->sieving;
        goal->sieving = false;
    } else if (sieve_is_stale(&goal->sieve, machine)) {
        goal->stale = true;
        goal->sieving = true;
    }
    return reached;
}
