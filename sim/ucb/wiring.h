/* The UCB's circuits: the ports that a word's extension selects, address recognition, select-out
 * and reset. docs/ucb.md has every bit. The IV bus inverts: latches here hold what the program
 * sees, where an active line is 0. */
#ifndef ISERE_SIM_UCB_WIRING_H
#define ISERE_SIM_UCB_WIRING_H

#include "lib/isa/ucb.h"
#include "sim/core/bustag.h"
#include "sim/ucb/piar.h"
#include "sim/x300/board.h"

enum {
    WORKING_MEMORY_SIZE = 16,
    SWITCHES_ADDRESS = 0x10,
    STA_PRET = 0x10,
    STA_ASK = 0x08,
    STA_SEL = 0x04,
    INACTIVE = 0xFF,
};

/* Of the common memory, in nanoseconds. */
enum {
    WRITE_TIME = 450,
    READ_TIME = 700, /* the access, and then the way into the port */
};

typedef enum TransferMode {
    MODE_BURST,
    MODE_MULTIPLEX,
    MODE_MULTIBYTE,
} TransferMode;

/* All that the firmware can change, in the order of the monitor's registers. */
typedef struct Latches {
    uint8_t selected; /* on the right bank */
    uint8_t states;
    uint8_t bus_in;
    uint8_t data;
    uint8_t address_high;
    uint8_t address_low;
    uint8_t tags_in; /* bit n is the tag whose code is n; 1 is up */
    uint8_t memory[WORKING_MEMORY_SIZE];
} Latches;

/* The search for a loop that changes nothing, by Brent's method. */
typedef struct Cycle {
    uint32_t steps;    /* since the mark */
    uint32_t patience; /* 0 if there is no mark */
    uint16_t address;
    uint8_t registers[X300_REGISTER_COUNT];
    uint16_t pc;
    Latches latches;
    bool held; /* the common memory is */
    Time time;
    bool states_change; /* the loop changes PRET, ASK or SEL */
    uint8_t tags_read;  /* the bits of the tags-out register that the loop looks at */
    bool bus_read;
} Cycle;

typedef struct Decoded Decoded;

typedef struct Ucb {
    X300Board board;
    BusTagPort port;
    TransferMode mode;
    uint8_t switches; /* its address */
    bool recognised[256];
    uint16_t tags_by_latch[256]; /* the lines that each value of tags_in raises */
    Latches latches;

    Signals out;
    uint8_t tags_out; /* the two registers */
    uint8_t bus_out;
    bool holding; /* select-out has stopped here */
    bool passing;
    bool in_reset;
    Event pass;

    Decoded *decoded; /* for each address */
    uint8_t staged;   /* a byte on its way to or from a decoded word */
    uint32_t word;    /* being run */
    bool outputs_stale;
    bool short_access_told; /* it has been told that it cuts an access short */
    bool reading; /* the common memory, whose byte comes at `granted` and the access time */
    uint8_t fetched;
    Time granted;

    Cycle cycle;
    Piar piar;
} Ucb;

void wiring_start(Ucb *ucb);

/* Runs the next word, with its extension. Whatever shows outside the board is done in step with
 * the clock. */
void wiring_execute(Ucb *ucb);

/* To be called when the latches have been changed from outside. */
void wiring_drive(Ucb *ucb);

/* The rest are the parts of wiring_execute that decoded words share. */

/* After the firmware has changed them. Returns whether a line has changed. */
bool wiring_drive_in_step(Ucb *ucb);

/* The processor stands still until the grant. Returns whether a byte has changed. */
bool wiring_request_memory(Ucb *ucb);

/* The latch that A1 names, or NULL. */
uint8_t *wiring_port(Ucb *ucb, A1 a1);

/* The bits of a port that can make a difference to the instruction. */
uint8_t wiring_bits_read(uint32_t word);

static inline A2 wiring_a2(uint32_t word) {
    return (A2)(word >> 19 & 7);
}

static inline A1 wiring_a1(uint32_t word) {
    return (A1)(word >> 16 & 7);
}

/* The bit of tags_in that A3 names. */
static inline uint8_t wiring_tag(uint32_t word) {
    return (uint8_t)(1U << (word >> 22 & 7) & ~1U);
}

static inline bool wiring_raises(uint32_t word) {
    return (word >> 25 & 1) != 0;
}

/* Before the data port is used. */
static inline void wiring_settle_data(Ucb *ucb) {
    if (ucb->reading && ucb->board.machine.now >= ucb->granted + READ_TIME) {
        ucb->latches.data = ucb->fetched;
        ucb->reading = false;
    }
}

static inline uint8_t wiring_read_right(const Ucb *ucb) {
    const Latches *latches = &ucb->latches;
    return latches->selected < WORKING_MEMORY_SIZE ? latches->memory[latches->selected]
           : latches->selected == SWITCHES_ADDRESS ? (uint8_t)~ucb->switches
                                                   : 0;
}

static inline void wiring_write_right(Ucb *ucb, uint8_t data) {
    Latches *latches = &ucb->latches;
    if (latches->selected < WORKING_MEMORY_SIZE) {
        latches->memory[latches->selected] = data;
    }
}

/* Returns whether they have changed. */
static inline bool wiring_write_states(Ucb *ucb, uint8_t data) {
    const uint32_t changes = data ^ ucb->latches.states;
    ucb->cycle.states_change |= (changes & (STA_PRET | STA_ASK | STA_SEL)) != 0;
    ucb->latches.states = data;
    return changes != 0;
}

#endif
