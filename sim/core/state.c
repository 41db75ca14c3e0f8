#include "sim/core/state.h"

#include "sim/core/room.h"

/* Whatever lies between a machine and the clock has to be run through before anything else
 * happens. A machine that wakes is ahead by up to its period. */
#define LONGEST_LAG SECOND

static const char *name_of(const Machine *machine) {
    return machine == NULL ? NULL : machine->name;
}

static bool find_machine(const Room *room, const char *name, const Machine **machine) {
    *machine = name == NULL ? NULL : room_find_machine(room, name);
    return name == NULL || *machine != NULL;
}

static const char *get_typing(const void *room) {
    return name_of(((const Room *)room)->typing);
}

static bool set_typing(void *room, const char *name) {
    return find_machine(room, name, &((Room *)room)->typing);
}

static const char *get_cut_off(const void *room) {
    return name_of(((const Room *)room)->cut_off);
}

static bool set_cut_off(void *room, const char *name) {
    return find_machine(room, name, &((Room *)room)->cut_off);
}

static const StateField room_fields[] = {
    STATE_TIME(Room, clock.now, .name = "clock"),
    STATE_FLAG(Room, of_old),
    STATE_NAME("typing", get_typing, set_typing),
    STATE_NAME("cut_off", get_cut_off, set_cut_off),
    {0},
};

const StateTable state_of_room = {.fields = room_fields};

static const char *check_machine(const void *object) {
    const Machine *machine = object;
    const Time clock = machine->room->clock.now;
    if (machine->now > clock + STATE_LONGEST_PERIOD ||
        (machine->state == MACHINE_RUNNING && machine->now + LONGEST_LAG < clock)) {
        return "now";
    }
    return machine->stood > machine->now                               ? "stood"
           : machine->state == MACHINE_WAITING && machine->period == 0 ? "period"
                                                                       : NULL;
}

static const StateField machine_fields[] = {
    STATE_NUMBER(Machine, state, MACHINE_WAITING),
    STATE_TIME(Machine, now),
    STATE_TIME(Machine, stood),
    STATE_NUMBER(Machine, period, STATE_LONGEST_PERIOD),
    STATE_FLAG(Machine, failed),
    STATE_TEXT(Machine, reason),
    {0},
};

const StateTable state_of_machine = {.fields = machine_fields, .check = check_machine};

static const StateField unit_fields[] = {
    STATE_FLAG(Unit, warned),
    STATE_FLAG(Unit, changed),
    {0},
};

const StateTable state_of_unit = {.fields = unit_fields};
