#include "sim/core/machine.h"

#include <stdio.h>

#include "sim/core/room.h"

Time machine_time(const Machine *machine) {
    return MAXIMUM(machine->now, machine->state == MACHINE_WAITING ? machine->room->clock.now : 0);
}

void machine_append_words(Buffer *bytes, const Machine *machine, uint32_t from, uint32_t to) {
    for (uint32_t address = from; address <= to; address++) {
        buffer_append_big_endian(bytes, (machine->type->word_bits + 7) / 8,
                                 machine->type->read(machine, address));
    }
}

void machine_synchronise(Machine *machine) {
    room_force_time(machine->room, machine->now);
}

bool machine_try_synchronise(Machine *machine) {
    return room_catch_up(machine->room, machine->now);
}

static void stop(Machine *machine, bool failed, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

static void stop(Machine *machine, bool failed, const char *format, va_list arguments) {
    machine->state = MACHINE_STOPPED;
    machine->failed = failed;
    vsnprintf(machine->reason, sizeof machine->reason, format, arguments);
}

void machine_stop(Machine *machine, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    stop(machine, false, format, arguments);
    va_end(arguments);
}

void machine_fail(Machine *machine, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    stop(machine, true, format, arguments);
    va_end(arguments);
}

void machine_wake(Machine *machine) {
    if (machine->state != MACHINE_WAITING) {
        return;
    }
    const Time now = machine->room->clock.now;
    if (now > machine->now) {
        machine->now +=
            (now - machine->now + machine->period - 1) / machine->period * machine->period;
    }
    machine->state = MACHINE_RUNNING;
    room_shorten_turns(machine->room);
}

void machine_resume(Machine *machine) {
    const Time before = machine_time(machine);
    machine->now = MAXIMUM(machine->now, machine->room->clock.now);
    machine->stood += machine->now - before;
    machine->state = MACHINE_RUNNING;
    machine->failed = false;
}
