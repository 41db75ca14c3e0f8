/* Main storage and its protection keys, shared by the processor and the channels. */
#ifndef ISERE_SIM_S360_STORAGE_H
#define ISERE_SIM_S360_STORAGE_H

#include "sim/s360/decoded.h"

enum {
    STORAGE_BLOCK_LIMIT = 8192,
    STORAGE_FETCH_PROTECTED = 0x08,
};

typedef enum Access {
    ACCESS_FETCH,
    ACCESS_STORE,
} Access;

typedef struct Storage {
    uint8_t *bytes;
    uint32_t size;
    uint8_t *keys; /* one for each block, as ISK gives it: the key in the high four bits */
    Traps *traps;
    Decodings *decodings;

    /* For each block, the accesses that it allows, by storage_right. Those beyond the end allow
     * none, and nor does the one into which a field would run before it wraps. */
    uint32_t rights[STORAGE_BLOCK_LIMIT + 1];
} Storage;

/* All its keys are 0. */
void storage_prepare(Storage *storage, Arena *arena, uint32_t size, Traps *traps);

void storage_set_key(Storage *storage, uint32_t block, uint8_t key);

/* `key` is 0-15. */
static inline uint32_t storage_right(uint8_t key, Access access) {
    return UINT32_C(1) << (access == ACCESS_STORE ? 16 + key : key);
}

static inline bool storage_permits(const Storage *storage, uint32_t address, uint32_t right) {
    return (storage->rights[address / STORAGE_BLOCK_SIZE] & right) != 0;
}

/* The same, for a field of 1 to 256 bytes that does not wrap. */
static inline bool storage_permits_field(const Storage *storage, uint32_t address, uint32_t length,
                                         uint32_t right) {
    return (storage->rights[address / STORAGE_BLOCK_SIZE] &
            storage->rights[(address + length - 1) / STORAGE_BLOCK_SIZE] & right) != 0;
}

/* Every store that is no instruction's goes through one of these. The caller has checked the range,
 * of at most TRAP_REACH bytes. */
void storage_write(Storage *storage, uint32_t address, const uint8_t *data, uint32_t count);
void storage_write_number(Storage *storage, uint32_t address, uint32_t size, uint64_t value);

#endif
