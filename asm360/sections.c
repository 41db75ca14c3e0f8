#include "asm360/sections.h"

#include <stdlib.h>

#include "asm360/assembly.h"
#include "asm360/indexer.h"

enum {
    EXTERNAL_NAME_LIMIT = 8,
    NAMED_BASE_LIMIT = 30000,
    TEXT_LIMIT = 64 << 20, /* ORG lets a source fill the same storage again and again */
    RELOCATION_LIMIT = 1000000,
};

static Base *add_base(Assembly *assembly, Span name, BaseKind kind) {
    Sections *sections = &assembly->sections;
    Base *base = ARENA_NEW(assembly->arena, Base);
    *base = (Base){
        .name = arena_copy(assembly->arena, name.text, name.length),
        .kind = kind,
        .id = (uint16_t)sections->bases.count,
        .index = OBJECT_NO_SECTION,
    };
    VECTOR_PUSH(assembly->arena, &sections->bases, base);
    return base;
}

static bool has_room(Assembly *assembly, Span name) {
    return assembly->sections.bases.count < NAMED_BASE_LIMIT ||
           assembly_error(assembly, name, "there are more than %d sections and external names",
                          NAMED_BASE_LIMIT);
}

bool sections_check_external_name(Assembly *assembly, Span name) {
    return assembly_check_symbol(assembly, name) &&
           (name.length <= EXTERNAL_NAME_LIMIT ||
            assembly_error(assembly, name,
                           "%.*s is an external name, which has at most %d characters",
                           SPAN_PRINTF(name), EXTERNAL_NAME_LIMIT));
}

static NEVER_INLINE Base *unnamed_section(Assembly *assembly, BaseKind kind) {
    Base **base = &assembly->sections.unnamed[kind];
    if (*base == NULL) {
        *base = add_base(assembly, span_of(""), kind);
    }
    return *base;
}

/* NULL after an error. A name that is too long still serves, so that its uses do not fail. */
static Base *named_section(Assembly *assembly, Span name, BaseKind kind) {
    const Sections *sections = &assembly->sections;
    Symbol *symbol = symbols_find(&assembly->symbols, name);
    if (symbol != NULL && (symbol->flags & SYMBOL_FLAG_ESD) != 0) {
        Base *base = sections->bases.items[symbol->value.terms[0].base];
        if (base->kind == kind) {
            if (symbol->statement != assembly->number) {
                assembly_refer(assembly, symbol);
            } else if (kind != BASE_DUMMY) {
                sections_check_external_name(assembly, name);
            }
            return base;
        }
    }
    const Value start = value_relative((uint16_t)sections->bases.count, 0);
    symbol = has_room(assembly, name) ? assembly_define(assembly, name, start, 1) : NULL;
    if (symbol == NULL) {
        return NULL;
    }
    symbol->flags |= SYMBOL_FLAG_ESD;
    return add_base(assembly, name, kind);
}

static void make_current(Sections *sections, Base *base) {
    sections->current = base;
    if (sections->first == NULL && base->kind == BASE_CONTROL) {
        sections->first = base;
    }
}

void sections_enter(Assembly *assembly, BaseKind kind) {
    const Span name = assembly_name(assembly);
    Base *base = name.length == 0 ? NULL : named_section(assembly, name, kind);
    make_current(&assembly->sections, base != NULL ? base : unnamed_section(assembly, kind));
}

void sections_resume_first(Assembly *assembly) {
    Sections *sections = &assembly->sections;
    Base *first = sections->first;
    make_current(sections, first != NULL ? first : unnamed_section(assembly, BASE_CONTROL));
    sections->current->location = sections->current->highest;
}

const Base *sections_external(Assembly *assembly, Span name, BaseKind kind) {
    Table *externals = &assembly->sections.externals;
    Base *base = table_find(externals, name);
    if (base == NULL && sections_check_external_name(assembly, name) && has_room(assembly, name)) {
        base = add_base(assembly, name, kind);
        table_set(externals, span_of(base->name), base);
    }
    /* A V constant is weak if WXTRN names it, before or after. */
    if (base != NULL && kind == BASE_WEAK) {
        base->kind = kind;
    }
    return base;
}

Base *sections_start_private_code(Assembly *assembly) {
    make_current(&assembly->sections, unnamed_section(assembly, BASE_CONTROL));
    return assembly->sections.current;
}

Value sections_here(Assembly *assembly) {
    const Base *base = sections_current(assembly);
    return value_relative(base->id, base->location);
}

static NEVER_INLINE void overflow(Assembly *assembly) {
    if (!assembly->sections.overflowed) {
        assembly->sections.overflowed = true;
        assembly_error(assembly, assembly_operation(assembly),
                       "the location counter passes X'FFFFFF', the last address of a System/360");
    }
}

/* The first pass knows no origins, so only the location itself may decide on failure. */
bool sections_move(Assembly *assembly, uint64_t location) {
    Base *base = sections_current(assembly);
    if (UNLIKELY(base->origin + location > OBJECT_ADDRESS_LIMIT)) {
        overflow(assembly);
        if (location > OBJECT_ADDRESS_LIMIT) {
            return false;
        }
    }
    base->location = (uint32_t)location;
    base->highest = MAXIMUM(base->highest, base->location);
    return true;
}

/* Where text goes; NULL if none is kept. */
static Section *receiving_section(Assembly *assembly) {
    const Base *base = sections_current(assembly);
    return base->kind == BASE_CONTROL && base->index != OBJECT_NO_SECTION &&
                   !assembly->sections.overflowed
               ? assembly->object->sections.items[base->index]
               : NULL;
}

void sections_align(Assembly *assembly, uint32_t boundary, bool fill) {
    static const uint8_t zeros[DOUBLEWORD] = {0};
    const uint32_t location = sections_current(assembly)->location;
    const uint32_t aligned = (uint32_t)sections_round_up(location, boundary);
    if (aligned == location || !sections_move(assembly, aligned) || !fill) {
        return;
    }
    Section *section = receiving_section(assembly);
    if (section != NULL) {
        object_store(assembly->object, section, location, zeros, aligned - location);
    }
}

static void note_origin(Assembly *assembly, Section *section, Run bytes, LineKind kind) {
    if (!assembly->stripped) {
        origins_note(&assembly->origins, assembly->object, section, bytes, kind);
    }
}

void sections_store(Assembly *assembly, uint32_t location, const uint8_t *bytes, size_t size,
                    LineKind kind) {
    Sections *sections = &assembly->sections;
    Section *section = receiving_section(assembly);
    if (assembly->listed.listing != NULL) {
        s360_listing_set_text(assembly, bytes, size);
    }
    if (UNLIKELY(assembly->indexer != NULL)) {
        s360_indexer_text(assembly, location, bytes, size);
    }
    sections->text_size += size;
    if (sections->text_size > TEXT_LIMIT && !sections->overflowed) {
        sections->overflowed = true;
        assembly_error(assembly, assembly_operation(assembly),
                       "the program makes more than the limit of %d MB of text", TEXT_LIMIT >> 20);
    }
    if (section != NULL && size > 0) {
        object_store(assembly->object, section, location, bytes, (uint32_t)size);
        note_origin(assembly, section, (Run){location, (uint32_t)size}, kind);
    }
}

void sections_note_space(Assembly *assembly, uint32_t location, uint32_t size) {
    Section *section = assembly->final_pass && size > 0 ? receiving_section(assembly) : NULL;
    if (section != NULL) {
        note_origin(assembly, section, (Run){location, size}, LINE_SPACE);
    }
}

INLINES_ITS_CALLS void sections_emit(Assembly *assembly, const uint8_t *bytes, size_t size,
                                     LineKind kind) {
    const uint32_t location = sections_current(assembly)->location;
    if (sections_move(assembly, location + size) && assembly->final_pass) {
        sections_store(assembly, location, bytes, size, kind);
    }
}

bool sections_relocate(Assembly *assembly, uint32_t location, uint32_t size,
                       const Expression *expression, RelocationKind kind) {
    Sections *sections = &assembly->sections;
    Section *section = receiving_section(assembly);
    for (uint32_t i = 0; section != NULL && i < expression->value.term_count; i++) {
        const ValueTerm term = expression->value.terms[i];
        const Base *base = sections->bases.items[term.base];
        if (base->kind == BASE_DUMMY) {
            return assembly_error(assembly, expression->text,
                                  "%.*s lies in a dummy section, and so has no address; for its "
                                  "offset, subtract the section's name",
                                  SPAN_PRINTF(expression->text));
        }
        const Relocation relocation = {
            .offset = location,
            .kind = kind,
            .size = (uint8_t)size,
            .bits = (uint8_t)(size * 8),
            .negative = term.weight < 0,
            .external = sections_is_external(base),
            .target = base->index,
        };
        for (int count = abs(term.weight); count > 0; count--) {
            VECTOR_PUSH(assembly->arena, &section->relocations, relocation);
            sections->relocation_count++;
        }
        if (sections->relocation_count > RELOCATION_LIMIT) {
            sections->overflowed = true;
            return assembly_error(assembly, expression->text,
                                  "the program has more than the limit of %d relocations",
                                  RELOCATION_LIMIT);
        }
    }
    return true;
}

void sections_add_pseudo_field(Assembly *assembly, uint32_t size, int32_t target) {
    const Base *base = sections_current(assembly);
    if (receiving_section(assembly) != NULL) {
        assembly->sections.relocation_count++;
        VECTOR_PUSH(assembly->arena, &assembly->object->pseudo_fields,
                    (PseudoField){(uint32_t)base->index, base->location, size, target});
    }
}

static Base *find_section(const Assembly *assembly, Span name, BaseKind kind) {
    const Symbol *symbol = symbols_find(&assembly->symbols, name);
    Base *base = symbol != NULL && (symbol->flags & SYMBOL_FLAG_ESD) != 0
                     ? assembly->sections.bases.items[symbol->value.terms[0].base]
                     : NULL;
    return base != NULL && base->kind == kind ? base : NULL;
}

Section *sections_find_control(const Assembly *assembly, Span name) {
    const Base *base = name.length == 0 ? assembly->sections.unnamed[BASE_CONTROL]
                                        : find_section(assembly, name, BASE_CONTROL);
    return base == NULL || base->index == OBJECT_NO_SECTION
               ? NULL
               : assembly->object->sections.items[base->index];
}

bool sections_take_offset(Assembly *assembly, Span name, uint32_t size) {
    if (!assembly->final_pass) {
        VECTOR_PUSH(assembly->arena, &assembly->sections.offset_names, name);
        return true;
    }
    const Base *base = find_section(assembly, name, BASE_DUMMY);
    if (base == NULL) {
        return assembly_error(assembly, name, "a Q constant takes the name of a DXD or a DSECT");
    }
    assembly_refer(assembly, symbols_find(&assembly->symbols, name));
    sections_add_pseudo_field(assembly, size, base->index);
    return sections_check_external_name(assembly, name);
}

static void add_to_object(Object *object, Base *base) {
    if (base->pseudo_alignment != 0) {
        base->index = (int32_t)object->pseudo_registers.count;
        VECTOR_PUSH(object->arena, &object->pseudo_registers,
                    (PseudoRegister){base->name, base->highest, base->pseudo_alignment});
    } else if (sections_is_external(base)) {
        const SymbolBinding binding = base->kind == BASE_WEAK ? SYMBOL_WEAK : SYMBOL_EXTERNAL;
        base->index =
            object_add_symbol(object, (ObjectSymbol){base->name, binding, OBJECT_NO_SECTION, 0});
    } else if (base->kind != BASE_DUMMY) {
        const SectionKind kind = base->kind == BASE_COMMON ? SECTION_COMMON : SECTION_RELOCATABLE;
        base->index = (int32_t)object->sections.count;
        Section *section = object_add_section(object, base->name, kind, base->origin);
        section->size = base->highest;
        if (kind != SECTION_COMMON && base->origin + base->highest <= OBJECT_ADDRESS_LIMIT) {
            buffer_grow(&section->bytes, section->size);
            buffer_grow(&section->filled, section->size);
        }
    }
}

void sections_lay_out(Assembly *assembly) {
    Sections *sections = &assembly->sections;
    for (size_t i = 0; i < sections->offset_names.count; i++) {
        Base *base = find_section(assembly, sections->offset_names.items[i], BASE_DUMMY);
        if (base != NULL && base->pseudo_alignment == 0) {
            base->pseudo_alignment = DOUBLEWORD;
        }
    }
    uint64_t next = sections->start;
    for (size_t i = 0; i < sections->bases.count; i++) {
        Base *base = sections->bases.items[i];
        if (base->kind == BASE_CONTROL) {
            base->origin = (uint32_t)MINIMUM(next, OBJECT_ADDRESS_LIMIT);
            next = sections_round_up(next + base->highest, DOUBLEWORD);
        }
        add_to_object(assembly->object, base);
        base->location = 0;
        base->highest = 0;
    }
    sections->current = NULL;
    sections->first = NULL;
    sections->overflowed = false;
}

int64_t sections_address(const Sections *sections, const Value *value) {
    int64_t address = value->number;
    for (uint32_t i = 0; i < value->term_count; i++) {
        const ValueTerm term = value->terms[i];
        address += (int64_t)term.weight * sections->bases.items[term.base]->origin;
    }
    return address;
}

const Base *sections_base_of(const Sections *sections, const Value *value) {
    return value_is_address(value) ? sections->bases.items[value->terms[0].base] : NULL;
}
