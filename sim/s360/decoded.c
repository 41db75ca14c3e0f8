#include "sim/s360/decoded.h"

#include "lib/isa/s360.h"

enum {
    PAGE_ENTRIES = STORAGE_BLOCK_SIZE / 2,
    LONGEST_IN_HALFWORDS = 3,
};

typedef enum GuardBit {
    GUARD_DECODED = 1,
    GUARD_WATCHED = 2,
} GuardBit;

static const struct {
    uint8_t form;
    bool floats;
} kinds[256] = {
#define KIND_ROW(mnemonic, opcode, form, flags) [opcode] = {form, ((flags)&S360_FLOAT) != 0},
    S360_INSTRUCTIONS(KIND_ROW)
#undef KIND_ROW
};

Decodings *decoded_create(Arena *arena, const uint8_t *bytes, uint32_t size, const Traps *traps) {
    Decodings *decodings = ARENA_NEW(arena, Decodings);
    decodings->arena = arena;
    decodings->bytes = bytes;
    decodings->traps = traps;
    decodings->guards = ARENA_ARRAY(arena, uint8_t, size / 2 + sizeof(uint64_t));
    decodings->page_of = ARENA_ARRAY(arena, Decoded *, size / STORAGE_BLOCK_SIZE);
    return decodings;
}

static void clear_guards(Decodings *decodings, uint32_t first, uint32_t end, GuardBit bit) {
    for (uint32_t i = first; i < end; i++) {
        decodings->guards[i] &= (uint8_t)~bit;
    }
}

static void close_page(Decodings *decodings, const Decoded *page) {
    const uint32_t block = page->address / STORAGE_BLOCK_SIZE;
    decodings->page_of[block] = NULL;
    clear_guards(decodings, block * PAGE_ENTRIES, (block + 1) * PAGE_ENTRIES, GUARD_DECODED);
}

Decoded *decoded_open_page(Decodings *decodings, uint32_t block) {
    Decoded **slot = &decodings->pages[decodings->taken % DECODED_PAGE_LIMIT];
    if (*slot == NULL) {
        *slot = ARENA_ARRAY(decodings->arena, Decoded, PAGE_ENTRIES + 1);
    } else if (decodings->taken >= DECODED_PAGE_LIMIT) {
        close_page(decodings, *slot);
    }
    decodings->taken++;
    Decoded *page = *slot;
    for (uint32_t i = 0; i <= PAGE_ENTRIES; i++) {
        page[i] = (Decoded){.address = block * STORAGE_BLOCK_SIZE + 2 * i};
    }
    page[PAGE_ENTRIES].action = ACTION_ONWARD;
    decodings->page_of[block] = page;
    return page;
}

static uint8_t addressing_register(uint32_t field) {
    return field == 0 ? ZERO_REGISTER : (uint8_t)field;
}

static uint16_t displacement_of(const uint8_t *field) {
    return (uint16_t)((field[0] & 0xFU) << 8 | field[1]);
}

static void decode_fields(Decoded *entry, const uint8_t *text) {
    const S360Form form = (S360Form)kinds[text[0]].form;
    entry->first = form == S360_SI || form == S360_SS ? text[1] : text[1] >> 4;
    entry->second = text[1] & 0xFU;
    if (s360_instruction_length(text[0]) > 2) {
        entry->base = addressing_register(text[2] >> 4U);
        entry->displacement = displacement_of(text + 2);
    }
    if (form == S360_RX || form == S360_RX_MASK) {
        entry->second = addressing_register(entry->second);
    } else if (form == S360_SS) {
        entry->second = addressing_register(text[4] >> 4U);
        entry->second_displacement = displacement_of(text + 4);
    }
}

/* Registers are compared after plain instructions only. Of the others, all but LM load only R1. */
static bool may_load_watched(const Decodings *decodings, const uint8_t *text) {
    const S360Form form = (S360Form)kinds[text[0]].form;
    if (decodings->watched_registers == 0 || text[0] == S360_OP_LM) {
        return decodings->watched_registers != 0;
    }
    if (kinds[text[0]].floats) {
        return (decodings->watched_registers & WATCHED_FLOATS) != 0;
    }
    return (form == S360_RR || form == S360_RX || form == S360_RS || form == S360_RS_SHIFT) &&
           (decodings->watched_registers >> (text[1] >> 4) & 1) != 0;
}

/* A plain instruction is read from storage when it runs, so only its first halfword matters. */
void decoded_decode(Decodings *decodings, Decoded *entry, const bool has_action[256]) {
    const uint8_t *text = decodings->bytes + entry->address;
    const uint32_t length = s360_instruction_length(text[0]);
    uint32_t guarded = 1;
    entry->target = TARGET_UNKNOWN;
    if (decodings->traps->armed && decodings->traps->marked[entry->address] != 0) {
        entry->action = ACTION_TRAP;
    } else if (entry->address % STORAGE_BLOCK_SIZE + length > STORAGE_BLOCK_SIZE) {
        entry->action = ACTION_ACROSS;
    } else if (!has_action[text[0]] || may_load_watched(decodings, text)) {
        entry->action = ACTION_PLAIN;
    } else {
        entry->action = text[0];
        decode_fields(entry, text);
        guarded = length / 2;
    }
    for (uint32_t i = 0; i < guarded; i++) {
        decodings->guards[entry->address / 2 + i] |= GUARD_DECODED;
    }
}

/* What is decoded lies wholly within its block. */
void decoded_forget(Decodings *decodings, uint32_t address, uint32_t count) {
    for (uint32_t i = address / 2; i < (address + count + 1) / 2; i++) {
        if ((decodings->guards[i] & GUARD_DECODED) != 0) {
            Decoded *page = decodings->page_of[i / PAGE_ENTRIES];
            const uint32_t index = i % PAGE_ENTRIES;
            for (uint32_t back = 0; back < LONGEST_IN_HALFWORDS && back <= index; back++) {
                page[index - back].action = ACTION_UNDECODED;
            }
            decodings->guards[i] &= (uint8_t)~GUARD_DECODED;
        }
    }
}

static void guard_watched_words(Decodings *decodings) {
    const Traps *traps = decodings->traps;
    clear_guards(decodings, decodings->watched_low / 2, (decodings->watched_high + 1) / 2,
                 GUARD_WATCHED);
    decodings->watched_low = traps->on_stores ? traps->low : 0;
    decodings->watched_high = traps->on_stores ? traps->high : 0;
    for (uint32_t address = decodings->watched_low; address < decodings->watched_high; address++) {
        if (traps_cover(traps, address, 1)) {
            decodings->guards[address / 2] |= GUARD_WATCHED;
        }
    }
}

void decoded_start_afresh(Decodings *decodings, uint32_t watched_registers) {
    for (size_t i = 0; i < MINIMUM(decodings->taken, DECODED_PAGE_LIMIT); i++) {
        close_page(decodings, decodings->pages[i]);
    }
    decodings->taken = 0;
    decodings->watched_registers = watched_registers;
    guard_watched_words(decodings);
}
