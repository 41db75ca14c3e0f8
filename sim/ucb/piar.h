/* PIAR, as the UCB sees it: the common memory, its bus allocator, and a peer in the place of the
 * two other modules. The board owns the struct. */
#ifndef ISERE_SIM_UCB_PIAR_H
#define ISERE_SIM_UCB_PIAR_H

#include "sim/core/bustag.h"
#include "sim/core/room.h"

enum {
    PIAR_MEMORY_SIZE = 4096,
    PIAR_BUFFER_COUNT = 10,
    PIAR_BUFFER_SIZE = 384,
    PIAR_HEADER_SIZE = 4,
    PIAR_MESSAGE_LIMIT = PIAR_BUFFER_SIZE - PIAR_HEADER_SIZE,
};

/* Buffers, in the order in which they came. */
typedef struct BufferQueue {
    uint8_t numbers[PIAR_BUFFER_COUNT];
    uint32_t count;
} BufferQueue;

typedef enum PeerJob {
    JOB_NONE,
    JOB_TAKE,  /* a message out of one of the UCB's buffers */
    JOB_FILL,  /* one of its own with a message */
    JOB_OFFER, /* a full one to the UCB */
} PeerJob;

typedef struct Piar {
    Unit inbox; /* messages for the host */
    Unit outbox;
    FarSide far_side;
    uint8_t memory[PIAR_MEMORY_SIZE];

    bool held;       /* by the UCB */
    bool peer_waits; /* for the UCB to let go */
    Time free_at;    /* the end of the peer's access */

    BufferQueue received;
    BufferQueue filled;
    bool offered; /* the UCB has one of the peer's buffers */
    bool fed;
    Buffer messages; /* for the host, each after two bytes of length */
    StateChanges message_changes;
    size_t next_message;

    PeerJob job;
    uint32_t buffer;
    uint32_t position;
    uint8_t message[PIAR_BUFFER_SIZE]; /* as it lies in a buffer */
    Event access;
    Buffer text;
} Piar;

extern const StateTable piar_state;

/* Also adds its two units to the room. */
void piar_start(Piar *piar, Machine *board, void (*disturb)(Machine *board));

/* The UCB has the highest priority, but waits for an access that is under way. Returns the time of
 * the grant. */
Time piar_request(Piar *piar, Time now);

/* The next two must be in step with the clock: a release only if the peer waits for it. */
void piar_release(Piar *piar);
void piar_write(Piar *piar, uint32_t address, uint8_t byte);

#endif
