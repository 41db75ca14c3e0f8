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

/* How many words a value stands for. It reports nothing. */
uint32_t cells_words_written(const Machine *machine, const Word *value);

Cell cells_of_storage(const Machine *machine, uint32_t address, uint32_t words);

/* Some members of an array of registers: a memory beside the machine's storage. */
typedef struct Members {
    const Register *row;
    uint32_t first;
    uint32_t count;
    uint32_t index; /* of the first, as a register */
} Members;

/* From the one that is named to the array's end. It reports nothing, and fails if that is none. */
bool cells_find_members(const Machine *machine, const Word *where, Members *members);

/* Ends them with the one that is named. */
bool cells_end_members(const Target *target, const Word *last, Members *members);

static inline Cell cells_of_member(const Members *members, uint32_t offset) {
    return (Cell){members->index + offset, 0, members->row->bits};
}

const char *cells_member_name(Arena *arena, const Register *row, uint32_t member);

static inline bool cells_is_signal(const Machine *machine, Cell cell) {
    return cell.words == 0 && machine->type->first_signal != 0 &&
           cell.index >= machine->type->first_signal;
}

uint64_t cells_read(const Machine *machine, Cell cell);
void cells_write(Machine *machine, Cell cell, uint64_t value);

/* From three words: WHERE, a relation such as <=, and a value. */
bool cells_read_condition(const Target *target, const Word *words, Condition *condition);
bool cells_holds(const Machine *machine, const Condition *condition);

static inline uint64_t cells_largest(uint32_t bits) {
    return UINT64_MAX >> (64 - bits);
}

#endif
