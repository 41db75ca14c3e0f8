/* The UCB's circuits: the ports that a word's extension selects, address recognition, select-out
 * and reset. docs/ucb.md has every bit. The IV bus inverts: latches here hold what the program
 * sees, where an active line is 0. */
#ifndef ISERE_SIM_UCB_WIRING_H
#define ISERE_SIM_UCB_WIRING_H

#include "sim/core/bustag.h"
#include "sim/ucb/piar.h"
#include "sim/x300/board.h"

enum {
    WORKING_MEMORY_SIZE = 16,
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

    uint32_t word; /* being run */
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

/* For the MachineType. */
void wiring_run(Machine *machine);

/* To be called when the latches have been changed from outside. */
void wiring_drive(Ucb *ucb);

#endif
