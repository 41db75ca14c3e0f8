#include "lib/base/table.h"

#include <string.h>

#include "lib/base/bytes.h"

enum {
    FIRST_CAPACITY = 32,
    PACKED_LIMIT = 8,
};

Table table_make(Arena *arena) {
    return (Table){.arena = arena};
}

/* Every one of 1 to 8 characters, some perhaps twice, in one number and with no loop. */
static uint64_t packed(const char *text, size_t length) {
    const uint8_t *bytes = (const uint8_t *)text;
    if (length >= 4) {
        return (uint64_t)bytes_load32(bytes) << 32 | bytes_load32(bytes + length - 4);
    }
    return length == 0
               ? 0
               : (uint64_t)bytes[0] << 16 | (uint64_t)bytes[length / 2] << 8 | bytes[length - 1];
}

static uint32_t hash_of(Span name) {
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = name.length;
    for (; name.length > PACKED_LIMIT; name.text += PACKED_LIMIT, name.length -= PACKED_LIMIT) {
        hash = (hash ^ packed(name.text, PACKED_LIMIT)) * golden_ratio;
        hash ^= hash >> 32;
    }
    hash = (hash ^ packed(name.text, name.length)) * golden_ratio;
    return (uint32_t)((hash ^ hash >> 32) * golden_ratio >> 32);
}

static bool are_same(const char *text, Span name) {
    return name.length <= PACKED_LIMIT ? packed(text, name.length) == packed(name.text, name.length)
                                       : memcmp(text, name.text, name.length) == 0;
}

static TableEntry *entry_for(const Table *table, Span name, uint32_t hash) {
    for (size_t i = hash;; i++) {
        TableEntry *entry = &table->entries[i & (table->capacity - 1)];
        if (entry->name == NULL ||
            (entry->hash == hash && entry->length == name.length && are_same(entry->name, name))) {
            return entry;
        }
    }
}

static void grow(Table *table) {
    const Table old = *table;
    table->capacity = old.capacity == 0 ? FIRST_CAPACITY : old.capacity * 2;
    table->entries = ARENA_ARRAY(table->arena, TableEntry, table->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        const TableEntry *entry = &old.entries[i];
        if (entry->name != NULL) {
            size_t at = entry->hash;
            while (table->entries[at & (table->capacity - 1)].name != NULL) {
                at++;
            }
            table->entries[at & (table->capacity - 1)] = *entry;
        }
    }
}

static NEVER_INLINE void *find_long(const Table *table, Span name) {
    return entry_for(table, name, hash_of(name))->value;
}

/* Compiled apart from the long names, the short ones need no loop to hash and no call. */
INLINES_ITS_CALLS void *table_find(const Table *table, Span name) {
    if (table->count == 0) {
        return NULL;
    }
    return name.length > PACKED_LIMIT ? find_long(table, name)
                                      : entry_for(table, name, hash_of(name))->value;
}

void table_set(Table *table, Span name, void *value) {
    if (table->count >= table->capacity / 2) {
        grow(table);
    }
    const uint32_t hash = hash_of(name);
    TableEntry *entry = entry_for(table, name, hash);
    table->count += entry->name == NULL;
    *entry = (TableEntry){name.text, (uint32_t)name.length, hash, value};
}
