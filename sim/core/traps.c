#include "sim/core/traps.h"

#include <string.h>

#include "sim/core/room.h"

void traps_clear(Machine *machine) {
    Traps *traps = &machine->traps;
    if (traps->low < traps->high) {
        memset(traps->marked + traps->low, 0, traps->high - traps->low);
        memset(traps->reach + traps->low, 0, (traps->high - traps->low) * sizeof *traps->reach);
    }
    traps->low = machine->storage_size;
    traps->high = 0;
    traps->sentries.count = 0;
    traps->armed = false;
    traps->everywhere = false;
    traps->on_stores = false;
    traps->alerted = false;
}

static Traps *prepare(Machine *machine) {
    Traps *traps = &machine->traps;
    if (traps->marked == NULL) {
        traps->marked = ARENA_ARRAY(machine->room->arena, uint8_t, machine->storage_size);
        traps->reach = ARENA_ARRAY(machine->room->arena, uint16_t, machine->storage_size);
    }
    traps->armed = true;
    return traps;
}

static void widen(Traps *traps, uint32_t from, uint32_t end) {
    traps->low = MINIMUM(traps->low, from);
    traps->high = MAXIMUM(traps->high, end);
}

void traps_mark_instructions(Machine *machine, uint32_t from, uint32_t to) {
    Traps *traps = prepare(machine);
    const uint32_t end = MINIMUM(to, machine->storage_size - 1) + 1;
    if (from < end) {
        memset(traps->marked + from, true, end - from);
        widen(traps, from, end);
    }
}

void traps_unmark_instruction(Machine *machine, uint32_t address) {
    prepare(machine)->marked[address] = false;
}

void traps_mark_words(Machine *machine, uint32_t from, uint32_t count) {
    Traps *traps = prepare(machine);
    const uint32_t first = from - MINIMUM(from, TRAP_REACH - 1);
    for (uint32_t address = first; address < from + count; address++) {
        const uint16_t reach = (uint16_t)(TRAP_REACH - (from - MINIMUM(address, from)));
        traps->reach[address] = MAXIMUM(traps->reach[address], reach);
    }
    widen(traps, first, from + count);
    traps->on_stores = true;
}

void traps_mark_register(Machine *machine, size_t index, uint32_t bits) {
    const MachineType *type = machine->type;
    const uint8_t *home = type->register_home == NULL ? NULL : type->register_home(machine, index);
    Traps *traps = prepare(machine);
    traps->everywhere |= home == NULL;
    for (uint32_t offset = 0; home != NULL && offset * 8 < bits; offset += type->register_size) {
        Sentry sentry = {home + offset, 0};
        sentry.value = traps_read_sentry(&sentry, type->register_size);
        VECTOR_PUSH(machine->room->arena, &traps->sentries, sentry);
    }
}

void traps_mark_everywhere(Machine *machine) {
    prepare(machine)->everywhere = true;
}

void traps_arm(Machine *machine, bool (*spring)(void *owner, Machine *machine), void *owner) {
    machine->traps.spring = spring;
    machine->traps.owner = owner;
    if (machine->type->review_traps != NULL) {
        machine->type->review_traps(machine);
    }
}

bool traps_spring(Machine *machine) {
    Traps *traps = &machine->traps;
    if (!machine->room->halted && traps->passed != machine->now) {
        traps->passed = machine->now;
        traps->alerts += traps->alerted;
        traps->alerted = false;
        for (size_t i = 0; i < traps->sentries.count; i++) {
            Sentry *sentry = &traps->sentries.items[i];
            sentry->value = traps_read_sentry(sentry, machine->type->register_size);
        }
        if (traps->spring(traps->owner, machine)) {
            room_halt(machine->room);
        }
    }
    return machine->room->halted;
}
