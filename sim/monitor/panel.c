#include "sim/monitor/panel.h"

#include "sim/monitor/names.h"

static bool ends_with_if_stopped(const Call *call) {
    const size_t count = call->words.count;
    return count > 2 && span_equals_any_case(span_of(call->words.items[count - 2].text), "if") &&
           span_equals_any_case(span_of(call->words.items[count - 1].text), "stopped");
}

bool panel_start(Call *call) {
    const bool if_stopped = ends_with_if_stopped(call);
    if (call->words.count > 2 && !if_stopped) {
        return call_misused(call);
    }
    Target *target = call_target(call, 0);
    uint32_t address = 0;
    const bool addressed = call->words.count == (if_stopped ? 4 : 2);
    if (target == NULL || (addressed && !names_address(target, &call->words.items[1], &address))) {
        return false;
    }
    const Machine *machine = target->machine;
    if (if_stopped && machine->state != MACHINE_STOPPED) {
        return true;
    }
    if (addressed && target->programs.count > 0 && machine->type->doubts_zero &&
        machine->type->read(machine, address) == 0) {
        diag_warning(call->diag, (Place){0},
                     "%s starts at %05o, which holds 0000; is the program elsewhere?",
                     machine->name, address);
    }
    if (addressed) {
        target->restarts++;
        target->machine->traps.passed = TIME_NEVER;
    }
    target->machine->type->start(target->machine, addressed ? &address : NULL);
    machine_resume(target->machine);
    return true;
}

bool panel_ipl(Call *call) {
    if (call->words.count > 2 && (call->words.count != 4 || !ends_with_if_stopped(call))) {
        return call_misused(call);
    }
    Target *target = call_target(call, 0);
    Unit *unit = target == NULL ? NULL : call_unit(call, target, 1);
    if (unit == NULL) {
        return false;
    }
    Machine *machine = target->machine;
    uint64_t address = 0;
    if (machine->type->ipl == NULL && unit->type->boot == NULL) {
        return diag_fail(call->diag, call->words.items[0].place,
                         "%s has no load key, and its %s no bootstrap; use 'load' and 'start'",
                         machine->name, unit->type->name);
    }
    if (call->words.count > 2 && machine->state != MACHINE_STOPPED) {
        return true;
    }
    const char *trouble = unit->type->boot == NULL ? NULL : unit->type->boot(unit);
    if (trouble != NULL) {
        return diag_fail(call->diag, (Place){0}, "%s of %s %s", unit->name, machine->name, trouble);
    }
    target->restarts++;
    machine->traps.passed = TIME_NEVER;
    machine_resume(machine);
    if (machine->type->ipl != NULL) {
        span_to_number(span_of(unit->name), 16, UINT16_MAX, &address);
        machine->type->ipl(machine, (uint32_t)address);
    }
    return true;
}

bool panel_interrupt(Call *call) {
    const Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    Machine *machine = target->machine;
    if (machine->type->interrupt == NULL) {
        return diag_fail(call->diag, call->words.items[0].place, "%s has no INTERRUPT key",
                         machine->name);
    }
    machine->type->interrupt(machine);
    return true;
}

bool panel_attention(Call *call) {
    const Target *target = call_target(call, 0);
    Unit *unit = target == NULL ? NULL : call_unit(call, target, 1);
    if (unit == NULL) {
        return false;
    }
    if (unit->type->attention == NULL) {
        return diag_fail(call->diag, call->words.items[1].place, "a %s has no request key",
                         unit->type->name);
    }
    unit->type->attention(unit);
    return true;
}

bool panel_stop(Call *call) {
    Target *target = call_target(call, 0);
    Clock *clock = &call->site->room.clock;
    Time when = 0;
    if (target == NULL || !call_read_time(call, 1, "after", &when)) {
        return false;
    }
    if (when == TIME_NEVER) {
        target_press_stop(target);
        return true;
    }
    clock_schedule(clock, &target->stop_key, when - clock->now);
    return true;
}

bool panel_resume(Call *call) {
    Target *target = call_target(call, 0);
    if (target == NULL) {
        return false;
    }
    target->resumes = !span_equals_any_case(span_of(call->words.items[1].text), "off");
    return !target->resumes ||
           names_address(target, &call->words.items[1], &target->resume_address);
}

bool panel_after(Call *call) {
    Line line = *call->line;
    line.words.items++;
    line.words.count--;
    site_add_afterwards(call->site, &line);
    return true;
}
