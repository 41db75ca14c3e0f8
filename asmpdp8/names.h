/* From a name as it is written to its symbol. Only six characters count, in either case, so a name
 * is one number, its key, and is found without comparing text. */
#ifndef ISERE_ASMPDP8_NAMES_H
#define ISERE_ASMPDP8_NAMES_H

#include "lib/asm/symbols.h"
#include "lib/base/alphanumeric.h"

enum {
    SYMBOL_SIGNIFICANT = 6,
};

typedef struct Name {
    Span text;
    uint64_t key;
} Name;

typedef struct NameEntry {
    uint64_t key;
    Symbol *symbol; /* NULL in a free entry */
} NameEntry;

/* The names that the source has mentioned. */
typedef struct Names {
    SymbolTable *symbols;
    NameEntry *entries;
    size_t count;
    size_t mask;        /* one less than the number of entries */
    const char *newest; /* where the last to be added is written */
} Names;

Names names_make(SymbolTable *symbols);

uint64_t names_key_of(Span text);

/* The letters and digits at `text`; possibly none. */
static inline Name names_read(const char *text) {
    Name name = {{text, 0}, 0};
    for (uint8_t c; (c = alphanumeric_folded[(uint8_t)text[name.text.length]]) != 0;
         name.text.length++) {
        name.key = name.key << 8 | c;
    }
    if (UNLIKELY(name.text.length > SYMBOL_SIGNIFICANT)) {
        name.key = name.text.length > sizeof name.key
                       ? names_key_of(name.text)
                       : name.key >> 8 * (name.text.length - SYMBOL_SIGNIFICANT);
    }
    return name;
}

static inline NameEntry *names_entry(const Names *names, uint64_t key) {
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    for (size_t i = (size_t)(key * golden_ratio >> 36);; i++) {
        NameEntry *entry = &names->entries[i & names->mask];
        if (entry->key == key || entry->symbol == NULL) {
            return entry;
        }
    }
}

/* For a name that is not there yet. Its symbol may be, if it is predefined. */
Symbol *names_add(Names *names, Span text, uint64_t key);

static inline Symbol *names_symbol(Names *names, Name name) {
    Symbol *symbol = names_entry(names, name.key)->symbol;
    return LIKELY(symbol != NULL) ? symbol : names_add(names, name.text, name.key);
}

#endif
