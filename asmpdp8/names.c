#include "asmpdp8/names.h"

enum {
    FIRST_ENTRIES = 512,
    GROWTH = 4,
};

Names names_make(SymbolTable *symbols) {
    return (Names){.symbols = symbols,
                   .entries = ARENA_ARRAY(symbols->names.arena, NameEntry, FIRST_ENTRIES),
                   .mask = FIRST_ENTRIES - 1};
}

uint64_t names_key_of(Span text) {
    uint64_t key = 0;
    for (size_t i = 0; i < MINIMUM(text.length, SYMBOL_SIGNIFICANT); i++) {
        key = key << 8 | (uint8_t)ascii_upper(text.text[i]);
    }
    return key;
}

static void grow(Names *names) {
    const Names old = *names;
    names->mask = (old.mask + 1) * GROWTH - 1;
    names->entries = ARENA_ARRAY(names->symbols->names.arena, NameEntry, names->mask + 1);
    for (size_t i = 0; i <= old.mask; i++) {
        if (old.entries[i].symbol != NULL) {
            *names_entry(names, old.entries[i].key) = old.entries[i];
        }
    }
}

Symbol *names_add(Names *names, Span text, uint64_t key) {
    char folded[SYMBOL_SIGNIFICANT];
    const size_t length = MINIMUM(text.length, SYMBOL_SIGNIFICANT);
    for (size_t i = 0; i < length; i++) {
        folded[i] = (char)(key >> 8 * (length - 1 - i));
    }
    if (++names->count > names->mask / 2) {
        grow(names);
    }
    Symbol *symbol = symbols_intern(names->symbols, (Span){folded, length});
    *names_entry(names, key) = (NameEntry){key, symbol};
    names->newest = text.text;
    return symbol;
}
