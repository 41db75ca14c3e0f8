/* A register or a few words of storage, as one number; and conditions on it. A function that fails
 * has reported why. */
#ifndef ISERE_SIM_MONITOR_CELLS_H
#define ISERE_SIM_MONITOR_CELLS_H
#include "sim/monitor/script.h"
#include "sim/monitor/target.h"

typedef struct Cell {
    uint32_t index; /* a register's, or an address */
    uint32_t words; /* 0 for a register */
    uint32_t bits;
} Cell;

typedef struct Condition {
    Cell cell;
    uint32_t accepted; /* the outcomes of comparing it with the value */
    uint64_t value;
} Condition;

/* A register, or else storage: one word, which on the 360 is four bytes. */
bool cells_find(const Target *target, const Word *where, Cell *cell);

/* With a value for it. On the 360, storage has as many bytes as the value is written with, up to
 * eight. */
bool cells_find_with_value(const Target *target, const Word *where, const Word *text, Cell *cell,
                           uint64_t *value);

/* The same for storage at an address that is already known. */
bool cells_at_with_value(const Target *target, uint32_t address, const Word *text, Cell *cell,
                         uint64_t *value);

Cell cells_of_storage(const Machine *machine, uint32_t address, uint32_t words);

uint64_t cells_read(const Machine *machine, Cell cell);
void cells_write(Machine *machine, Cell cell, uint64_t value);

/* From three words: WHERE, a relation such as <=, and a value. */
bool cells_read_condition(const Target *target, const Word *words, Condition *condition);
bool cells_holds(const Machine *machine, const Condition *condition);

static inline uint64_t cells_largest(uint32_t bits) {
    return UINT64_MAX >> (64 - bits);
}

#endif
