/* The state of a PDP-8's processor, which the modules of this folder share. */
#ifndef ISERE_SIM_PDP8_PROCESSOR_H
#define ISERE_SIM_PDP8_PROCESSOR_H

#include "lib/isa/pdp8.h"
#include "sim/core/iot.h"

enum {
    LINK = 010000,
    LINK_AND_AC = 017777,
    SIGN = 04000,
    FIELD_SHIFT = 12,
    AUTOINDEX_MASK = 07770,
    AUTOINDEX = 00010,
    RUT_ADDRESSES = 24,
    PROBE_STEPS = 48,
};

typedef enum Model {
    MODEL_8E,
    MODEL_8,
    MODEL_8I,
} Model;

/* In nanoseconds. */
typedef struct Timing {
    uint32_t fetch;
    uint32_t defer;
    uint32_t autoindex; /* more */
    uint32_t execute;
    uint32_t device; /* more than a fetch, for an IOT that goes out on the bus */
    uint32_t step;   /* of the EAE */
} Timing;

typedef struct Eae {
    uint32_t mq;
    uint32_t steps; /* the step counter */
    uint32_t mode_b;
    uint32_t greater; /* the greater-than flag */
} Eae;

/* Fields are kept as the address of their first word. No member is smaller than the others, so
 * two sets can be compared as bytes. */
typedef struct Registers {
    uint32_t pc;
    uint32_t lac; /* the link, above the accumulator */
    Eae eae;
    uint32_t instruction_field;
    uint32_t instruction_buffer;
    uint32_t data_field;
    uint32_t save_field;
    uint32_t interrupts_on;
    uint32_t interrupt_delayed;   /* for one instruction, after ION */
    uint32_t interrupt_inhibited; /* until a jump, after CIF */
} Registers;

/* The search for a loop that changes nothing. */
typedef struct Probe {
    uint32_t steps_left; /* 0 while there is no search */
    bool marked;
    bool at_iot;
    Registers registers; /* at the mark */
    Time time;
    uint64_t signals;
} Probe;

/* The few addresses at which the machine has been found, whenever it was looked at, since a device
 * last acted. A loop that counts while it waits shows in this way, though it never repeats. */
typedef struct Rut {
    uint32_t addresses[RUT_ADDRESSES];
    uint32_t count;
    Time since;
    Time length;
} Rut;

/* The last IOT that found no device. */
typedef struct Unanswered {
    uint32_t instruction; /* 0 if there is none */
    uint32_t address;
    Time time;
    bool followed; /* by one that was answered */
} Unanswered;

/* A word, and what the loop has made of it as an instruction. Storing a word clears its action, so
 * code that changes itself needs no other care. */
typedef struct Cell {
    union {
        struct {
            uint16_t word;
            uint16_t action;
        };
        uint32_t head; /* both, so that one store sets them */
    };
    uint16_t operand;
    uint16_t time;
} Cell;

typedef struct Pdp8 {
    Machine machine;
    Registers registers;
    uint32_t switches;
    Model model;
    bool has_eae;
    bool has_drives;
    Timing timing;
    IotBus bus;
    Probe probe;
    Rut rut;
    Unanswered unanswered;
    Time search_due; /* of a stretch of instructions that was cut short; else 0 */
    Cell memory[PDP8_FIELD_COUNT * PDP8_FIELD_SIZE]; /* stays zero past the machine's size */

    Cell meanings[PDP8_WORD_MASK + 1]; /* of each word, if it stood in the last page */

    /* Its traps, where the loop has them nearest. */
    bool marked[PDP8_FIELD_COUNT * PDP8_FIELD_SIZE];
    bool watched[PDP8_FIELD_COUNT * PDP8_FIELD_SIZE];
} Pdp8;

/* Once its timing is known. */
void processor_start(Pdp8 *pdp8);

/* Runs instructions until the deadline, an IOT, a halt of the machine or of the room, or the jump
 * that ends a CIF. Returns whether it has run any. */
bool processor_execute(Pdp8 *pdp8, Time deadline);

/* For the MachineType. */
void processor_review_traps(Machine *machine);

/* Whether the next instruction would change a word of memory. */
bool processor_will_store(const Pdp8 *pdp8);

/* The factor is 1, or 2^16 on a host that has its high bytes first. */
static ALWAYS_INLINE void processor_set_word(Cell *cell, uint32_t value) {
    static const Cell one = {.word = 1};
    cell->head = (value & PDP8_WORD_MASK) * one.head;
}

static inline uint32_t processor_read(const Pdp8 *pdp8, uint32_t address) {
    return pdp8->memory[address].word;
}

/* Stores into a field that is not there go nowhere. Code there is all zeros, and stores nothing.
 * Returns whether the word is watched. */
static inline bool processor_store(Pdp8 *pdp8, uint32_t address, uint32_t value) {
    if (LIKELY(address < pdp8->machine.storage_size)) {
        processor_set_word(&pdp8->memory[address], value);
    }
    if (UNLIKELY(pdp8->watched[address])) {
        pdp8->machine.traps.alerted = true;
        return true;
    }
    return false;
}

static inline const Cell *processor_next_cell(const Pdp8 *pdp8) {
    return &pdp8->memory[pdp8->registers.instruction_field | pdp8->registers.pc];
}

static inline uint32_t processor_next_instruction(const Pdp8 *pdp8) {
    return processor_next_cell(pdp8)->word;
}

#endif
