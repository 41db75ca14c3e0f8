#include "sim/s360/storage.h"

#include "lib/base/bytes.h"

enum {
    ALL_FETCHES = 0xFFFF,
};

void storage_prepare(Storage *storage, Arena *arena, uint32_t size, Traps *traps) {
    storage->bytes = ARENA_ARRAY(arena, uint8_t, size);
    storage->size = size;
    storage->keys = ARENA_ARRAY(arena, uint8_t, size / STORAGE_BLOCK_SIZE);
    storage->traps = traps;
    storage->decodings = decoded_create(arena, storage->bytes, size, traps);
    for (uint32_t block = 0; block < size / STORAGE_BLOCK_SIZE; block++) {
        storage_set_key(storage, block, 0);
    }
}

static uint32_t all_rights(uint8_t key) {
    return storage_right(key, ACCESS_FETCH) | storage_right(key, ACCESS_STORE);
}

void storage_set_key(Storage *storage, uint32_t block, uint8_t key) {
    storage->keys[block] = key;
    storage->rights[block] = all_rights(0) | all_rights(key >> 4) |
                             ((key & STORAGE_FETCH_PROTECTED) == 0 ? ALL_FETCHES : 0);
}

static void note_store(Storage *storage, uint32_t address, uint32_t count) {
    if (decoded_guards(storage->decodings->guards, address, count)) {
        decoded_forget(storage->decodings, address, count);
        traps_note_store(storage->traps, address, count);
    }
}

void storage_write(Storage *storage, uint32_t address, const uint8_t *data, uint32_t count) {
    memcpy(storage->bytes + address, data, count);
    note_store(storage, address, count);
}

void storage_write_number(Storage *storage, uint32_t address, uint32_t size, uint64_t value) {
    bytes_store(storage->bytes + address, size, value);
    note_store(storage, address, size);
}
