/* Instructions that have been decoded once, to be run many times.
 *
 * A block of storage that holds code gets a page, with an entry for each halfword. Programs keep
 * data beside their code, so each halfword of storage has a guard, which says whether a decoded
 * instruction lies on it. A store that meets a guard has those instructions forgotten, and no
 * others. None of this is state: a guest cannot tell what is decoded. */
#ifndef ISERE_SIM_S360_DECODED_H
#define ISERE_SIM_S360_DECODED_H

#include <string.h>

#include "lib/base/arena.h"
#include "sim/core/traps.h"

enum {
    STORAGE_BLOCK_SIZE = 2048,
    DECODED_PAGE_LIMIT = 512, /* after that, the oldest is used again */
    ZERO_REGISTER = 16,       /* stands for a base or an index of 0 */
    WATCHED_FLOATS = 1 << 16,
};

/* An instruction's action is its operation code; or one of these, which the 360 does not use. */
typedef enum SpecialAction {
    ACTION_UNDECODED,
    ACTION_PLAIN,  /* is for the instruction's own function */
    ACTION_ACROSS, /* the same, but it ends in the next block */
    ACTION_ONWARD, /* the entry after a page's last */
    ACTION_TRAP = 0xFF,
} SpecialAction;

/* In place of a branch's target, and beyond any address. */
enum {
    TARGET_UNKNOWN = 1 << 24,
    TARGET_IDLE = 1 << 25, /* and the length of a loop that it has closed, which changed nothing */
};

typedef struct Decoded {
    uint8_t action;
    uint8_t first;  /* R1 or M1; or the whole second byte, I2 or L */
    uint8_t second; /* R2, X2 or R3; or B2 of two addresses */
    uint8_t base;
    uint16_t displacement;
    union {
        int16_t jump; /* the entries from here to the target's */
        uint16_t second_displacement;
    };
    uint32_t target; /* where it last branched to, within the page */
    uint32_t address;
} Decoded;

typedef struct Decodings {
    Arena *arena;
    const uint8_t *bytes;
    const Traps *traps;
    uint8_t *guards;
    Decoded **page_of; /* for each block, or NULL */
    Decoded *pages[DECODED_PAGE_LIMIT];
    size_t taken; /* how many times a block has been given one */

    uint32_t watched_low; /* the bounds of the guards on watched words */
    uint32_t watched_high;
    uint32_t watched_registers; /* a bit for each general one, and WATCHED_FLOATS */
} Decodings;

/* Of `size` bytes of storage. All lives in the arena. */
Decodings *decoded_create(Arena *arena, const uint8_t *bytes, uint32_t size, const Traps *traps);

Decoded *decoded_open_page(Decodings *decodings, uint32_t block);

/* The entry for an even address within storage. It lasts until another is sought. */
static inline Decoded *decoded_find(Decodings *decodings, uint32_t address) {
    const uint32_t block = address / STORAGE_BLOCK_SIZE;
    Decoded *page = decodings->page_of[block];
    return (LIKELY(page != NULL) ? page : decoded_open_page(decodings, block)) +
           address % STORAGE_BLOCK_SIZE / 2;
}

/* `has_action` tells which operation codes have one of their own. */
void decoded_decode(Decodings *decodings, Decoded *entry, const bool has_action[256]);

/* Whether any byte of a range within storage is decoded, or watched. */
static ALWAYS_INLINE bool decoded_guards(const uint8_t *guards, uint32_t address, uint32_t count) {
    static const uint8_t masks[16] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    const uint8_t *guard = guards + address / 2;
    size_t left = (address % 2 + count + 1) / 2;
    uint64_t any = 0;
    uint64_t some;
    uint64_t mask;
    for (; left > sizeof some; left -= sizeof some, guard += sizeof some) {
        memcpy(&some, guard, sizeof some);
        any |= some;
    }
    memcpy(&some, guard, sizeof some);
    memcpy(&mask, masks + sizeof mask - left, sizeof mask);
    return (any | (some & mask)) != 0;
}

/* To be called for a store into a range within storage. */
void decoded_forget(Decodings *decodings, uint32_t address, uint32_t count);

/* To be called when all storage may have changed, or the traps have. */
void decoded_start_afresh(Decodings *decodings, uint32_t watched_registers);

#endif
