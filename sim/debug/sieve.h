/* Finds the instructions of a machine that have no bearing on its calls, so that they need no trap.
 *
 * Storage cannot be searched for the calls beforehand, as programs are read in and change
 * themselves while they run. So all is marked at first. An instruction that has proved plain loses
 * its mark, and its word is watched instead. Once a loop has been learnt, only its calls and
 * returns spring.
 */
#ifndef ISERE_SIM_DEBUG_SIEVE_H
#define ISERE_SIM_DEBUG_SIEVE_H

#include "sim/core/machine.h"

typedef struct Sieve {
    Arena *arena;
    struct Grain *slots; /* by address, as far as those do not collide */
    VECTOR(uint32_t) used;
    uint64_t wasted; /* traps, since it last set them */
    uint64_t alerts; /* the machine's, as last seen */
} Sieve;

void sieve_clear(Sieve *sieve, Arena *arena);

/* To be called at each trap, with what the instruction has turned out to be. */
void sieve_learn(Sieve *sieve, const Machine *machine, FlowKind kind);

/* Whether its traps are to be set anew: at a trap; and after storage may have changed unnoticed. */
bool sieve_is_stale(Sieve *sieve, const Machine *machine);
bool sieve_has_changed(const Sieve *sieve, const Machine *machine);

/* Any other marks must follow these. */
void sieve_mark(Sieve *sieve, Machine *machine);

#endif
