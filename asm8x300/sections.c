#include "asm8x300/sections.h"

#include "asm8x300/indexer.h"
#include "asm8x300/listing.h"
#include "asm8x300/names.h"

enum {
    BASE_LIMIT = 10000,
};

/* Sections and externals have names apart, which the key's first character tells. */
static uint16_t find_base(Assembly *assembly, Span name, Base model) {
    const Span folded = names_key(assembly, name);
    Buffer *key = &assembly->folded;
    if (folded.text == name.text) {
        key->size = 0;
        buffer_append(key, name.text, name.length);
    }
    buffer_append_byte(key, model.external ? 'E' : model.absolute ? 'A' : 'R');
    const uint16_t *found = table_find(&assembly->base_names, buffer_span(key));
    if (found != NULL) {
        assembly->bases.items[*found]->used = true;
        return *found;
    }
    if (assembly->bases.count == BASE_LIMIT) {
        x300_assembly_error(assembly, name, "there are more than %d sections and external names",
                            BASE_LIMIT);
        return 0;
    }
    uint16_t *number = ARENA_NEW(assembly->arena, uint16_t);
    Base *base = ARENA_NEW(assembly->arena, Base);
    *number = (uint16_t)assembly->bases.count;
    *base = model;
    base->name = arena_copy(assembly->arena, buffer_text(key), folded.length);
    base->used = true;
    base->alignment = 1;
    base->index = OBJECT_NO_SECTION;
    VECTOR_PUSH(assembly->arena, &assembly->bases, base);
    table_set(&assembly->base_names,
              span_of(arena_copy(assembly->arena, buffer_text(key), key->size)), number);
    return *number;
}

void x300_sections_enter(Assembly *assembly, Span name, bool absolute) {
    assembly->section = find_base(assembly, name, (Base){.absolute = absolute});
    assembly->section_chosen = true;
}

void x300_sections_start_pass(Assembly *assembly) {
    for (size_t i = 0; i < assembly->bases.count; i++) {
        Base *base = assembly->bases.items[i];
        base->used = false;
        base->location = 0;
        base->highest = 0;
        base->stores = false;
        base->origin = 0;
        base->stretch_stores = false;
        base->end = 0;
        base->alignment = 1;
    }
    x300_sections_enter(assembly, span_of(""), gage_has(assembly->gage, GAGE_ABSOLUTE));
    assembly->section_chosen = false;
}

uint16_t x300_sections_external(Assembly *assembly, Span name, bool weak) {
    return find_base(assembly, name, (Base){.external = true, .weak = weak});
}

/* The most words from the start of a section to its end. */
static uint32_t span_limit(const Assembly *assembly) {
    return OBJECT_ADDRESS_LIMIT / (uint32_t)object_word_size(assembly->object);
}

static uint32_t storage_size(const Assembly *assembly) {
    const uint32_t words = assembly->gage->storage_words;
    const uint32_t most = words > 0 && x300_sections_current(assembly)->absolute
                              ? object_reach(assembly->object)
                              : span_limit(assembly);
    return words == 0 ? most : MINIMUM(words, most);
}

bool x300_sections_move(Assembly *assembly, int64_t location, Span text) {
    Base *base = x300_sections_current(assembly);
    if (location < 0 || location > storage_size(assembly)) {
        return x300_assembly_error(assembly, text,
                                   "this lies outside the storage, which ends at %04X",
                                   storage_size(assembly) - 1);
    }
    base->location = (uint32_t)location;
    base->highest = MAXIMUM(base->highest, base->location);
    return true;
}

void x300_sections_start_stretch(Assembly *assembly, int64_t location, Span text) {
    Base *base = x300_sections_current(assembly);
    x300_sections_move(assembly, location, text);
    base->origin = base->location;
    base->stretch_stores = false;
}

static bool stores_ends(const Assembly *assembly) {
    return gage_has(assembly->gage, GAGE_IMAGE) && !assembly->options->sparse;
}

static void note_stored(Assembly *assembly, uint32_t location) {
    Base *base = x300_sections_current(assembly);
    const uint32_t first = stores_ends(assembly) ? base->origin : location;
    base->first = base->stores ? MINIMUM(base->first, first) : first;
    base->stores = true;
    base->stretch_stores = true;
    assembly->emitted = true;
}

bool x300_sections_take_room(Assembly *assembly, int64_t count) {
    Base *base = x300_sections_current(assembly);
    const uint32_t start = base->location;
    if (!x300_sections_move(assembly, start + count, assembly->statement.operands)) {
        return false;
    }
    if (count > 0) {
        note_stored(assembly, start);
    }
    base->location = assembly->final_pass ? start : base->location;
    return true;
}

static Section *receiving_section(const Assembly *assembly) {
    const int32_t index = x300_sections_current(assembly)->index;
    return index == OBJECT_NO_SECTION ? NULL : assembly->object->sections.items[index];
}

INLINES_ITS_CALLS void x300_sections_emit(Assembly *assembly, uint64_t word, char mark,
                                          bool checked) {
    const Gage *gage = assembly->gage;
    const Span operation = assembly->statement.operation;
    const uint32_t location = x300_sections_current(assembly)->location;
    Section *section = receiving_section(assembly);
    word |= assembly->extension.bits == 0 ? 0 : assembly->extension.value << gage->word_bits;
    note_stored(assembly, location);
    if (assembly->listing != NULL) {
        x300_listing_word(assembly, word, mark);
    }
    if (UNLIKELY(assembly->indexer != NULL)) {
        x300_indexer_word(assembly, location, word);
    }
    if ((!checked && location == storage_size(assembly)) ||
        !x300_sections_move(assembly, (int64_t)location + 1, operation) || section == NULL) {
        return;
    }
    const uint32_t offset = location - section->address;
    if (offset >= span_limit(assembly)) {
        if (checked) {
            x300_assembly_error(assembly, operation,
                                "this lies 16 MB or more from the section's lowest word, at %04X",
                                section->address);
        }
        return;
    }
    if (checked && offset < section->filled.size && section->filled.data[offset] != 0) {
        x300_assembly_error(assembly, operation, "word %04X has already been filled", location);
    }
    object_store_word(assembly->object, section, offset, gage_stored_word(gage, word));
    if (!line_site_extend(&assembly->site, assembly->object, section, offset, assembly->kind)) {
        line_site_record(&assembly->site, assembly->object, section, (Run){offset, 1},
                         assembly->kind);
    }
}

void x300_sections_note_space(const Assembly *assembly, uint32_t count) {
    const uint32_t location = x300_sections_current(assembly)->location;
    Section *section = receiving_section(assembly);
    if (assembly->final_pass && section != NULL && location >= section->address && count > 0) {
        line_site_record(&assembly->site, assembly->object, section,
                         (Run){location - section->address, count}, LINE_SPACE);
    }
}

void x300_sections_relocate(const Assembly *assembly, Relocation relocation,
                            const ValueTerm *term) {
    Section *section = receiving_section(assembly);
    const Base *target = term == NULL ? NULL : assembly->bases.items[term->base];
    if (section != NULL) {
        relocation.offset += x300_sections_current(assembly)->location - section->address;
        relocation.negative = term != NULL && term->weight < 0;
        relocation.external = target != NULL && target->external;
        relocation.target = target == NULL ? OBJECT_NO_SECTION : target->index;
        VECTOR_PUSH(assembly->arena, &section->relocations, relocation);
    }
}

static bool is_mentioned(const Assembly *assembly, size_t base) {
    for (size_t i = 0; i < assembly->symbols.all.count; i++) {
        const Value *value = &assembly->symbols.all.items[i]->value;
        for (uint32_t j = 0; j < value->term_count; j++) {
            if (value->terms[j].base == base) {
                return true;
            }
        }
    }
    return false;
}

/* The section in which every source starts is left out if nothing is in it. */
void x300_sections_create(Assembly *assembly) {
    Object *object = assembly->object;
    for (size_t i = 0; i < assembly->bases.count; i++) {
        Base *base = assembly->bases.items[i];
        if (!base->used) {
            continue;
        }
        if (base->external) {
            const SymbolBinding binding = base->weak ? SYMBOL_WEAK : SYMBOL_EXTERNAL;
            base->index = object_add_symbol(
                object, (ObjectSymbol){base->name, binding, OBJECT_NO_SECTION, 0});
        } else if (i > 0 || base->highest > 0 || is_mentioned(assembly, i)) {
            base->index = (int32_t)object->sections.count;
            object_add_section(object, base->name,
                               base->absolute ? SECTION_ABSOLUTE : SECTION_RELOCATABLE,
                               base->absolute && base->stores ? base->first : 0);
        }
    }
}

/* Raw storage has no addresses, so it would lose the words that are reserved at either end. */
static void store_ends(const Assembly *assembly, const Base *base, Section *section) {
    const uint32_t end =
        MINIMUM(base->end - MINIMUM(section->address, base->end), span_limit(assembly));
    for (uint32_t i = base->first - section->address;
         i < section->filled.size && section->filled.data[i] == 0; i++) {
        object_store_word(assembly->object, section, i, 0);
    }
    for (uint32_t i = (uint32_t)section->filled.size; i < end; i++) {
        object_store_word(assembly->object, section, i, 0);
    }
}

void x300_sections_finish(const Assembly *assembly) {
    for (size_t i = 0; i < assembly->bases.count; i++) {
        const Base *base = assembly->bases.items[i];
        if (base->external || base->index == OBJECT_NO_SECTION) {
            continue;
        }
        Section *section = assembly->object->sections.items[base->index];
        if (base->stores && stores_ends(assembly)) {
            store_ends(assembly, base, section);
        }
        /* Storage that is reserved far from the words, as RAM is from a ROM, is left out. */
        const uint32_t size = base->highest - MINIMUM(section->address, base->highest);
        section->size = size <= span_limit(assembly) ? size : section->size;
        section->limit = assembly->gage->storage_words;
        section->alignment = base->absolute ? 1 : base->alignment;
        if (base->absolute) {
            object_trim_section(assembly->object, section);
        }
    }
}
