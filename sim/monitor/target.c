#include "sim/monitor/target.h"

#include "sim/monitor/radix.h"

static const char *check(const void *object) {
    const Target *target = object;
    return target->next_key > target->typed.size ? "next_key" : NULL;
}

static const StateTable state = {
    .fields =
        (const StateField[]){
            STATE_BUFFER(Target, typed),
            STATE_NUMBER(Target, next_key, SIZE_MAX),
            STATE_NUMBER(Target, restarts, UINT64_MAX),
            STATE_EVENT(Target, stop_key),
            STATE_FLAG(Target, resumes),
            STATE_NUMBER(Target, resume_address, UINT32_MAX),
            {0},
        },
    .check = check,
};

/* An instruction that is under way is let finish. */
void target_press_stop(Target *target) {
    Machine *machine = target->machine;
    Clock *clock = &machine->room->clock;
    if (machine->active) {
        clock_schedule(clock, &target->stop_key, MICROSECOND);
        return;
    }
    target->resumes = false;
    if (machine->state != MACHINE_STOPPED) {
        Buffer address = buffer_make(target->job->arena);
        radix_append_address(&address, machine, machine->type->location(machine));
        machine->now = MAXIMUM(machine->now, clock->now);
        machine_stop(machine, "was stopped at %s", buffer_text(&address));
    }
}

static void fire_stop_key(void *owner) {
    target_press_stop(owner);
}

Target *target_make(const Job *job, Machine *machine, size_t index) {
    Target *target = ARENA_NEW(job->arena, Target);
    *target = (Target){
        .job = job,
        .machine = machine,
        .index = index,
        .sources = ARENA_NEW(job->arena, Table),
        .typed = buffer_make(job->arena),
        .stop_key = {.fire = fire_stop_key, .owner = target, .background = true},
    };
    *target->sources = table_make(job->arena);
    room_add_state(machine->room, arena_printf(job->arena, "%s operator", machine->name), target,
                   &state);
    return target;
}
