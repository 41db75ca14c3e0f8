/* Main storage and its protection keys, shared by the processor and the channels. */
#ifndef ISERE_SIM_S360_STORAGE_H
#define ISERE_SIM_S360_STORAGE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "sim/core/traps.h"

enum {
    STORAGE_BLOCK_SIZE = 2048,
    STORAGE_FETCH_PROTECTED = 0x08,
};

typedef struct Storage {
    uint8_t *bytes;
    uint32_t size;
    uint8_t *keys; /* one for each block, as ISK gives it: the key in the high four bits */
    Traps *traps;
} Storage;

/* `key` is 0-15, and the address is within storage. */
static inline bool storage_permits(const Storage *storage, uint8_t key, uint32_t address,
                                   bool store) {
    const uint8_t block = storage->keys[address / STORAGE_BLOCK_SIZE];
    return key == 0 || block >> 4 == key || (!store && (block & STORAGE_FETCH_PROTECTED) == 0);
}

/* Every store from outside the processor goes through here. The caller has checked the range. */
static inline void storage_write(Storage *storage, uint32_t address, const uint8_t *data,
                                 uint32_t count) {
    memcpy(storage->bytes + address, data, count);
    traps_note_store(storage->traps, address, count);
}

#endif
