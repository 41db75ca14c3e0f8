/* The Signetics 8X300 and 8X305. Whoever builds a board owns the chip's struct, and wires up its
 * bus.
 *
 *   A0-A12    the address of an instruction        I0-I15   the instruction
 *   IV0-IV7   data and addresses                   LB, RB   the bank that is enabled
 *   SC        IV carries an address                WC       IV carries data
 *
 * The IV pins invert in both directions; bytes here are as the program sees them. */
#ifndef ISERE_SIM_X300_CORE_H
#define ISERE_SIM_X300_CORE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    X300_PROGRAM_SIZE = 8192,
    X300_CYCLE = 250, /* nanoseconds */
};

typedef enum X300Bank {
    X300_LEFT,
    X300_RIGHT,
} X300Bank;

/* By their numbers as operands. */
typedef enum X300Register {
    X300_AUX = 000,
    X300_R6 = 006,
    X300_IVL = 007,
    X300_OVF = 010,
    X300_R11 = 011,
    X300_R12 = 012,
    X300_R13 = 013,
    X300_IVR = 017,
    X300_REGISTER_COUNT = 020,
} X300Register;

typedef struct X300Bus {
    void *board;
    uint8_t (*read)(void *board, X300Bank bank);
    void (*write)(void *board, X300Bank bank, uint8_t data);
    void (*select)(void *board, X300Bank bank, uint8_t address);
} X300Bus;

typedef struct X300 {
    bool is_8x305;
    uint8_t registers[X300_REGISTER_COUNT];
    uint16_t pc;
    uint16_t address; /* of the next instruction: the pc, except after an XEC */
} X300;

#endif
