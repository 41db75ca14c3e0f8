#include "sim/monitor/running.h"

#include "sim/monitor/keyboards.h"

/* How long units may go on by themselves, when the machines have stopped. */
#define LONGEST_DRAIN (600 * SECOND)

static bool has_stopped(const Room *room) {
    size_t computers = 0;
    bool computer_goes = false;
    bool controller_goes = false;
    for (size_t i = 0; i < room->machines.count; i++) {
        const Machine *machine = room->machines.items[i];
        const bool computer = !machine->type->controls;
        if (machine->failed) {
            return true;
        }
        computers += computer;
        *(computer ? &computer_goes : &controller_goes) |= machine->state != MACHINE_STOPPED;
    }
    return !computer_goes && (computers > 0 || !controller_goes);
}

static bool any_failed(const Room *room) {
    for (size_t i = 0; i < room->machines.count; i++) {
        if (room->machines.items[i]->failed) {
            return true;
        }
    }
    return false;
}

/* While units go on the run has not come to its end, even if its time is up. */
static RunState drain(const Room *room, Running *run, bool idle) {
    const bool busy = clock_has_foreground_event(&room->clock);
    const bool quiet = !busy && (run->drained != TIME_NEVER || room->clock.now >= run->until);
    run->drained = MINIMUM(run->drained, room->clock.now + LONGEST_DRAIN);
    if (any_failed(room) || idle || quiet || room->clock.now >= run->drained) {
        return RUN_ENDED;
    }
    return room->clock.now >= run->until ? RUN_TIME_UP : RUN_BUSY;
}

/* Starts each machine that has stopped where `resume` said. Returns whether there was one. */
static bool press_continue(Monitor *monitor) {
    bool any = false;
    for (size_t i = 0; i < monitor->site->targets.count; i++) {
        const Target *target = monitor->site->targets.items[i];
        const Machine *machine = target->machine;
        if (target->resumes && machine->state == MACHINE_STOPPED &&
            machine->type->location(machine) == target->resume_address) {
            monitor_start_machine(monitor, target, true);
            any = true;
        }
    }
    return any;
}

static bool press_queued_key(Monitor *monitor, bool idle) {
    const Site *site = monitor->site;
    size_t index = 0;
    if (!keyboards_find_queued(site, idle, &index)) {
        return false;
    }
    const Target *target = site_target_of(site, site->room.keyboards.items[index]->unit->machine);
    const char key = target_queued_keys(target).text[0];
    monitor_press(monitor, index, (uint8_t)(key == '\r' ? '\n' : key), true);
    return true;
}

/* A room that is open to the outside is never finished, so it is never idle for the typist. */
static RunState attend(Monitor *monitor, bool idle) {
    const Site *site = monitor->site;
    size_t keyboard = 0;
    if (idle && press_continue(monitor)) {
        return RUN_BUSY;
    }
    if (room_is_open(&site->room)) {
        return !press_queued_key(monitor, false) && idle ? RUN_AWAITS_HOST : RUN_LISTENING;
    }
    if (press_queued_key(monitor, idle)) {
        return RUN_BUSY;
    }
    if (idle) {
        return keyboards_find_listening(site, true, false, &keyboard) ? RUN_AWAITS_KEY : RUN_ENDED;
    }
    return keyboards_are_busy_waiting(&site->room) ? RUN_POLLING : RUN_LISTENING;
}

RunState running_proceed(Monitor *monitor, Running *run) {
    const Room *room = &monitor->site->room;
    if (run->begun && room->paused) {
        return RUN_PAUSED;
    }
    run->begun = true;
    const RoomOutcome outcome = monitor_run_slice(monitor, run->until);
    if (outcome == ROOM_PAUSED) {
        return RUN_PAUSED;
    }
    if (has_stopped(room)) {
        return drain(room, run, outcome == ROOM_IDLE);
    }
    return room->clock.now >= run->until ? RUN_TIME_UP : attend(monitor, outcome == ROOM_IDLE);
}
