#include "sim/debug/sieve.h"

enum {
    SLOTS = 8192,
    MOST_WASTED = 2000,   /* traps, which take about as long as to set them anew; */
    WORDS_PER_TRAP = 256, /* and one more for so much storage */
};

typedef enum GrainState {
    GRAIN_FREE,
    GRAIN_SEEN,
    GRAIN_UNMARKED,
    GRAIN_CHANGING, /* it keeps its mark for good */
} GrainState;

typedef struct Grain {
    GrainState state;
    uint32_t address;
    uint64_t code;
} Grain;

/* Of an instruction, as much as tells what kind it is. */
static uint32_t code_words(const Machine *machine) {
    return machine->type->word_bits == 8 ? 2 : 1;
}

static uint64_t code_at(const Machine *machine, uint32_t address) {
    return machine->type->read(machine, address) << 32 |
           machine->type->read(machine, address + code_words(machine) - 1);
}

void sieve_clear(Sieve *sieve, Arena *arena) {
    for (size_t i = 0; i < sieve->used.count; i++) {
        sieve->slots[sieve->used.items[i]].state = GRAIN_FREE;
    }
    sieve->arena = arena;
    sieve->used.count = 0;
    sieve->wasted = 0;
}

void sieve_learn(Sieve *sieve, const Machine *machine, FlowKind kind) {
    const uint32_t address = machine->type->location(machine);
    if (kind != FLOW_PLAIN || address + code_words(machine) > machine->storage_size) {
        return;
    }
    if (sieve->slots == NULL) {
        sieve->slots = ARENA_ARRAY(sieve->arena, Grain, SLOTS);
    }
    const uint32_t slot = address / code_words(machine) % SLOTS;
    Grain *grain = &sieve->slots[slot];
    if (grain->state == GRAIN_FREE) {
        *grain = (Grain){GRAIN_SEEN, address, code_at(machine, address)};
        VECTOR_PUSH(sieve->arena, &sieve->used, slot);
    }
    sieve->wasted += grain->state == GRAIN_SEEN && grain->address == address;
}

bool sieve_has_changed(const Sieve *sieve, const Machine *machine) {
    for (size_t i = 0; i < sieve->used.count; i++) {
        const Grain *grain = &sieve->slots[sieve->used.items[i]];
        if (grain->state == GRAIN_UNMARKED && grain->code != code_at(machine, grain->address)) {
            return true;
        }
    }
    return false;
}

bool sieve_is_stale(Sieve *sieve, const Machine *machine) {
    const bool alerted = sieve->alerts != machine->traps.alerts;
    sieve->alerts = machine->traps.alerts;
    return sieve->wasted >
               MOST_WASTED + machine->storage_size / WORDS_PER_TRAP + sieve->used.count ||
           (alerted && sieve_has_changed(sieve, machine));
}

void sieve_mark(Sieve *sieve, Machine *machine) {
    if (sieve->used.count == 0) {
        traps_mark_everywhere(machine);
        return;
    }
    traps_mark_instructions(machine, 0, machine->storage_size - 1);
    for (size_t i = 0; i < sieve->used.count; i++) {
        Grain *grain = &sieve->slots[sieve->used.items[i]];
        if (grain->state == GRAIN_CHANGING || grain->code != code_at(machine, grain->address)) {
            grain->state = GRAIN_CHANGING;
        } else {
            grain->state = GRAIN_UNMARKED;
            traps_unmark_instruction(machine, grain->address);
            traps_mark_words(machine, grain->address, code_words(machine));
        }
    }
    sieve->wasted = 0;
}
