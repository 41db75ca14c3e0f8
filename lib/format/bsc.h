/* Binary synchronous communication in EBCDIC: how the bytes of a line fall into frames. A frame is
 * a control sequence, or a block of text with the characters that open and close it. */
#ifndef ISERE_FORMAT_BSC_H
#define ISERE_FORMAT_BSC_H

#include "lib/base/buffer.h"

typedef enum BscCharacter {
    BSC_SOH = 0x01,
    BSC_STX = 0x02,
    BSC_ETX = 0x03,
    BSC_DLE = 0x10,
    BSC_EM = 0x19,
    BSC_ITB = 0x1F,
    BSC_ETB = 0x26,
    BSC_ESC = 0x27,
    BSC_ENQ = 0x2D,
    BSC_SYN = 0x32,
    BSC_EOT = 0x37,
    BSC_NAK = 0x3D,
    BSC_PAD = 0xFF,
    /* These follow a DLE. */
    BSC_ACK1 = 0x61,
    BSC_WACK = 0x6B,
    BSC_ACK0 = 0x70,
    BSC_RVI = 0x7C,
    BSC_WABT = 0x7F,
} BscCharacter;

enum {
    BSC_FRAME_LIMIT = 8192,
};

typedef enum BscMode {
    BSC_CONTROL,
    BSC_TEXT,
    BSC_TRANSPARENT,
} BscMode;

typedef struct BscState {
    BscMode mode;
    bool after_dle;
    uint16_t crc;
    uint8_t checks_due; /* bytes of a block check that are still to come */
    bool ending;        /* and the frame ends with them */
    bool complete;
    bool bad;      /* a block check was wrong, or a DLE out of place */
    bool too_long; /* so its end has been dropped */
    size_t length;
} BscState;

/* The caller owns it, and it starts zeroed. In the frame there is no SYN, and of the DLEs that
 * transparency adds only those before STX. */
typedef struct BscReceiver {
    bool checked; /* each block is followed by its CRC-16, as on a real line and not over TCP */
    BscState state;
    uint8_t frame[BSC_FRAME_LIMIT];
} BscReceiver;

/* Whether the byte completes the frame. The caller then clears the state, for the next. */
bool bsc_receive(BscReceiver *receiver, uint8_t byte);

static inline void bsc_clear(BscReceiver *receiver) {
    receiver->state = (BscState){0};
}

/* Appends transparent text, with each DLE doubled. */
void bsc_append_transparent(Buffer *wire, const uint8_t *text, size_t size);

/* Appends a frame's bytes with its block checks. */
void bsc_append_checked(Buffer *wire, const uint8_t *bytes, size_t size);

#endif
