/* The UCB's word of 32 bits, in the words of its firmware: the extension VA3,A2,A1, and the names
 * of its ports' bits. For the simulator; the assembler knows them from its description. */
#ifndef ISERE_ISA_UCB_H
#define ISERE_ISA_UCB_H

#include "lib/isa/x300.h"

enum {
    UCB_EXTENSION_PARTS = 3,
    UCB_NOP = 0x1717, /* MOVE LB7,0,LB7 */
};

typedef enum A2 {
    A2_TO,
    A2_BO,
    A2_STA,
    A2_RZTI,
    A2_RQST,
    A2_SUPRQ,
    A2_VSOS,
} A2;

typedef enum A1 {
    A1_DATA,
    A1_ADHI,
    A1_ADLO,
    A1_RZBI,
    A1_TI,
    A1_BI,
    A1_ECR,
} A1;

/* A port whose bits have names. */
typedef struct UcbPort {
    const char *name;
    const char *bits[8]; /* from LB0; NULL where one has no name */
} UcbPort;

extern const UcbPort ucb_states;

static inline bool ucb_is_left(uint32_t operand) {
    return (operand & (X300_BUS | X300_RIGHT_BANK)) == X300_BUS;
}

/* Only then does its extension act. */
static inline bool ucb_addresses_left_bank(uint16_t instruction) {
    const X300Fields decoded = x300_decode(instruction);
    return decoded.opcode != X300_JMP &&
           (ucb_is_left(decoded.source) ||
            (decoded.opcode < X300_XEC && ucb_is_left(decoded.destination)));
}

/* The port that the word's source, or else its destination, is on. NULL if it has no names. */
const UcbPort *ucb_port_of(uint32_t word, bool written);

/* The port that has a bit of this name, and that bit as an operand. NULL if there is none. */
const UcbPort *ucb_find_bit(Span name, uint32_t *operand);

/* Sets VA3, A2 or A1 in the word, by its position from 0. Fails if it has no such name. */
bool ucb_set_extension(uint32_t *word, size_t part, Span name);

/* Appends what that position may be: "A2 is one of TO BO ...". */
void ucb_describe_extension(size_t part, Buffer *text);

void ucb_disassemble(uint32_t word, uint32_t address, Buffer *text);

#endif
